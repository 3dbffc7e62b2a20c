#include "renderer/material/palettes.h"

#include "renderer/core/hash.h"

namespace durer {
namespace {

Palette ramp_through(std::initializer_list<vec3> stops) {
  Palette palette{};
  for (size_t i = 0; i < palette.size(); ++i) {
    const float place = static_cast<float>(i * (stops.size() - 1)) / palette.size();
    const vec3* below = stops.begin() + static_cast<size_t>(place);
    palette[i] = pack_rgba(glm::mix(below[0], below[1], glm::fract(place)));
  }
  return palette;
}

Palette class_colours() {
  Palette palette{pack_rgba(170, 170, 170),  // never classified
                  pack_rgba(200, 200, 200),  // unassigned
                  pack_rgba(176, 128, 84),   // ground
                  pack_rgba(170, 214, 110),  // low vegetation
                  pack_rgba(100, 180, 80),   // medium vegetation
                  pack_rgba(44, 132, 64),    // high vegetation
                  pack_rgba(226, 96, 72),    // building
                  pack_rgba(240, 70, 220),   // noise
                  pack_rgba(240, 220, 90),   // key point
                  pack_rgba(70, 140, 230)};  // water
  for (size_t i = 10; i < palette.size(); ++i) palette[i] = static_cast<Rgba>(mix_bits(i)) | pack_rgba(64, 64, 64);
  return palette;
}

}  // namespace

const Palette& colour_ramp() {
  static const Palette kRamp =
      ramp_through({{0.25, 0.3, 0.8}, {0.15, 0.7, 0.85}, {0.35, 0.8, 0.35}, {1, 0.9, 0.3}, {0.95, 0.35, 0.2}});
  return kRamp;
}

const Palette& grey_ramp() {
  // The darkest grey must still be visible against the background.
  static const Palette kGreys = ramp_through({vec3(0.3F), vec3(1)});
  return kGreys;
}

const Palette& class_palette() {
  static const Palette kClasses = class_colours();
  return kClasses;
}

const char* class_name(int number) {
  static constexpr std::array kNames{"Never classified",  "Unassigned",      "Ground",         "Low vegetation",
                                     "Medium vegetation", "High vegetation", "Building",       "Low noise",
                                     "Key point",         "Water",           "Rail",           "Road",
                                     "Overlap",           "Wire guard",      "Wire conductor", "Tower",
                                     "Wire connector",    "Bridge deck",     "High noise"};
  return number >= 0 && number < std::ssize(kNames) ? kNames[static_cast<size_t>(number)] : nullptr;
}

}  // namespace durer
