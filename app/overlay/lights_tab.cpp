// The Lights tab: the environment, the individual lights, exposure, and the options of the global illumination modes.
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "app/viewer/light_editing.h"
#include "engine/core/mode.h"
#include "engine/lights/file_lights.h"
#include "engine/lights/light_rig.h"
#include "formats/files/files.h"
#include "renderer/core/text.h"
#include "renderer/environment/outdoors.h"

namespace durer {
namespace {

/// Edits a light's hue, shown in sRGB, and its intensity. Returns whether either changed.
bool edit_radiance(const char* colour_caption, const char* intensity_caption, vec3& colour) {
  double intensity = brightest(colour);
  vec3 hue = intensity > 0 ? linear_to_srgb(colour / brightest(colour)) : vec3(1);
  bool changed = widgets::slider(intensity_caption, intensity, 0, 4, "%.2f");
  widgets::label("Colour");
  changed |= widgets::edit_colour(colour_caption, hue);
  if (changed) colour = srgb_to_linear(hue) * static_cast<float>(intensity);
  return changed;
}

/// Edits a light, and returns whether it changed.
bool edit_light(Light& light, const Viewer& viewer) {
  const Light before = light;
  widgets::label("Type");
  for (const auto& [name, kind] : {std::pair{"Directional", Light::Kind::Directional}, {"Point", Light::Kind::Point}}) {
    if (widgets::choice_button(name, light.kind == kind, static_cast<int>(kind), 2))
      set_light_kind(light, kind, viewer.scene().bounds());
  }
  if (light.kind == Light::Kind::Point) {
    widgets::edit_vector("Position", light.position_or_direction, viewer.radius() / 200);
  } else {
    dvec2 angles = angles_of_direction(light.position_or_direction, viewer.settings.up);
    double elevation = 90 - angles.x;
    const bool has_turned = widgets::slider("Azimuth", angles.y, -180, 180, "%.0f\xC2\xB0");
    if (widgets::slider("Elevation", elevation, -89.9, 89.9, "%.0f\xC2\xB0") || has_turned)
      light.position_or_direction = direction_from_angles(90 - elevation, angles.y, viewer.settings.up);
  }
  edit_radiance("Light colour", "Intensity", light.colour);
  return light != before;
}

void light_list(Viewer& viewer) {
  RenderSettings& settings = viewer.settings;
  std::vector<Light> lights;
  place_lights(settings, viewer.model().navigator.camera, lights);
  size_t& selected = viewer.panels.selected_light;
  selected = std::min(selected, std::max<size_t>(lights.size(), 1) - 1);
  for (size_t i = 0; i < std::min(lights.size() + 1, kMaxLights); ++i) {
    const std::string name = i < lights.size() ? std::to_string(i + 1) : "+";
    if (!widgets::choice_button(name.c_str(), i == selected && i < lights.size(), static_cast<int>(i), kMaxLights))
      continue;
    if (i == lights.size()) return select_light(viewer, i);
    selected = i;
  }
  if (!lights.empty()) {
    if (Light light = lights[selected]; edit_light(light, viewer)) light_to_edit(viewer) = light;
    if (widgets::button("Remove this light", -FLT_MIN)) remove_selected_light(viewer);
  }
  widgets::checkbox("Show light directions", settings.light_vectors, "Draw an arrow for each light (L)");
}

void environment_choice(Viewer& viewer) {
  const RenderSettings& settings = viewer.settings;
  constexpr std::array kRigs{Rig::Studio, Rig::Headlight};
  std::vector<std::string> names{"Studio", "Headlight"};
  std::string shown = settings.hdr.map              ? display_name(settings.hdr.map->file().filename())
                      : settings.rig == Rig::Custom ? "Custom"
                                                    : names[settings.rig == kRigs[0] ? 0 : 1];
  for (const OutdoorSky& sky : all_outdoor_skies()) {
    names.emplace_back(sky.label);
    if (shown == sky.name) shown = sky.label;
  }
  const std::optional<size_t> chosen = widgets::choose_from("Environment", shown, names);
  widgets::tooltip("Drop an .hdr or .exr panorama to use your own");
  if (chosen && *chosen < kRigs.size()) use_rig(viewer, kRigs[*chosen]);
  if (chosen && *chosen >= kRigs.size()) viewer.open_environment(all_outdoor_skies()[*chosen - kRigs.size()].name);
}

void exposure_controls(RenderSettings& settings) {
  std::vector<std::string> curves;
  curves.reserve(kToneCurves.size());
  for (const ToneCurveInfo& info : kToneCurves) curves.emplace_back(info.label);
  if (const auto chosen =
          widgets::choose_from("Tone mapping", curves[static_cast<size_t>(settings.tone.curve)], curves))
    settings.tone.curve = kToneCurves[*chosen].curve;
  widgets::slider("Exposure", settings.tone.stops, -6, 6, "%+.1f EV");
}

void environment_map_controls(Viewer& viewer) {
  HdrEnvironment& hdr = viewer.settings.hdr;
  widgets::slider("Rotation", hdr.turn, -180, 180, "%.0f\xC2\xB0");
  widgets::slider("Brightness", hdr.strength, 0.01, 100, "%.2f", true);
  widgets::checkbox("Show as background", hdr.is_backdrop);
  if (widgets::button("Remove the environment", -FLT_MIN)) remove_environment(viewer);
}

void transfer_choice(RenderSettings& settings) {
  GlobalSettings& global = settings.global;
  const bool has_bounces = bounces_of(settings) > 0;
  if (widgets::choice_button("Unshadowed", !global.shadowed, 0, 3)) global.shadowed = false;
  if (widgets::choice_button("Shadowed", global.shadowed && !has_bounces, 1, 3)) {
    global.shadowed = true;
    global.bounces = 0;
  }
  if (widgets::choice_button("Bounced", global.shadowed && has_bounces, 2, 3)) {
    global.shadowed = true;
    global.bounces.reset();
  }
}

void global_options(RenderSettings& settings) {
  GlobalSettings& global = settings.global;
  const double max_bounces = settings.mode->max_bounces;
  if (settings.mode->has_unshadowed_form) {
    transfer_choice(settings);
  } else if (double bounces = std::min<double>(bounces_of(settings), max_bounces);
             widgets::slider("Bounces", bounces, 0, max_bounces, "%.0f")) {
    global.bounces = static_cast<int>(std::lround(bounces));
  }
  if (bool indoors = settings.room.has_value(); widgets::checkbox(
          "Indoor lighting", indoors, "Light a closed room from within. This follows the camera until you change it"))
    global.indoors = indoors;
  if (settings.mode->samples == SampleUse::Paths) widgets::checkbox("Denoise", global.denoise);
}

}  // namespace

void lights_tab(Viewer& viewer) {
  RenderSettings& settings = viewer.settings;
  environment_choice(viewer);
  exposure_controls(settings);
  widgets::checkbox("Shadows", settings.shadows, "Let the model cast shadows on itself");
  if (bool is_on = uses_file_lights(viewer.scene(), settings);
      has_file_lights(viewer.scene()) && widgets::checkbox("Use the file's lights", is_on)) {
    settings.file_lights.reset();  // This also restores their automatic exposure.
    if (uses_file_lights(viewer.scene(), settings) != is_on) settings.file_lights = is_on;
  }
  if (settings.mode->is_global() && widgets::section(settings.mode->label, true)) global_options(settings);
  if (settings.hdr.map) {
    if (widgets::section("Environment map", true)) environment_map_controls(viewer);
  } else if (vec3 ambient = ambient_of(settings).sky;
             widgets::section("Ambient light") && edit_radiance("Ambient colour", "Brightness", ambient)) {
    settings.environment = Ambient{ambient, ambient};
  }
  if (widgets::section("Light sources", true)) light_list(viewer);
}

}  // namespace durer
