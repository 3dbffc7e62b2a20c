#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "app/viewer/light_editing.h"
#include "engine/lights/file_lights.h"
#include "engine/lights/light_rig.h"
#include "formats/files/files.h"

namespace durer {
namespace {

/// Edits a light's hue, shown in sRGB, and its intensity. Returns whether either changed.
bool edit_radiance(const char* caption, vec3& colour) {
  double strength = brightest(colour);
  vec3 hue = strength > 0 ? linear_to_srgb(colour / brightest(colour)) : vec3(1);
  widgets::label(caption);
  ImGui::PushID(caption);
  bool changed = ImGui::ColorEdit3(
      "##hue", &hue.r, ImGuiColorEditFlags_NoInputs | ImGuiColorEditFlags_NoLabel | ImGuiColorEditFlags_NoOptions);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-FLT_MIN);
  changed |= widgets::drag_number("strength", strength, 0, 4, "strength %.2f");
  ImGui::PopID();
  if (changed) colour = srgb_to_linear(hue) * static_cast<float>(strength);
  return changed;
}

/// Edits a light, and returns whether it changed.
bool edit_light(Light& light, const Viewer& viewer) {
  const Light before = light;
  for (const auto& [name, kind] : {std::pair{"Directional", Light::Kind::Directional}, {"Point", Light::Kind::Point}}) {
    if (widgets::choice_button(name, light.kind == kind, static_cast<int>(kind), 2))
      set_light_kind(light, kind, viewer.scene().bounds());
  }
  if (light.kind == Light::Kind::Point) {
    widgets::edit_vector("Place", light.position_or_direction, viewer.radius() / 200);
  } else {
    dvec2 angles = angles_of_direction(light.position_or_direction, viewer.settings.up);
    const bool tilted = widgets::edit_number("From up", angles.x, 0.1, 179.9, "%.0f\xC2\xB0");
    if (widgets::edit_number("Around", angles.y, -180, 180, "%.0f\xC2\xB0") || tilted)
      light.position_or_direction = direction_from_angles(angles.x, angles.y, viewer.settings.up);
  }
  edit_radiance("Colour", light.colour);
  return light != before;
}

void edit_environment(RenderSettings& settings) {
  widgets::fact("Sky", display_name(settings.hdr.map->file().filename()));
  widgets::edit_number("Turn", settings.hdr.turn, -180, 180, "%.0f\xC2\xB0");
  widgets::edit_number("Strength", settings.hdr.strength, 0.01, 100, "%.2f", true);
  widgets::toggle_button("Backdrop", settings.hdr.is_backdrop, 0, 2);
  if (!widgets::choice_button("Remove the sky", false, 1, 2)) return;
  settings.hdr = {};
  if (settings.lights.empty()) settings.rig = Rig::Studio;
}

}  // namespace

void lights_section(Viewer& viewer) {
  RenderSettings& settings = viewer.settings;
  for (const auto& [name, rig] : {std::pair{"Headlight", Rig::Headlight}, {"Studio", Rig::Studio}}) {
    if (widgets::choice_button(name, settings.rig == rig, static_cast<int>(rig), 2)) settings.rig = rig;
    widgets::tooltip("These lights turn with the camera, until you change one");
  }
  if (bool is_on = uses_file_lights(viewer.scene(), settings);
      has_file_lights(viewer.scene()) && widgets::toggle_button("The file's lights", is_on, 0, 1)) {
    settings.file_lights.reset();  // This also restores their automatic exposure.
    if (uses_file_lights(viewer.scene(), settings) != is_on) settings.file_lights = is_on;
  }
  std::vector<Light> lights;
  place_lights(settings, viewer.model().navigator.camera, lights);
  viewer.panels.selected_light = std::min(viewer.panels.selected_light, std::max<size_t>(lights.size(), 1) - 1);
  for (size_t i = 0; i < std::min(lights.size() + 1, kMaxLights); ++i) {
    const std::string name = i < lights.size() ? std::to_string(i + 1) : "+";
    if (!widgets::choice_button(name.c_str(), i == viewer.panels.selected_light && i < lights.size(),
                                static_cast<int>(i), kMaxLights))
      continue;
    if (i == lights.size()) return select_light(viewer, i);
    viewer.panels.selected_light = i;
  }
  if (!lights.empty()) {
    if (Light light = lights[viewer.panels.selected_light]; edit_light(light, viewer)) light_to_edit(viewer) = light;
    if (ImGui::Button("Remove this light", {-FLT_MIN, 0})) remove_selected_light(viewer);
  }
  if (settings.hdr.map) {
    edit_environment(settings);
  } else if (vec3 ambient = ambient_of(settings).sky; edit_radiance("Ambient", ambient)) {
    settings.environment = Ambient{ambient, ambient};
  }
  widgets::toggle_button("Shadows", settings.shadows, 0, 2);
  widgets::toggle_button("Light vectors", settings.light_vectors, 1, 2);
}

}  // namespace durer
