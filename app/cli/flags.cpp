#include "app/cli/flags.h"

#include "app/cli/values.h"
#include "app/render/light_rig.h"
#include "app/render/modes.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using Text = const std::string&;

constexpr int kMostSamples = 65536;

class FlagList {
 public:
  void group(const char* name) { group_ = name; }

  void value(const char* name, const char* value, const char* help, void (*apply)(Options&, Text)) {
    flags_.push_back({group_, name, value, help, apply});
  }

  void toggle(const char* name, const char* help, void (*apply)(Options&, bool)) {
    flags_.push_back(
        {group_, name, "", help, [apply](Options& options, Text text) { apply(options, parse_switch(text)); }});
  }

  template <class T, class Apply>
  void choice(const char* name, const Choices<T>& choices, const char* help, Apply apply) {
    const auto choose = [=](Options& options, Text text) {
      apply(options, choices[index_of_choice(text, names_of(choices))].second);
    };
    flags_.push_back({group_, name, "NAME", help + (": " + join(names_of(choices), ", ")), choose});
  }

  std::vector<Flag> take() { return std::move(flags_); }

 private:
  const char* group_ = "";
  std::vector<Flag> flags_;
};

void add_actions(FlagList& flags) {
  flags.group("Without a window");
  flags.value("--output", "FILE", "Write a picture: .png, .jpg, .hdr (linear), or - for PNG on standard output",
              [](Options& o, Text t) {
                o.output = path_from_utf8(t);
                o.output_format = format_of_picture(*o.output);
              });
  flags.toggle("--info", "Print the model's counts, bounds and warnings as JSON",
               [](Options& o, bool on) { o.info = on; });
  flags.value("--benchmark", "N", "Time N frames of one orbit, and print JSON",
              [](Options& o, Text t) { o.benchmark_frames = parse_whole_number(t, 1, 1'000'000); });
}

int samples_for_anti_aliasing(Text text) {
  if (!text.empty() && is_digit(text.front())) return std::max(1, parse_whole_number(text, 0, kMostSamples));
  // F3D's names for its methods are taken too, and all mean supersampling.
  const bool on = index_of_choice(text, {"none", "off", "false", "on", "true", "ssaa", "fxaa", "taa"}) >= 3;
  return on ? quality_of(Preset::Best).samples : 1;
}

void add_picture(FlagList& flags) {
  flags.group("Picture");
  flags.choice<Preset>("--preset",
                       {{"basic", Preset::Basic}, {"interactive", Preset::Interactive}, {"best", Preset::Best}},
                       "Quality, best by default", [](Options& o, Preset preset) { o.settings = settings_of(preset); });
  Choices<Mode> modes;
  for (const ModeInfo& info : all_modes()) modes.emplace_back(info.name, info.mode);
  flags.choice("--mode", modes, "What is drawn", [](Options& o, Mode mode) { o.settings.mode = mode; });
  flags.value("--resolution", "W,H", "Of the picture or the window",
              [](Options& o, Text t) { o.resolution = parse_resolution(t); });
  flags.value("--background-color", "R,G,B", "sRGB from 0 to 1, or #RRGGBB", [](Options& o, Text t) {
    o.settings.background = {parse_srgb(t), parse_srgb(t)};
  });
  flags.toggle("--no-background", "Leave the background transparent",
               [](Options& o, bool on) { o.settings.transparent = on; });
  flags.value("--anti-aliasing", "on|none|N", "Supersample with 16 or N samples a pixel",
              [](Options& o, Text t) { o.settings.quality.samples = samples_for_anti_aliasing(t); });
  flags.value("--samples", "N", "Samples a pixel",
              [](Options& o, Text t) { o.settings.quality.samples = parse_whole_number(t, 1, kMostSamples); });
  flags.toggle("--ambient-occlusion", "Soft contact shading; =false turns it off",
               [](Options& o, bool on) { o.settings.quality.contact_shading = on; });
  flags.choice<ToneCurve>(
      "--tone-mapping", {{"none", ToneCurve::None}, {"reinhard", ToneCurve::Reinhard}, {"filmic", ToneCurve::Filmic}},
      "How light above white is shown", [](Options& o, ToneCurve curve) { o.settings.tone.curve = curve; });
  flags.value("--exposure", "STOPS", "Each stop doubles the light",
              [](Options& o, Text t) { o.settings.tone.stops = parse_number_between(t, -30, 30); });
}

void add_surfaces(FlagList& flags) {
  flags.group("Surfaces and lines");
  Choices<Shading> shadings;
  for (const ShadingInfo& info : all_shadings()) shadings.emplace_back(info.name, info.shading);
  flags.choice("--shading", shadings, "Of the lit modes",
               [](Options& o, Shading shading) { o.settings.shading = shading; });
  flags.choice<bool>("--cull", {{"none", false}, {"back", true}}, "Faces to leave out",
                     [](Options& o, bool back) { o.settings.cull_back_faces = back; });
  flags.choice<bool>("--visibility", {{"zbuffer", false}, {"painter", true}}, "How hidden surfaces are removed",
                     [](Options& o, bool painter) { o.settings.painter = painter; });
  flags.choice<bool>("--hidden-lines", {{"show", true}, {"hide", false}}, "In a wireframe",
                     [](Options& o, bool shown) { o.settings.hidden_lines_shown = shown; });
  flags.toggle("--edges", "Draw the polygons' edges over the surfaces",
               [](Options& o, bool on) { o.settings.edges = on; });
  flags.value("--line-width", "PIXELS", "Points are twice as wide",
              [](Options& o, Text t) { o.settings.pen_size = parse_whole_number(t, 1, 16); });
  flags.toggle("--normal-vectors", "Draw a line along each vertex normal",
               [](Options& o, bool on) { o.settings.normal_vectors = on; });
  flags.toggle("--light-vectors", "Draw where the light comes from",
               [](Options& o, bool on) { o.settings.light_vectors = on; });
}

