#include "app/viewer/light_editing.h"

#include "engine/lights/light_rig.h"

namespace durer {
namespace {

std::vector<Light>& custom_lights(Viewer& viewer) {
  RenderSettings& settings = viewer.settings;
  if (settings.rig != Rig::Custom) {
    std::vector<Light> placed;
    place_lights(settings, viewer.model().navigator.camera, placed);
    if (!uses_studio_sky(viewer.scene(), settings)) settings.environment = ambient_of(settings);
    settings.lights = std::move(placed);
    viewer.light_origins.edited_rig = std::exchange(settings.rig, Rig::Custom);
  }
  return settings.lights;
}

void add_custom_light(Viewer& viewer) {
  const Camera& camera = viewer.model().navigator.camera;
  std::vector<Light>& lights = custom_lights(viewer);
  lights.push_back({Light::Kind::Directional, glm::normalize(camera.up() * 0.5 - camera.forward()),
                    vec3(lights.empty() ? 0.85F : 0.3F)});
}

}  // namespace

void select_light(Viewer& viewer, size_t index) {
  std::vector<Light> placed;
  place_lights(viewer.settings, viewer.model().navigator.camera, placed);
  viewer.panels.selected_light = std::min({index, placed.size(), kMaxLights - 1});
  const std::string name = "Light " + std::to_string(viewer.panels.selected_light + 1);
  if (viewer.panels.selected_light < placed.size()) {
    viewer.notices.notice = name + " is selected. Ctrl + drag turns the light";
    return;
  }
  add_custom_light(viewer);
  viewer.record_edits();
  viewer.notices.offer_undo(name + " was added. Ctrl + drag turns the light");
}

void use_rig(Viewer& viewer, Rig rig) {
  RenderSettings& settings = viewer.settings;
  if (viewer.light_origins.sky_chose_tone && settings.tone.curve == ToneCurve::Filmic)
    settings.tone.curve = ToneCurve::None;
  settings.hdr = {};
  settings.lights.clear();
  settings.environment.reset();
  settings.rig = rig;
  viewer.light_origins = {};
}

void adopt_environment(Viewer& viewer, std::shared_ptr<const EnvironmentMap> map) {
  RenderSettings& settings = viewer.settings;
  LightOrigins& origins = viewer.light_origins;
  if (!settings.hdr.map) {
    settings.hdr.is_backdrop = true;
    origins.sky_chose_tone = settings.tone.curve == ToneCurve::None;
    if (origins.sky_chose_tone) settings.tone.curve = ToneCurve::Filmic;
    origins.sky_replaced_lights = settings.rig != Rig::Custom;
    if (origins.sky_replaced_lights) settings.lights.clear();
    settings.rig = Rig::Custom;
  }
  settings.hdr.map = std::move(map);
}

void remove_environment(Viewer& viewer) {
  const LightSetup before = LightSetup::of(viewer.settings, viewer.light_origins);
  use_rig(viewer, before.rig == Rig::Custom && before.lights.empty() ? Rig::Studio : before.rig);
  viewer.settings.lights = before.lights;
  viewer.settings.environment = before.ambient;
  viewer.light_origins.edited_rig = before.origins.edited_rig;
}

void release_edited_lights(Viewer& viewer) {
  if (viewer.light_origins.edited_rig && !viewer.settings.hdr.map) use_rig(viewer, *viewer.light_origins.edited_rig);
}

void remove_selected_light(Viewer& viewer) {
  std::vector<Light>& lights = custom_lights(viewer);
  if (viewer.panels.selected_light < lights.size())
    lights.erase(lights.begin() + static_cast<std::ptrdiff_t>(viewer.panels.selected_light));
  if (viewer.panels.selected_light > 0) --viewer.panels.selected_light;
}

Light& light_to_edit(Viewer& viewer) {
  if (custom_lights(viewer).empty()) add_custom_light(viewer);
  std::vector<Light>& lights = viewer.settings.lights;
  return lights[std::min(viewer.panels.selected_light, lights.size() - 1)];
}

void turn_selected_light(Viewer& viewer, const dvec2& angles) {
  Light& light = light_to_edit(viewer);
  const dmat3 turn = rotation_about(viewer.model().navigator.camera.up(), angles.x) *
                     rotation_about(viewer.model().navigator.camera.right(), angles.y);
  const dvec3 centre = light.kind == Light::Kind::Point ? viewer.scene().bounds().centre() : dvec3(0);
  light.position_or_direction = centre + turn * (light.position_or_direction - centre);
}

void set_light_kind(Light& light, Light::Kind kind, const DBox& scene) {
  if (kind == light.kind) return;
  light.kind = kind;
  light.position_or_direction = kind == Light::Kind::Point
                                    ? scene.centre() + light.position_or_direction * (0.8 * scene_radius(scene))
                                    : normalize_or(light.position_or_direction - scene.centre(), dvec3(0, 1, 0));
}

}  // namespace durer
