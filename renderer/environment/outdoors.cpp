#include "renderer/environment/outdoors.h"

#include <array>
#include "renderer/environment/cell_picker.h"

namespace durer {
namespace {

/// This size resolves the sun's disc with about five pixels across.
constexpr ivec2 kOutdoorSize{512, 256};
/// The sun is larger than the real one, so that its highlight and shadow are not aliased. The radius is in radians.
constexpr float kSunRadius = 0.035F;
/// The sun stands to the left of the default camera, like the key light of the studio rig. The angle is in radians from
/// +Z.
constexpr float kSunAzimuth = -0.35F;

constexpr std::array kOutdoorSkies{OutdoorSky{"daylight",
                                              "Daylight",
                                              {0.13F, 0.26F, 0.60F},
                                              {0.58F, 0.67F, 0.78F},
                                              {0.20F, 0.18F, 0.15F},
                                              48,
                                              {0.85F, 0.79F, 0.68F},
                                              {0.5F, 0.45F, 0.35F}},
                                   OutdoorSky{"overcast",
                                              "Overcast",
                                              {0.98F, 1.0F, 1.05F},
                                              {0.52F, 0.54F, 0.57F},
                                              {0.17F, 0.17F, 0.16F},
                                              55,
                                              {0, 0, 0},
                                              {0.5F, 0.5F, 0.47F}},
                                   OutdoorSky{"sunset",
                                              "Sunset",
                                              {0.09F, 0.12F, 0.30F},
                                              {0.72F, 0.42F, 0.33F},
                                              {0.08F, 0.06F, 0.06F},
                                              13,
                                              {1.05F, 0.58F, 0.26F},
                                              {1.5F, 0.65F, 0.16F}},
                                   OutdoorSky{"night",
                                              "Moonlight",
                                              {0.02F, 0.03F, 0.08F},
                                              {0.08F, 0.11F, 0.20F},
                                              {0.02F, 0.025F, 0.04F},
                                              40,
                                              {0.32F, 0.40F, 0.58F},
                                              {0.06F, 0.08F, 0.14F}}};

vec3 outdoor_radiance(const OutdoorSky& sky, const vec3& direction, const vec3& to_sun) {
  // These exponents set how quickly the haze thins above the horizon, and away from the sun.
  constexpr float kHazeFalloff = 4;
  constexpr float kGlowFalloff = 3.5F;
  const float from_sun = glm::distance(direction, to_sun);
  const float disc = 1 - glm::smoothstep(0.7F * kSunRadius, 1.3F * kSunRadius, from_sun);
  const float haze = std::exp(-kHazeFalloff * std::abs(direction.y));
  const vec3 above = glm::mix(sky.zenith, sky.horizon, haze) + sky.glow * std::exp(-kGlowFalloff * from_sun) +
                     sky.sun * (disc / (kSunRadius * kSunRadius));
  const vec3 below = glm::mix(sky.ground, sky.horizon, haze * haze * 0.6F);
  return glm::mix(below, above, glm::smoothstep(-0.03F, 0.01F, direction.y));
}

}  // namespace

std::span<const OutdoorSky> all_outdoor_skies() { return kOutdoorSkies; }

const OutdoorSky* find_outdoor_sky(std::string_view name) {
  for (const OutdoorSky& sky : kOutdoorSkies) {
    if (name == sky.name) return &sky;
  }
  return nullptr;
}

std::shared_ptr<const EnvironmentMap> make_environment(const OutdoorSky& sky) {
  const float elevation = glm::radians(sky.sun_elevation);
  const vec3 to_sun(std::sin(kSunAzimuth) * std::cos(elevation), std::sin(elevation),
                    std::cos(kSunAzimuth) * std::cos(elevation));
  Plane<vec3> radiance(kOutdoorSize);
  for (int y = 0; y < kOutdoorSize.y; ++y) {
    const float height = std::cos(kPiF * (static_cast<float>(y) + 0.5F) / kOutdoorSize.y);
    for (int x = 0; x < kOutdoorSize.x; ++x)
      radiance.at(x, y) =
          outdoor_radiance(sky, direction_in_map((static_cast<float>(x) + 0.5F) / kOutdoorSize.x, height), to_sun);
  }
  return std::make_shared<EnvironmentMap>(sky.name, radiance.view());
}

}  // namespace durer
