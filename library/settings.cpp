#include "library/settings.h"

#include <algorithm>

#include "engine/modes/table.h"
#include "library/user_shader.h"

namespace durer {

Camera inner_camera(const api::Camera& camera) {
  require(camera.view_angle > 0 && camera.view_angle < 180, "a view angle must be between 0 and 180 degrees");
  require(inner(camera.position) != inner(camera.focal_point), "a camera's position and focal point are the same");
  return {inner(camera.position), inner(camera.focal_point), inner(camera.up), camera.view_angle, camera.orthographic};
}

ViewVolume volume_of(const api::Scene& scene, const DBox& bounds, double aspect) {
  const api::Camera& wanted = scene.camera;
  const Camera camera = inner_camera(wanted);
  ViewVolume volume = camera.volume(aspect, bounds);
  if (std::any_of(scene.objects.begin(), scene.objects.end(), [](const api::Object& object) {
        return object.shader.program && kind_of(*object.shader.program) != api::detail::ProgramKind::FragmentOnly;
      })) {
    // The bounds do not tell where a vertex shader moves things. Reversed depth allows nearly any range, but the linear
    // depth of an orthographic view does not.
    const double reach = std::max({volume.far_distance, camera.focal_distance(), scene_radius(bounds)});
    volume.near_distance = std::min(scene_radius(bounds), camera.focal_distance()) * 1e-4;
    volume.far_distance = reach * (camera.orthographic ? 50 : 1e6);
  }
  if (wanted.near_distance) volume.near_distance = *wanted.near_distance;
  volume.far_distance =
      wanted.far_distance ? *wanted.far_distance : std::max(volume.far_distance, 2 * volume.near_distance);
  if (!wanted.near_distance && volume.near_distance >= volume.far_distance)
    volume.near_distance = volume.far_distance / 2;
  require(volume.near_distance < volume.far_distance && (camera.orthographic || volume.near_distance > 0),
          "the near distance must be less than the far one and, in perspective, above 0");
  const double top = camera.half_height_at(volume.near_distance);
  if (!wanted.window)
    return {-top * aspect, top * aspect, -top, top, volume.near_distance, volume.far_distance, camera.orthographic};

  const auto [left, right, bottom, upper] = *wanted.window;
  require(left < right && bottom < upper, "a camera's window must have left below right, and bottom below top");
  require(camera.orthographic || wanted.near_distance, "a perspective window needs a near distance");
  return ViewVolume{left, right, bottom, upper, volume.near_distance, volume.far_distance, camera.orthographic}
      .widened_to(aspect);
}

RenderSettings settings_of(const api::Scene& scene, const api::RenderOptions& options) {
  constexpr int kMaxSamples = 65536;
  require(scene.lights.size() <= kMaxLights, "a scene can have at most eight lights");
  require(find_mode(options.mode) != nullptr, "there is no such mode; mode_names() lists them");
  require(options.samples >= 0 && options.samples <= kMaxSamples, "samples must be 0 to 65536");
  require(options.bounces.value_or(0) >= 0, "bounces must not be negative");
  require(options.environment || !options.backdrop, "a backdrop needs an environment");

  // The public enumerations are in the order of the engine's.
  RenderSettings settings = settings_of(static_cast<Preset>(options.preset));
  settings.tone = {static_cast<ToneCurve>(options.tone_mapping), options.exposure};
  settings.mode = find_mode(options.mode);
  if (options.samples > 0) samples_of(settings) = options.samples;
  settings.global.bounces = options.bounces;
  settings.global.denoise = options.denoise;
  settings.shadows = options.shadows;
  settings.hdr = {nullptr, options.environment_rotation, options.environment_strength, options.backdrop};
  settings.up = normalize_or(inner(options.up), vec3(0, 1, 0));
  settings.transparent = options.transparent;

  settings.rig = Rig::Custom;
  for (const api::Light& light : scene.lights) {
    const vec3 place = light.is_point ? inner(light.place) : normalize_or(inner(light.place), vec3(0, 0, 1));
    settings.lights.push_back(
        {light.is_point ? Light::Kind::Point : Light::Kind::Directional, place, inner(light.colour)});
  }
  settings.environment = Ambient{inner(scene.ambient), inner(scene.ambient)};
  const vec3 background = linear_to_srgb(inner(scene.background));
  settings.background = {background, background};
  settings.culling = scene.cull_back_faces ? Culling::Back : Culling::None;
  // Each object has its own shader; this says whether any of them needs the sky prefiltered.
  const auto is_physical = [](const api::Object& object) {
    return !object.shader.program && object.shader.built_in == api::BuiltIn::Pbr;
  };
  settings.shading =
      std::any_of(scene.objects.begin(), scene.objects.end(), is_physical) ? Shading::Pbr : Shading::BlinnPhong;
  return settings;
}

std::vector<std::string> api::mode_names() {
  std::vector<std::string> names;
  for (const Mode* mode : all_modes()) names.emplace_back(mode->name);
  return names;
}

}  // namespace durer
