#include "engine/passes/shadow_catcher.h"

#include "engine/core/mode.h"
#include "renderer/core/sampling.h"

namespace durer {
namespace {

/// The ground's radius, in scene radii. The shadow starts to fade at kFullFraction of that.
constexpr double kGroundRadius = 2.4;
constexpr float kFullFraction = 0.5F;
/// A light whose elevation has a smaller sine than this casts its shadow off the ground.
constexpr double kLowestLight = 0.05;

struct Effort {
  int side;
  int sky_directions;
  int lamp_directions;
  /// The blur radii in texels, which are large enough to hide the steps between the directions.
  int sky_blur;
  int lamp_blur;
};

Effort effort_for(const RenderRequest& request) {
  if (request.settings.quality.uses_lods) return {192, 16, 1, 2, 2};
  // Projecting this many primitives takes about a quarter of a second.
  constexpr uint64_t kPrimitivesProjected = 40'000'000;
  const auto sky = static_cast<int>(
      std::clamp<uint64_t>(kPrimitivesProjected / (request.scene->statistics().primitives() + 1), 8, 96));
  return {512, sky, sky / 4, sky < 48 ? 4 : 2, sky < 48 ? 4 : 2};
}

float mean_channel(const vec3& colour) { return (colour.r + colour.g + colour.b) / 3; }

bool is_stopped(const RasterJob& job) { return is_cancelled(job.interrupt); }

/// Returns a point of a rank-1 lattice on the unit square.
vec2 lattice_point(int index, int count) { return {(index + 0.5) / count, glm::fract(index * 0.6180339887498949)}; }

}  // namespace

bool catches_shadows(const RenderRequest& request) {
  const std::vector<Model>& models = request.scene->models;
  return request.settings.catches_shadows && request.settings.mode->lit && !models.empty() && !models.back().is_prop;
}

void ShadowCatcher::lay_ground(const RenderRequest& request, const Normalisation& space) {
  const DBox bounds = request.scene->bounds();
  up_ = request.settings.up;
  const dvec3 foot = bounds.centre() - up_ * (glm::dot(bounds.size(), glm::abs(up_)) / 2);
  origin_ = (foot - space.centre) / space.scale;
  across_ = perpendicular(up_) * (kGroundRadius * scene_radius(bounds) / space.scale);
  along_ = glm::cross(up_, across_);
  const Camera& camera = request.camera;
  is_seen_from_above_ =
      glm::dot(camera.orthographic ? -camera.forward() : normalize_or(camera.position - foot, -up_), up_) > 1e-6;
}

void ShadowCatcher::project(const RasterJob& job, const dvec3& to_light, float weight, Plane<float>& map) {
  if (is_stopped(job)) return;
  // The light's direction is the depth axis, scaled so that the whole scene lies between the planes.
  const dvec3 deep = to_light * (4 * glm::length(across_) / glm::dot(to_light, up_));
  RasterJob own = job;
  own.to_clip =
      glm::inverse(dmat4(dvec4(across_, 0), dvec4(along_, 0), dvec4(deep, 0), dvec4(origin_ - deep / 2.0, 1)));
  for (Plane<float>& plane : projected_) plane.resize(map.size());
  rasteriser_.draw(own, {.size = map.size(), .linear = &projected_});
  for (int y = 0; y < map.height(); ++y) {
    const float* cover = projected_[3].row(y);
    float* row = map.row(y);
    for (int x = 0; x < map.width(); ++x) row[x] += weight * cover[x];
  }
}

/// Applies a box filter twice along each axis.
void ShadowCatcher::blur(Plane<float>& map, int radius) {
  const int side = map.width();
  const float fraction = 1 / static_cast<float>(2 * radius + 1);
  half_blurred_.resize(map.size());
  for (int round = 0; round < 2; ++round) {
    for (const bool is_across : {true, false}) {
      const Plane<float>& from = is_across ? map : half_blurred_;
      Plane<float>& to = is_across ? half_blurred_ : map;
      to.fill(0);
      for (int y = radius; y < side - radius; ++y) {
        float* row = to.row(y);
        for (int tap = -radius; tap <= radius; ++tap) {
          const float* source = is_across ? from.row(y) + tap : from.row(y + tap);
          for (int x = radius; x < side - radius; ++x) row[x] += fraction * source[x];
        }
      }
    }
  }
}

const Plane<float>& ShadowCatcher::sky_layer(const RenderRequest& request, const RasterJob& job) {
  SkyLayer& sky = skies_[request.settings.quality.uses_lods ? 1 : 0];
  if (sky.scene.lock() == request.scene && sky.cutaway == request.cutaway && sky.up == up_) return sky.hidden;
  const Effort effort = effort_for(request);
  sky.scene.reset();
  sky.hidden.resize(ivec2(effort.side));
  sky.hidden.fill(0);
  for (int i = 0; i < effort.sky_directions; ++i)
    project(job, cosine_direction(up_, lattice_point(i, effort.sky_directions)),
            1 / static_cast<float>(effort.sky_directions), sky.hidden);
  blur(sky.hidden, effort.sky_blur);
  if (!is_stopped(job)) sky.scene = request.scene;
  sky.cutaway = request.cutaway;
  sky.up = up_;
  return sky.hidden;
}

void ShadowCatcher::fade_to_rim() {
  const float half = static_cast<float>(shadow_.width() - 1) / 2;
  for (int y = 0; y < shadow_.height(); ++y) {
    for (int x = 0; x < shadow_.width(); ++x)
      shadow_.at(x, y) *= 1 - glm::smoothstep(kFullFraction, 1.0F, glm::length(vec2(x, y) / half - 1.0F));
  }
}

void ShadowCatcher::update(const RenderRequest& request, std::span<const DrawCall> casters, const Uniforms& uniforms,
                           size_t casting, const CancelFlag* interrupt) {
  lay_ground(request, uniforms.space);
  if (!is_seen_from_above_) return;
  const Sky& sky = uniforms.sky;
  const auto on_ground = [&](const Light& lamp) {
    return mean_channel(lamp.colour) * static_cast<float>(std::max(glm::dot(lamp.position_or_direction, up_), 0.0));
  };
  // Every light is treated as directional, as seen from the centre of the ground.
  lamps_ = uniforms.lights;
  float sky_light = mean_channel(uniforms.sky_ambient.at(up_));
  float all_light = sky_light;
  for (Light& lamp : lamps_) {
    if (lamp.kind == Light::Kind::Point) {
      lamp.colour *= lamp.attenuation(origin_ - lamp.position_or_direction);
      lamp.position_or_direction = normalize_or(lamp.position_or_direction - origin_, up_);
    }
    all_light += on_ground(lamp);
  }
  lamps_.resize(casting);
  if (sky.map && sky.map == request.settings.hdr.map) {
    if (sun_found_in_.lock() != sky.map) sun_ = sun_of(*sky.map);
    sun_found_in_ = sky.map;
    if (sun_.rest)
      lamps_.push_back(
          {.position_or_direction = sky.map_to_world * sun_.direction, .colour = sun_.colour * sky.strength});
    if (sun_.rest) sky_light -= on_ground(lamps_.back());
  }
  all_light = std::max(all_light - std::min(sky_light, 0.0F), 1e-6F);

  const Effort effort = effort_for(request);
  const RasterJob job{.calls = casters, .interrupt = interrupt};
  shadow_.resize(ivec2(effort.side));
  shadow_.fill(0);
  for (const Light& lamp : lamps_) {
    const int count = effort.lamp_directions;
    for (int i = 0; i < count && on_ground(lamp) > 0; ++i) {
      const dvec3 to_light =
          count == 1
              ? lamp.position_or_direction
              : dvec3(cone_direction(lamp.position_or_direction, 1 - std::cos(lamp.softness), lattice_point(i, count)));
      if (glm::dot(to_light, up_) > kLowestLight)
        project(job, to_light, on_ground(lamp) / (all_light * static_cast<float>(count)), shadow_);
    }
  }
  blur(shadow_, effort.lamp_blur);
  const Plane<float>& hidden = sky_layer(request, job);
  const float sky_fraction = std::max(sky_light, 0.0F) / all_light;
  for (int y = 0; y < effort.side; ++y) {
    for (int x = 0; x < effort.side; ++x) shadow_.at(x, y) += sky_fraction * hidden.at(x, y);
  }
  fade_to_rim();
}

std::optional<GroundShadow> ShadowCatcher::seen_in(ivec2 image_size, const dmat4& to_clip) const {
  if (!is_seen_from_above_) return std::nullopt;
  const auto in_image = [&](const dvec3& v, double w) {
    const dvec4 clip = to_clip * dvec4(v, w);
    return dvec3(clip.x, clip.y, clip.w);
  };
  const auto to_pixels = [](const dvec2& size) {
    return dmat3({size.x / 2, 0, 0}, {0, -size.y / 2, 0}, {(size - 1.0) / 2.0, 1});
  };
  const dmat3 from_ground =
      to_pixels(image_size) * dmat3(in_image(across_, 0), in_image(along_, 0), in_image(origin_, 1));
  return GroundShadow{shadow_.view(), to_pixels(shadow_.size()) * glm::inverse(from_ground)};
}

}  // namespace durer
