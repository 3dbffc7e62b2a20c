#include "app/viewer/view_command.h"

#include <sstream>

#include "engine/core/shadings.h"
#include "engine/lights/light_rig.h"
#include "engine/modes/table.h"
#include "platform/process.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

class ArgumentList {
 public:
  void add(const std::string& argument) { arguments.push_back(argument); }
  void add_if(bool is_wanted, const std::string& argument) {
    if (is_wanted) add(argument);
  }

  std::vector<std::string> arguments;
};

std::string listed(std::initializer_list<double> numbers, int digits = 6) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(digits);
  for (const double number : numbers) text << (text.tellp() > 0 ? "," : "") << (std::abs(number) < 1e-300 ? 0 : number);
  return text.str();
}

std::string listed(const dvec3& v, int digits = 6) { return listed({v.x, v.y, v.z}, digits); }

/// Returns enough digits to resolve a millionth of the scene, however far from the origin it lies.
int digits_for(const Viewer& viewer) {
  const double ratio = (glm::length(viewer.model().navigator.camera.position) +
                        glm::length(viewer.model().navigator.camera.focal_point)) /
                       viewer.radius();
  return std::min(7 + static_cast<int>(std::log10(std::max(ratio, 1.0))), 17);
}

void add_view(const Viewer& viewer, ArgumentList& list) {
  const Camera& camera = viewer.model().navigator.camera;
  list.add("--resolution=" + listed({1.0 * viewer.model().navigator.size.x, 1.0 * viewer.model().navigator.size.y}));
  list.add_if(viewer.settings.up != dvec3(0, 1, 0), "--up=" + listed(viewer.settings.up));
  list.add("--camera-position=" + listed(camera.position, digits_for(viewer)));
  list.add("--camera-focal-point=" + listed(camera.focal_point, digits_for(viewer)));
  list.add_if(camera.view_up != viewer.settings.up, "--camera-view-up=" + listed(camera.view_up));
  list.add_if(camera.view_angle != Camera{}.view_angle, "--camera-view-angle=" + listed({camera.view_angle}));
  list.add_if(camera.orthographic, "--camera-orthographic");
}

void add_drawing(const RenderSettings& settings, ArgumentList& list) {
  const RenderSettings usual = settings_of(Preset::Best);
  const bool is_headlit = settings.rig == Rig::Headlight;
  const Quality preset = quality_of(is_headlit ? Preset::Basic : Preset::Best);
  list.add_if(is_headlit, "--preset=basic");
  list.add_if(settings.quality.samples != preset.samples,
              "--anti-aliasing=" + std::to_string(settings.quality.samples));
  list.add_if(settings.quality.ssao != preset.ssao, preset.ssao ? "--ambient-occlusion=false" : "--ambient-occlusion");
  list.add_if(settings.mode != usual.mode, std::string("--mode=") + settings.mode->name);
  list.add_if(settings.shading != (is_headlit ? settings_of(Preset::Basic) : usual).shading,
              std::string("--shading=") + info_of(settings.shading).name);
  list.add_if(settings.background != usual.background, "--background-color=" + listed(settings.background.top));
  list.add_if(settings.tone.curve != ToneCurve::None,
              std::string("--tone-mapping=") + kToneCurves[static_cast<size_t>(settings.tone.curve)].name);
  list.add_if(settings.tone.stops != 0, "--exposure=" + listed({settings.tone.stops}));
  list.add_if(settings.culling != Culling::Auto, settings.culling == Culling::Back ? "--cull=back" : "--cull=none");
  const bool is_local = !settings.mode->is_global();
  list.add_if(settings.painter && is_local && !settings.edges && !settings.mode->is_wireframe, "--visibility=painter");
  list.add_if(settings.edges, "--edges");
  if (settings.feature_angle) list.add("--feature-edges=" + listed({*settings.feature_angle}));
  list.add_if(!settings.hidden_lines_shown, "--hidden-lines=hide");
  list.add_if(settings.point_size > 0, "--point-size=" + std::to_string(settings.point_size));

  list.add_if(!settings.eye_dome, "--eye-dome=false");
  list.add_if(settings.line_width != usual.line_width, "--line-width=" + std::to_string(settings.line_width));
  list.add_if(settings.normal_vectors, "--normal-vectors");
  list.add_if(settings.light_vectors, "--light-vectors");
  list.add_if(settings.grid, "--grid");
  list.add_if(settings.shadows, "--shadows");
  list.add_if(settings.protects_highlights, "--protect-highlights");
  list.add_if(settings.catches_shadows, "--shadow-catcher");
  if (is_local) return;
  const GlobalSettings& global = settings.global;
  const SampleUse use = settings.mode->samples;
  const int samples = use == SampleUse::NodeDirections ? global.node_samples
                      : use == SampleUse::Paths        ? global.path_samples
                                                       : 0;
  list.add_if(samples > 0, "--samples=" + std::to_string(samples));
  list.add_if(global.bounces.has_value(), "--bounces=" + std::to_string(bounces_of(settings)));
  list.add_if(global.occlusion_passes != usual.global.occlusion_passes,
              "--passes=" + std::to_string(global.occlusion_passes));
  list.add_if(!global.shadowed, "--unshadowed");
  list.add_if(!global.denoise, "--denoise=false");
  list.add_if(global.indoors.has_value(), global.indoors == true ? "--indoors" : "--indoors=false");
}

