#include "engine/lights/file_lights.h"

#include "engine/core/mode.h"

namespace durer {
namespace {

/// Estimates the radiance that a light gives a white surface in the scene.
double usual_brightness(const Light& light, const DBox& scene) {
  if (!light.falls_off) return brightest(light.colour);
  // This distance is assumed for a light that stands among the objects that it lights.
  constexpr double kNearestInRadii = 0.3;
  const double distance =
      std::max(glm::distance(light.position_or_direction, scene.centre()), kNearestInRadii * scene_radius(scene));
  return brightest(light.colour) / (distance * distance);
}

}  // namespace

bool has_file_lights(const Scene& scene) {
  return std::any_of(scene.models.begin(), scene.models.end(),
                     [](const Model& model) { return !model.asset->lights.empty(); });
}

bool uses_file_lights(const Scene& scene, const RenderSettings& settings) {
  const bool is_light_chosen = settings.rig != Rig::Studio || settings.environment || settings.hdr.map;
  const bool suits_mode = settings.mode->uses_shading || settings.mode->takes_point_lights;
  return settings.file_lights.value_or(!is_light_chosen && suits_mode) && has_file_lights(scene);
}

std::vector<Light> file_lights_of(const Scene& scene) {
  std::vector<Light> lights;
  for (const Model& model : scene.models) {
    if (model.asset->lights.empty()) continue;
    const dmat4 to_world = model.to_world();
    // Scaling a model must not change its lighting.
    const auto scale = static_cast<float>(std::cbrt(std::abs(glm::determinant(dmat3(to_world)))));
    for (const AssetLight& own : model.asset->lights) {
      const dmat4 frame = model.world_frame_of(own);
      const dvec3 backward = normalize_or(dvec3(frame[2]), dvec3(0, 0, 1));
      Light& light = lights.emplace_back(own.light);
      light.position_or_direction = light.kind == Light::Kind::Point ? dvec3(frame[3]) : backward;
      light.spot_axis = -backward;
      light.scale_distances(scale);
    }
  }
  const DBox bounds = scene.bounds_without_props();
  std::stable_sort(lights.begin(), lights.end(), [&](const Light& a, const Light& b) {
    return usual_brightness(a, bounds) > usual_brightness(b, bounds);
  });
  lights.resize(std::min(lights.size(), kMaxFileLights));
  return lights;
}

void fit_exposure(std::span<Light> lights, const DBox& scene) {
  constexpr double kBrightestKept = 4;  // Two stops above white may be intentional.
  constexpr double kFitted = 1.2;       // Few surfaces face all the lights at once.
  double total = 0;
  for (const Light& light : lights) total += usual_brightness(light, scene);
  if (total <= kBrightestKept) return;
  for (Light& light : lights) light.colour *= static_cast<float>(kFitted / total);
}

}  // namespace durer