/// `numbers` end with a colour, if there are more than `place_count` of them.
void add_light(RenderSettings& settings, Light light, const std::vector<double>& numbers, size_t place_count) {
  if (numbers.size() > place_count)
    light.colour = vec3(numbers[place_count], numbers[place_count + 1], numbers[place_count + 2]);
  if (light.colour != glm::clamp(light.colour, 0.0F, 1e6F)) expected("R,G,B each from 0 to 1000000");
  if (settings.lights.size() == kMostLights) expected("at most eight lights in all");
  settings.rig = Rig::Custom;
  settings.lights.push_back(light);
}

void add_lights(FlagList& flags) {
  flags.group("Lights (up to eight; naming any replaces the default ones)");
  flags.toggle("--no-lights", "Only the environment", [](Options& o, bool on) {
    if (on) o.settings.rig = Rig::Custom;
  });
  flags.value(
      "--light", "THETA,PHI[,R,G,B]", "Directional: degrees from the up axis, and about it", [](Options& o, Text t) {
        const std::vector<double> numbers = parse_numbers(t, {2, 5}, "THETA,PHI or THETA,PHI,R,G,B");
        add_light(o.settings, {Light::Kind::Directional, direction_from_angles(numbers[0], numbers[1], o.settings.up)},
                  numbers, 2);
      });
  flags.value("--point-light", "X,Y,Z[,R,G,B]", "Does not fade with distance", [](Options& o, Text t) {
    const std::vector<double> numbers = parse_numbers(t, {3, 6}, "X,Y,Z or X,Y,Z,R,G,B");
    add_light(o.settings, {Light::Kind::Point, {numbers[0], numbers[1], numbers[2]}}, numbers, 3);
  });
  flags.value("--environment", "R,G,B", "Linear radiance from all around", [](Options& o, Text t) {
    o.settings.environment = {parse_radiance(t), parse_radiance(t)};
  });
  flags.toggle("--shadows", "Shadow maps", [](Options& o, bool on) { o.settings.shadows = on; });
}

void add_camera(FlagList& flags) {
  flags.group("Camera (in the file's own coordinates; left out, the model is framed)");
  flags.value("--camera-position", "X,Y,Z", "The eye", [](Options& o, Text t) { o.camera.position = parse_point(t); });
  flags.value("--camera-focal-point", "X,Y,Z", "What it looks at",
              [](Options& o, Text t) { o.camera.focal_point = parse_point(t); });
  flags.value("--camera-view-up", "X,Y,Z", "Up in the picture",
              [](Options& o, Text t) { o.camera.view_up = parse_direction(t); });
  flags.value("--camera-view-angle", "DEG", "Vertical field of view",
              [](Options& o, Text t) { o.camera.view_angle = parse_number_between(t, 0.01, 179); });
  flags.toggle("--camera-orthographic", "Parallel projection", [](Options& o, bool on) { o.camera.orthographic = on; });
  flags.choice<Side>("--view",
                     {{"front", Side::Front},
                      {"back", Side::Back},
                      {"left", Side::Left},
                      {"right", Side::Right},
                      {"top", Side::Top},
                      {"bottom", Side::Bottom}},
                     "Frame the model from one side", [](Options& o, Side side) { o.camera.side = side; });
  flags.value("--up", "AXIS", "The model's up axis, +Y by default",
              [](Options& o, Text t) { o.settings.up = parse_direction(t); });
}

void add_machine(FlagList& flags) {
  flags.group("Machine");
  flags.value("--window-benchmark", "N", "Orbit for N ticks in the real window, and print JSON",
              [](Options& o, Text t) { o.window_benchmark_ticks = parse_whole_number(t, 2, 1'000'000); });
  flags.value("--threads", "N", "0, the default, uses every processor",
              [](Options& o, Text t) { o.threads = parse_whole_number(t, 0, 1024); });
  flags.value("--simd", "TARGET", "An instruction set that --version lists; the widest by default",
              [](Options& o, Text t) { o.simd = t; });
  flags.value("--ui-scale", "FACTOR", "Size of the overlay; follows the screen by default",
              [](Options& o, Text t) { o.ui_scale = static_cast<float>(parse_number_between(t, 0.5, 4)); });
}

}  // namespace

std::vector<Flag> all_flags() {
  FlagList flags;
  add_actions(flags);
  add_picture(flags);
  add_surfaces(flags);
  add_camera(flags);
  add_lights(flags);  // after --up, from which their angles count
  add_machine(flags);
  return flags.take();
}

}  // namespace durer