void add_light(const Viewer& viewer, ArgumentList& list) {
  const RenderSettings settings = viewer.request().settings;
  list.add_if(settings.file_lights.has_value(), settings.file_lights == true ? "--file-lights" : "--file-lights=false");
  list.add_if(settings.rig == Rig::Custom && settings.lights.empty(), "--no-lights");
  for (const Light& light : settings.rig == Rig::Custom ? settings.lights : std::vector<Light>()) {
    const dvec2 angles = angles_of_direction(light.position_or_direction, settings.up);
    list.add((light.kind == Light::Kind::Point
                  ? "--point-light=" + listed(light.position_or_direction, digits_for(viewer))
                  : "--light=" + listed({angles.x, angles.y})) +
             "," + listed(light.colour, 4));
  }
  if (!settings.hdr.map) {
    if (settings.environment)
      list.add("--environment=" + listed((settings.environment->sky + settings.environment->ground) / 2.0F, 4));
    return;
  }
  list.add("--environment=" + utf8_of(settings.hdr.map->file()));
  list.add_if(settings.hdr.turn != 0, "--environment-rotation=" + listed({settings.hdr.turn}));
  list.add_if(settings.hdr.strength != 1, "--environment-strength=" + listed({settings.hdr.strength}));
  list.add_if(settings.hdr.is_backdrop, "--backdrop");
}

/// Windows has no way of quoting these characters that both of its shells agree on, so each becomes a wildcard.
std::string as_pattern(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](char c) { return std::string_view("\"%$`!\\").find(c) != std::string_view::npos; },
      '?');
  return name;
}

void add_contents(const Viewer& viewer, ArgumentList& list) {
  const Document& document = viewer.document();
  for (const std::filesystem::path& file : document.files) list.add(utf8_of(file));
  for (const std::filesystem::path& file : document.supplements) {
    if (std::count(document.files.begin(), document.files.end(), file) == 0) list.add(utf8_of(file));
  }
  if (document.sample != nullptr) list.add(std::string("--sample=") + document.sample->name);
  if (document.amendments.texture) list.add("--texture-base-color=" + utf8_of(*document.amendments.texture));
  if (document.amendments.reference) list.add("--compare=" + utf8_of(*document.amendments.reference));
  list.add_if(!viewer.scene().assumed_units.empty(), "--units=" + viewer.scene().assumed_units);
  list.add_if(!viewer.shown_units.empty(), "--output-units=" + viewer.shown_units);
  if (const Colouring colouring = viewer.request().scene->colouring; colouring.source != ScalarSource::None) {
    list.add("--scalar=" + as_pattern(colouring.field.name));
    list.add("--scalar-range=" + listed({colouring.field.low, colouring.field.high}, 9));
    list.add_if(!viewer.panels.legend_shown, "--legend=false");
  }
  for (const MaterialOverrideInfo& info : all_material_overrides())
    list.add_if(info.material == viewer.model().state.overrides.material && info.material != MaterialOverride::Own,
                std::string("--material=") + info.name);
  list.add_if(viewer.model().state.overrides.variant.empty() && !viewer.document().variants.empty() &&
                  variant_names(viewer.scene()).empty(),
              "--variant=" + viewer.document().variants);
  list.add_if(!viewer.model().state.overrides.variant.empty(),
              "--variant=" + as_pattern(viewer.model().state.overrides.variant));
  if (const AnimationTime animation_time = viewer.model().player.animation_time(); !animation_time.clips.empty()) {
    std::vector<std::string> numbers;
    for (const size_t index : animation_time.clips) numbers.push_back(std::to_string(index));
    list.add("--animation-indices=" + join(numbers, ","));
    list.add("--animation-time=" + listed({animation_time.seconds}));
  }
  const MaterialFactors& factors = viewer.model().state.overrides.factors;
  if (factors.colour) list.add("--color=" + listed(linear_to_srgb(*factors.colour)));
  if (factors.opacity) list.add("--opacity=" + listed({*factors.opacity}));
  if (factors.roughness) list.add("--roughness=" + listed({*factors.roughness}));
  if (factors.metallic) list.add("--metallic=" + listed({*factors.metallic}));
  list.add_if(viewer.model().state.overrides.ground, "--ground");
  list.add_if(viewer.model().state.spread() > 0, "--explode=" + listed({viewer.model().state.spread()}));
  if (const std::optional<Section>& section = viewer.model().state.cutaway.section) {
    list.add("--section=" + listed(section->normal, digits_for(viewer)) + "," +
             listed({section->offset_in(viewer.scene().bounds())}, digits_for(viewer)));
    list.add_if(!section->is_capped, "--caps=false");
  }
  for (const std::string& name : viewer.model().inspector.hidden_names()) list.add("--hide=" + as_pattern(name));
}

}  // namespace

std::vector<std::string> view_arguments(const Viewer& viewer) {
  ArgumentList list;
  add_contents(viewer, list);
  add_view(viewer, list);
  add_drawing(viewer.settings, list);
  add_light(viewer, list);
  return list.arguments;
}

void copy_view(Viewer& viewer) {
  viewer.notices.copied = "durer";
  for (const std::string& argument : view_arguments(viewer))
    viewer.notices.copied += " " + platform::quoted_for_shell(argument);
  viewer.notices.notice = "Copied this view as a command";
}

}  // namespace durer
