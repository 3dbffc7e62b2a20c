#include "app/cli/flags.h"

#include "app/cli/values.h"
#include "engine/core/shadings.h"
#include "engine/lights/light_rig.h"
#include "engine/modes/table.h"
#include "formats/export/export.h"
#include "formats/load.h"
#include "formats/table.h"
#include "renderer/compare/compare.h"
#include "renderer/core/text.h"
#include "renderer/core/units.h"
#include "renderer/environment/outdoors.h"
#include "renderer/query/feature_edges.h"
#include "renderer/scene/explode.h"

namespace durer {
namespace {

using Text = const std::string&;

constexpr int kMaxSamples = 65536;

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

  /// Without a value, `apply` gets "true".
  void optional_value(const char* name, const char* help, void (*apply)(Options&, Text)) {
    value(name, "", help, apply);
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
  flags.value("--output", "FILE",
              "Write .png, .jpg, .hdr (linear), - for PNG on standard output, or a video: .gif or .mp4",
              [](Options& o, Text t) {
                o.output = path_from_utf8(t);
                o.output_format = format_of_image(*o.output);
              });
  flags.value("--turntable", "N", "With --output: N frames of one turn about the up axis",
              [](Options& o, Text t) { o.turntable_frames = parse_whole_number(t, 1, 9999); });
  flags.toggle("--save-clip", "With --output: numbered images of the whole clip",
               [](Options& o, bool on) { o.saves_clip = on; });
  flags.value("--export", "FILE", "Write the model as it is shown: .glb, .obj, .stl or .ply", [](Options& o, Text t) {
    o.exported = path_from_utf8(t);
    if (std::count(kExportExtensions.begin(), kExportExtensions.end(), extension_of(*o.exported)) == 0)
      expected("a name that ends in .glb, .obj, .stl or .ply");
  });
  flags.toggle("--info", "Print the model's counts, bounds and warnings as JSON",
               [](Options& o, bool on) { o.info = on; });
  flags.value("--benchmark", "N", "Time N frames of one orbit, and print JSON",
              [](Options& o, Text t) { o.benchmark_frames = parse_whole_number(t, 1, 1'000'000); });
}

int samples_for_anti_aliasing(Text text) {
  if (!text.empty() && is_digit(text.front())) return std::max(1, parse_whole_number(text, 0, kMaxSamples));
  // F3D's names for its methods are accepted too, and all mean supersampling.
  const bool on = index_of_choice(text, {"none", "off", "false", "on", "true", "ssaa", "fxaa", "taa"}) >= 3;
  return on ? quality_of(Preset::Best).samples : 1;
}

void add_image(FlagList& flags) {
  flags.group("Image");
  flags.choice<Preset>("--preset",
                       {{"basic", Preset::Basic}, {"interactive", Preset::Interactive}, {"best", Preset::Best}},
                       "Quality, best by default", [](Options& o, Preset preset) { o.settings = settings_of(preset); });
  Choices<const Mode*> modes;
  for (const Mode* mode : all_modes()) modes.emplace_back(mode->name, mode);
  flags.choice("--mode", modes, "What is drawn", [](Options& o, const Mode* mode) { o.settings.mode = mode; });
  Choices<const SampleInfo*> samples;
  for (const SampleInfo& sample : all_samples()) samples.emplace_back(sample.name, &sample);
  flags.choice("--sample", samples, "Shown when there is no FILE",
               [](Options& o, const SampleInfo* sample) { o.sample = sample; });
  flags.value("--resolution", "W,H", "The size of the image or the window",
              [](Options& o, Text t) { o.resolution = parse_resolution(t); });
  flags.value("--background-color", "R,G,B", "sRGB from 0 to 1, or #RRGGBB", [](Options& o, Text t) {
    o.settings.background = {parse_srgb(t), parse_srgb(t)};
  });
  flags.toggle("--no-background", "Leave the background transparent",
               [](Options& o, bool on) { o.settings.transparent = on; });
  flags.value("--anti-aliasing", "on|none|N", "Supersample with 16 or N samples a pixel",
              [](Options& o, Text t) { o.settings.quality.samples = samples_for_anti_aliasing(t); });
  flags.toggle("--ambient-occlusion", "Screen-space ambient occlusion (SSAO); =false turns it off",
               [](Options& o, bool on) { o.settings.quality.ssao = on; });
  Choices<ToneCurve> curves;
  for (const ToneCurveInfo& info : kToneCurves) curves.emplace_back(info.name, info.curve);
  flags.choice("--tone-mapping", curves, "How light above white is shown",
               [](Options& o, ToneCurve curve) { o.settings.tone.curve = curve; });
  flags.value("--exposure", "STOPS", "Each stop doubles the light",
              [](Options& o, Text t) { o.settings.tone.stops = parse_number_between(t, -30, 30); });
}

void add_global_light(FlagList& flags) {
  flags.group("Global light");
  flags.value("--bake", "FILE.prt", "Precompute radiance transfer, with no window", [](Options& o, Text t) {
    o.bake = path_from_utf8(t);
    if (!o.has("--mode")) o.settings.mode = &baking_mode();
  });
  flags.value("--transfer", "FILE.prt", "Light the model with a file from --bake", [](Options& o, Text t) {
    o.transfer = path_from_utf8(t);
    if (!o.has("--mode")) o.settings.mode = &baking_mode();
  });
  flags.value("--samples", "N", "Samples for each pixel or, in prt and radiosity, for each vertex",
              [](Options& o, Text t) { samples_of(o.settings) = parse_whole_number(t, 1, kMaxSamples); });
  flags.value("--bounces", "N", "Bounces of indirect light; 0 leaves only shadows",
              [](Options& o, Text t) { o.settings.global.bounces = parse_whole_number(t, 0, 1000); });
  flags.value("--passes", "N", "Passes of the occlusion mode, 2 by default",
              [](Options& o, Text t) { o.settings.global.occlusion_passes = parse_whole_number(t, 1, 16); });
  flags.toggle("--unshadowed", "PRT with no shadows, which needs no bake",
               [](Options& o, bool on) { o.settings.global.shadowed = !on; });
  flags.toggle("--denoise", "Denoise the pathtrace and photon modes; =false turns it off",
               [](Options& o, bool on) { o.settings.global.denoise = on; });
  flags.toggle("--indoors", "Light a closed room from within; automatic by default",
               [](Options& o, bool on) { o.settings.global.indoors = on; });
  Choices<MaterialOverride> finishes;
  for (const MaterialOverrideInfo& info : all_material_overrides()) finishes.emplace_back(info.name, info.material);
  flags.choice("--material", finishes, "Replace every material",
               [](Options& o, MaterialOverride finish) { o.overrides.material = finish; });
  flags.toggle("--ground", "Put a disc under the model", [](Options& o, bool on) { o.overrides.ground = on; });
  flags.toggle("--shadow-catcher", "A ground that shows nothing but the model's shadow",
               [](Options& o, bool on) { o.settings.catches_shadows = on; });
}

float parse_fraction(Text text) { return static_cast<float>(parse_number_between(text, 0, 1)); }

void add_surfaces(FlagList& flags) {
  flags.group("Surfaces and lines");
  Choices<Shading> shadings;
  for (const ShadingInfo& info : all_shadings()) shadings.emplace_back(info.name, info.shading);
  flags.choice("--shading", shadings, "The shading model of the lit modes",
               [](Options& o, Shading shading) { o.settings.shading = shading; });
  flags.value("--variant", "NAME", "A glTF material variant, or USD variants as SET=NAME,SET=NAME",
              [](Options& o, Text t) { o.overrides.variant = printable(t); });
  flags.value("--color", "R,G,B", "The colour of every material: sRGB from 0 to 1, or #RRGGBB",
              [](Options& o, Text t) { o.overrides.factors.colour = srgb_to_linear(parse_srgb(t)); });
  flags.value("--opacity", "F", "The opacity of every material, from 0 to 1",
              [](Options& o, Text t) { o.overrides.factors.opacity = parse_fraction(t); });
  flags.value("--roughness", "F", "The roughness of every material, from 0 to 1",
              [](Options& o, Text t) { o.overrides.factors.roughness = parse_fraction(t); });
  flags.value("--metallic", "F", "The metalness of every material, from 0 to 1",
              [](Options& o, Text t) { o.overrides.factors.metallic = parse_fraction(t); });
  flags.choice<Culling>("--cull", {{"auto", Culling::Auto}, {"none", Culling::None}, {"back", Culling::Back}},
                        "Faces to leave out", [](Options& o, Culling culling) { o.settings.culling = culling; });
  flags.choice<bool>("--visibility", {{"zbuffer", false}, {"painter", true}}, "How hidden surfaces are removed",
                     [](Options& o, bool painter) { o.settings.painter = painter; });
  flags.choice<bool>("--hidden-lines", {{"show", true}, {"hide", false}}, "Whether a wireframe shows hidden lines",
                     [](Options& o, bool shown) { o.settings.hidden_lines_shown = shown; });
  flags.toggle("--edges", "Draw the polygons' edges over the surfaces",
               [](Options& o, bool on) { o.settings.edges = on; });
  flags.optional_value("--feature-edges", "Draw boundaries, CAD faces and creases sharper than 30 degrees, or =DEG",
                       [](Options& o, Text t) {
                         const bool is_angle = !t.empty() && (is_digit(t.front()) || t.front() == '.');
                         o.settings.feature_angle = is_angle          ? parse_number_between(t, 0, 180)
                                                    : parse_switch(t) ? std::optional(kDefaultCreaseAngle)
                                                                      : std::nullopt;
                       });
  flags.value("--line-width", "PIXELS", "The width of lines; points are at least twice as wide",
              [](Options& o, Text t) { o.settings.line_width = parse_whole_number(t, 1, 16); });
  flags.value("--point-size", "PIXELS", "The size of a cloud's points; by default they grow to close the gaps",
              [](Options& o, Text t) {
                o.settings.point_size = static_cast<int>(std::lround(parse_number_between(t, 0, 64)));
              });
  flags.choice<const char*>(
      "--point-colours", {{"file", ""}, {"height", "height"}, {"intensity", "intensity"}, {"class", "class"}},
      "How point clouds are coloured", [](Options& o, const char* name) { o.overrides.colour_by.name = name; });
  flags.toggle("--eye-dome", "Shade clouds that have no normals by their depth; =false turns it off",
               [](Options& o, bool on) { o.settings.eye_dome = on; });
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
  if (settings.lights.size() == kMaxLights) expected("at most eight lights in all");
  settings.rig = Rig::Custom;
  settings.lights.push_back(light);
}

void add_lights(FlagList& flags) {
  flags.group("Lights (up to eight; naming any replaces the default ones)");
  flags.toggle("--no-lights", "Light the model with the environment only", [](Options& o, bool on) {
    if (on) o.settings.rig = Rig::Custom;
  });
  flags.toggle("--file-lights", "Use the file's lights without scaling them; =false leaves them out",
               [](Options& o, bool on) { o.settings.file_lights = on; });
  flags.value("--light", "THETA,PHI[,R,G,B]", "Add a directional light, in degrees from the up axis, and about it",
              [](Options& o, Text t) {
                const std::vector<double> numbers = parse_numbers(t, {2, 5}, "THETA,PHI or THETA,PHI,R,G,B");
                add_light(o.settings,
                          {Light::Kind::Directional, direction_from_angles(numbers[0], numbers[1], o.settings.up)},
                          numbers, 2);
              });
  flags.value("--point-light", "X,Y,Z[,R,G,B]", "Add a point light that does not fade with distance",
              [](Options& o, Text t) {
                const std::vector<double> numbers = parse_numbers(t, {3, 6}, "X,Y,Z or X,Y,Z,R,G,B");
                add_light(o.settings, {Light::Kind::Point, {numbers[0], numbers[1], numbers[2]}}, numbers, 3);
              });
  flags.value("--environment", "R,G,B|FILE.hdr|NAME",
              "Linear radiance from all around, a panorama, or daylight, overcast, sunset or night",
              [](Options& o, Text t) {
                o.environment.reset();
                if (is_sky_name(path_from_utf8(t)) || find_outdoor_sky(t) != nullptr) {
                  o.environment = path_from_utf8(t);
                } else {
                  o.settings.environment = {parse_radiance(t), parse_radiance(t)};
                }
              });
  flags.value("--environment-rotation", "DEG", "Rotate the environment map about the up axis",
              [](Options& o, Text t) { o.settings.hdr.turn = parse_number_between(t, -360, 360); });
  flags.value("--environment-strength", "FACTOR", "Scale the environment map's brightness",
              [](Options& o, Text t) { o.settings.hdr.strength = parse_number_between(t, 0, 1e6); });
  flags.toggle("--backdrop", "Show the .hdr file behind the model",
               [](Options& o, bool on) { o.settings.hdr.is_backdrop = on; });
  flags.toggle("--protect-highlights", "Dim the default lights so that white surfaces keep their shading",
               [](Options& o, bool on) { o.settings.protects_highlights = on; });
  flags.toggle("--shadows", "Shadow maps", [](Options& o, bool on) { o.settings.shadows = on; });
}

void add_camera(FlagList& flags) {
  flags.group("Camera (in the file's own coordinates; left out, the model is framed)");
  flags.value("--camera-index", "N", "One of the file's cameras, from 0",
              [](Options& o, Text t) { o.camera.file_camera = parse_whole_number(t, 0, 1'000'000'000); });
  flags.value("--camera-position", "X,Y,Z", "The position of the camera",
              [](Options& o, Text t) { o.camera.position = parse_point(t); });
  flags.value("--camera-focal-point", "X,Y,Z", "The point that the camera looks at",
              [](Options& o, Text t) { o.camera.focal_point = parse_point(t); });
  flags.value("--camera-view-up", "X,Y,Z", "The direction that is up in the image",
              [](Options& o, Text t) { o.camera.view_up = parse_direction(t); });
  flags.value("--camera-view-angle", "DEG", "Vertical field of view",
              [](Options& o, Text t) { o.camera.view_angle = parse_number_between(t, 0.01, 179); });
  flags.toggle("--camera-orthographic", "Parallel projection", [](Options& o, bool on) { o.camera.orthographic = on; });
  flags.value("--camera-direction", "X,Y,Z", "Frame the model while looking in this direction",
              [](Options& o, Text t) { o.camera.direction = parse_direction(t); });
  flags.value("--camera-azimuth-angle", "DEG", "Orbit the camera to the right, about the up axis",
              [](Options& o, Text t) { o.camera.azimuth = parse_number_between(t, -3600, 3600); });
  flags.value("--camera-elevation-angle", "DEG", "Orbit the camera upward",
              [](Options& o, Text t) { o.camera.elevation = parse_number_between(t, -3600, 3600); });
  flags.value("--camera-zoom-factor", "F", "Move closer; 2 halves the distance",
              [](Options& o, Text t) { o.camera.zoom = parse_number_between(t, 1e-3, 1e4); });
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

void add_clips(Playback& playback, Text list) {
  for (const std::string_view word : split(list, ',')) {
    const int index = parse_whole_number(word, -1, 1'000'000'000);
    playback.all_clips |= index < 0;
    if (index >= 0) playback.clips.push_back(static_cast<size_t>(index));
  }
}

void add_animation(FlagList& flags) {
  flags.group("Animation (with none of these, an image shows the pose that the file is stored in)");
  flags.value("--animation-index", "N", "A clip, from 0; the first by default",
              [](Options& o, Text t) { add_clips(o.playback, t); });
  flags.value("--animation-indices", "N,...", "Clips that play together; -1 is all",
              [](Options& o, Text t) { add_clips(o.playback, t); });
  flags.value("--animation-time", "SECONDS", "The time from the clip's start",
              [](Options& o, Text t) { o.playback.seconds = parse_number_between(t, -1e9, 1e9); });
  flags.toggle("--animation-autoplay", "Play at once; also during --benchmark and --turntable",
               [](Options& o, bool on) { o.playback.plays = on; });
  flags.value("--animation-speed-factor", "F", "The playback speed; a negative one plays backward",
              [](Options& o, Text t) {
                o.playback.speed = parse_number_between(t, -1000, 1000);
                if (o.playback.speed == 0) expected("a number other than 0");
              });
  flags.value("--frame-rate", "FPS", "The frame rate of videos and single steps, 30 by default",
              [](Options& o, Text t) { o.playback.frame_rate = parse_number_between(t, 0.01, 1000); });
}

void add_inspection(FlagList& flags) {
  flags.group("Looking inside");
  flags.value("--section", "AXIS[,AT]", "Cut away one side, as in +X or -Z,2.5; or NX,NY,NZ,DISTANCE",
              [](Options& o, Text t) { o.cutaway.section = parse_section(t); });
  flags.toggle("--caps", "Fill the cut; =false leaves it open", [](Options& o, bool on) {
    if (!o.cutaway.section) expected("--section as well");
    o.cutaway.section->is_capped = on;
  });
  flags.value("--hide", "NAME", "Hide an object or a material; may be repeated",
              [](Options& o, Text t) { o.parts.hidden.push_back(t); });
  flags.value("--isolate", "NAME", "Show only this object or material; may be repeated",
              [](Options& o, Text t) { o.parts.isolated.push_back(t); });
  flags.value("--explode", "SPREAD", "Move the objects apart; 1 doubles their distances",
              [](Options& o, Text t) { o.spread = parse_number_between(t, 0, kWidestSpread); });
  flags.value("--texture-base-color", "FILE", "An image in place of the model's colours",
              [](Options& o, Text t) { o.amendments.texture = path_from_utf8(t); });
  flags.value("--compare", "FILE", "Colour the model by its distance to this one", [](Options& o, Text t) {
    o.amendments.reference = path_from_utf8(t);
    o.overrides.colour_by.name = kDistanceName;
  });
  flags.value("--scalar", "NAME", "Colour by a number at each vertex or point; --info lists them",
              [](Options& o, Text t) { o.overrides.colour_by.name = printable(t); });
  flags.value("--scalar-range", "MIN,MAX", "The values at the ends of the colour ramp", [](Options& o, Text t) {
    const std::vector<double> ends = parse_numbers(t, {2}, "MIN,MAX");
    o.overrides.colour_by.range = dvec2(ends[0], ends[1]);
  });
  flags.toggle("--legend", "Draw the scalar's legend, which --compare and --scalar do by default",
               [](Options& o, bool on) { o.legend = on; });
  Choices<const char*> units;
  for (const char* symbol : kCommonUnits) units.emplace_back(symbol, symbol);
  flags.choice("--units", units, "The units of a file that states none",
               [](Options& o, const char* symbol) { o.units = symbol; });
  flags.choice("--output-units", units, "Convert measurements, the legend and exported OBJ, STL and PLY files",
               [](Options& o, const char* symbol) { o.output_units = symbol; });
  flags.toggle("--grid", "A ground grid, in powers of ten of the model's units",
               [](Options& o, bool on) { o.settings.grid = on; });
  flags.toggle("--axis", "The directions of X, Y and Z, in a corner", [](Options& o, bool on) { o.axes = on; });
}

void add_window(FlagList& flags) {
  flags.group("Window");
  flags.toggle("--watch", "Open the files again whenever they change", [](Options& o, bool on) { o.watch = on; });
  flags.value("--screenshot-folder", "FOLDER", "Where screenshots and videos are saved; Pictures by default",
              [](Options& o, Text t) { o.image_folder = path_from_utf8(t); });
  flags.value("--ui-scale", "FACTOR", "Size of the overlay; follows the screen by default",
              [](Options& o, Text t) { o.ui_scale = static_cast<float>(parse_number_between(t, 0.5, 4)); });
  flags.value("--controls-file", "FILE", "Keep a list of the visible controls and text in this file, for UI automation",
              [](Options& o, Text t) { o.controls_file = path_from_utf8(t); });
  flags.value("--window-benchmark", "N", "Orbit for N ticks in the real window, and print JSON",
              [](Options& o, Text t) { o.window_benchmark_ticks = parse_whole_number(t, 2, 1'000'000); });
  flags.value("--save-moving-frame", "FILE.png", "With --window-benchmark: save the last moving frame as it was shown",
              [](Options& o, Text t) { o.moving_frame = path_from_utf8(t); });
  flags.toggle("--drag-section", "With --window-benchmark and --section: move the plane instead of orbiting",
               [](Options& o, bool on) { o.drags_section = on; });
}

void add_machine(FlagList& flags) {
  flags.group("Machine");
  flags.value("--threads", "N", "The number of threads; 0, the default, uses every processor",
              [](Options& o, Text t) { o.threads = parse_whole_number(t, 0, 1024); });
  flags.value("--cache-folder", "FOLDER", "Where large models are cached; headless calls have no cache by default",
              [](Options& o, Text t) {
                if (t.empty()) expected("a folder");
                o.cache_folder = path_from_utf8(t);
              });
  flags.value("--simd", "TARGET", "An instruction set that --version lists; the widest by default",
              [](Options& o, Text t) { o.simd = t; });
}

}  // namespace

std::vector<Flag> all_flags() {
  FlagList flags;
  add_actions(flags);
  add_image(flags);
  add_surfaces(flags);
  add_camera(flags);
  add_lights(flags);        // Lights come after --up, from which their angles are measured.
  add_global_light(flags);  // These come after --mode, which decides what --samples counts.
  add_animation(flags);
  add_inspection(flags);
  add_window(flags);
  add_machine(flags);
  return flags.take();
}

}  // namespace durer
