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
    settings.rig = Rig::Custom;
  }
  return settings.lights;
}

}  // namespace

void select_light(Viewer& viewer, size_t index) {
  std::vector<Light>& lights = custom_lights(viewer);
  if (index >= lights.size() && lights.size() < kMaxLights) {
    const dvec3 above_the_eye =
        glm::normalize(viewer.model().navigator.camera.up() * 0.5 - viewer.model().navigator.camera.forward());
    lights.push_back({Light::Kind::Directional, above_the_eye, vec3(lights.empty() ? 0.85F : 0.3F)});
    viewer.notices.notice =
        "Added light " + std::to_string(lights.size()) + ". Ctrl and a drag turn it; Lights removes it";
  }
  viewer.panels.selected_light = std::min(index, lights.size() - 1);
}

void remove_selected_light(Viewer& viewer) {
  std::vector<Light>& lights = custom_lights(viewer);
  if (viewer.panels.selected_light < lights.size())
    lights.erase(lights.begin() + static_cast<std::ptrdiff_t>(viewer.panels.selected_light));
  if (viewer.panels.selected_light > 0) --viewer.panels.selected_light;
}

Light& light_to_edit(Viewer& viewer) {
  select_light(viewer, viewer.panels.selected_light);
  return viewer.settings.lights[viewer.panels.selected_light];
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
