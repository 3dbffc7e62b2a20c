#include "engine/lights/light_rig.h"

#include <cmath>

#include "engine/core/mode.h"
#include "engine/core/shadings.h"
#include "engine/lights/file_lights.h"
#include "renderer/environment/studio.h"

namespace durer {

void place_lights(const RenderSettings& settings, const Camera& camera, std::vector<Light>& lights) {
  lights.clear();
  const auto from_view = [&](double right, double up, double toward_eye, const vec3& colour, float softness) {
    const dvec3 direction = camera.right() * right + camera.up() * up - camera.forward() * toward_eye;
    lights.push_back({Light::Kind::Directional, glm::normalize(direction), colour, softness});
  };
  if (settings.room && settings.rig != Rig::Custom && settings.mode->takes_point_lights)
    return lights.push_back({Light::Kind::Point, settings.room->lamp, {0.47F, 0.45F, 0.42F}, 0.04F});
  switch (settings.rig) {
    case Rig::Headlight: from_view(0, 0, 1, vec3(0.85F), 0.02F); break;
    case Rig::Studio:
      from_view(-0.5, 0.62, 0.62, {0.82F, 0.77F, 0.70F}, 0.12F);  // This is the warm key light.
      from_view(0.85, -0.05, 0.5, {0.17F, 0.19F, 0.23F}, 0.45F);  // This is the cool fill light.
      // This rim light separates the model from the background.
      from_view(0.55, 0.45, -0.7, {0.36F, 0.37F, 0.40F}, 0.4F);
      break;
    case Rig::Custom: lights = settings.lights; break;
  }
}

Ambient ambient_of(const RenderSettings& settings) {
  if (settings.environment) return *settings.environment;
  if (settings.rig == Rig::Studio) return {{0.25F, 0.26F, 0.29F}, {0.15F, 0.135F, 0.12F}};
  return {vec3(0.15F), vec3(0.15F)};
}

namespace {

/// Returns a frame whose columns are the directions of phi = 0, phi = 90 and up.
dmat3 frame_of(const dvec3& up) {
  const dvec3 seed = std::abs(up.x) < 0.7 ? dvec3(1, 0, 0) : dvec3(0, 1, 0);
  const dvec3 first = glm::normalize(seed - up * glm::dot(seed, up));
  return {first, glm::cross(first, up), up};
}

Sky sky_of(const RenderSettings& settings) {
  const dmat3 frame = frame_of(settings.up);
  const dmat3 map_to_world =
      rotation_about(settings.up, glm::radians(settings.hdr.turn)) * dmat3(frame[0], frame[2], frame[1]);
  return {ambient_of(settings), settings.up, settings.hdr.map, map_to_world, static_cast<float>(settings.hdr.strength)};
}

/// Sets the studio environment. Like the rigs, it rotates about the up axis with the camera, but its horizon stays
/// level.
void put_in_studio(const RenderRequest& request, Illumination& lit) {
  constexpr float kFractionBesideLamps = 0.4F;
  const dvec3& up = request.settings.up;
  const dvec3 backward = normalize_or(glm::cross(request.camera.right(), up), frame_of(up)[1]);
  lit.sky.map = studio_environment();
  lit.sky.map_to_world = dmat3(glm::cross(up, backward), up, backward);
  const bool lamps_lead = !lit.lights.empty() &&
                          (request.settings.rig != Rig::Studio || uses_file_lights(*request.scene, request.settings));
  lit.sky.strength = lamps_lead ? kFractionBesideLamps : 1;
  if (lamps_lead || lit.lights.size() <= 1) return;
  // The studio's soft boxes replace the rig. Part of the key light stays punctual, for crisp highlights and shadows.
  constexpr float kFractionOfKey = 0.45F;
  lit.lights.resize(1);
  lit.lights.front().colour *= kFractionOfKey;
}

/// Replaces the environment's sun by a directional light, so that it casts a shadow in modes where only punctual lights
/// do.
void make_lamp_of_sun(Illumination& lit) {
  if (lit.sun_found_in != lit.sky.map) lit.sun = sun_of(*lit.sky.map);
  lit.sun_found_in = lit.sky.map;
  if (!lit.sun.rest) return;
  lit.lights.insert(lit.lights.begin(), {Light::Kind::Directional, lit.sky.map_to_world * lit.sun.direction,
                                         lit.sun.colour * lit.sky.strength});
  ++lit.casting;
  lit.sky.map = lit.sun.rest;
}

}  // namespace

namespace {

/// Estimates the highest diffuse reflectance in the scene. A texture counts with twice its mean, as its pale areas
/// matter most.
float max_albedo(const Scene& scene, bool has_textures) {
  float albedo = 0;
  static_cast<void>(scene.any_material([&](const Material& material) {
    if (material.is_unlit || (material.pbr && material.pbr->metallic.factor == 1 && !material.pbr->metallic.map))
      return false;
    float own = brightest(material.diffuse);
    if (const Texture* texture = has_textures ? material.diffuse_map.texture.get() : nullptr)
      own *= std::min(1.0F,
                      2 * brightest(srgb_to_linear(vec3(unpack_rgba(texture->level(texture->levels() - 1).at(0, 0))))));
    albedo = std::max(albedo, own);
    return albedo >= 1;
  }));
  return std::min(albedo, 1.0F);
}

/// Scales the lighting so that a surface that faces the key light stays below white.
void protect_highlights(const RenderRequest& request, Illumination& lit) {
  // The rest of the range is left for specular highlights.
  constexpr float kMaxDiffuse = 0.8F;
  if (lit.lights.empty()) return;
  const vec3 normal = lit.lights.front().position_or_direction;
  vec3 light = lit.sky.ambient_term().at(normal);
  for (const Light& lamp : lit.lights)
    light += lamp.colour * std::max(glm::dot(normal, vec3(lamp.position_or_direction)), 0.0F);
  const float peak = brightest(light) * max_albedo(*request.scene, request.settings.mode->textures);
  if (peak <= kMaxDiffuse) return;
  const float factor = kMaxDiffuse / peak;
  for (Light& lamp : lit.lights) lamp.colour *= factor;
  lit.sky.gradient = {lit.sky.gradient.sky * factor, lit.sky.gradient.ground * factor};
  lit.sky.strength *= factor;
}

}  // namespace

bool uses_studio_sky(const Scene& scene, const RenderSettings& settings) {
  return !settings.hdr.map && !settings.environment && shades_physically(scene, settings);
}

void find_illumination(const RenderRequest& request, ThreadPool& pool, Illumination& lit) {
  const RenderSettings& settings = request.settings;
  lit.lights.clear();
  lit.sky = sky_of(settings);
  const bool uses_files = uses_file_lights(*request.scene, settings);
  if (!uses_files || settings.rig == Rig::Custom) place_lights(settings, request.camera, lit.lights);
  if (uses_files) {
    std::vector<Light> own = file_lights_of(*request.scene);
    if (!settings.file_lights) fit_exposure(own, request.scene->bounds_without_props());
    lit.lights.insert(lit.lights.end(), own.begin(), own.end());
  }
  if (uses_studio_sky(*request.scene, settings)) put_in_studio(request, lit);
  // The studio rig's fill and rim lights represent large sources, which cast no sharp shadow.
  lit.casting = std::min(lit.lights.size(), settings.rig == Rig::Studio && !uses_files ? 1 : kMaxLights);
  const bool lamps_cast = (settings.shadows && settings.mode->uses_shading) || settings.mode->shadows_lamps_only;
  if (settings.hdr.map && lamps_cast && lit.casting < kMaxLights) make_lamp_of_sun(lit);
  // Without their textures many materials are pure white, and the full rig would overexpose them.
  if (settings.rig == Rig::Studio && !uses_files && settings.mode->uses_shading && !settings.mode->textures) {
    constexpr float kFractionForWhite = 0.72F;
    for (Light& light : lit.lights) light.colour *= kFractionForWhite;
  }
  if (settings.protects_highlights && settings.rig == Rig::Studio && !uses_files && !settings.hdr.map &&
      settings.mode->uses_shading)
    protect_highlights(request, lit);
  lit.sky.is_accurate = !settings.quality.uses_lods;
  if (lit.sky.map && shades_physically(*request.scene, settings)) lit.sky.prefiltered = &lit.sky.map->prefiltered(pool);
}

void move_to_shading_space(std::span<Light> lights, const Normalisation& space) {
  for (Light& light : lights) {
    if (light.kind == Light::Kind::Point) light.position_or_direction = space.to_stored(light.position_or_direction);
    light.scale_distances(static_cast<float>(1 / space.scale));
  }
}

dvec3 direction_from_angles(double theta, double phi, const dvec3& up) {
  const dvec2 angles = glm::radians(dvec2(theta, phi));
  return frame_of(up) *
         dvec3(std::sin(angles.x) * std::cos(angles.y), std::sin(angles.x) * std::sin(angles.y), std::cos(angles.x));
}

dvec2 angles_of_direction(const dvec3& direction, const dvec3& up) {
  const dvec3 local = direction * frame_of(up);
  return glm::degrees(dvec2(std::atan2(std::hypot(local.x, local.y), local.z), std::atan2(local.y, local.x)));
}

}  // namespace durer
