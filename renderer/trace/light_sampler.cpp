#include "renderer/trace/light_sampler.h"

namespace durer {
namespace {

/// This density per steradian is a hundred times that of a uniform sky. Anything brighter is a sun, which refracted
/// paths would rarely hit, so glass treats it like a punctual light.
constexpr float kSunDensity = 8;

/// Returns the solid angle of a directional light, divided by 2 pi.
float cone_depth_of(const Light& lamp) { return std::max(lamp.softness * lamp.softness / 2, 1e-6F); }

}  // namespace

LightSampler::LightSampler(const RayScene& scene, std::vector<Light> lamps, Sky sky, Glass glass, Glass glass_for_areas)
    : scene_(scene), lamps_(std::move(lamps)), sky_(std::move(sky)), glass_(glass), glass_for_areas_(glass_for_areas) {}

// A diffuse surface facing a light shows the light's colour, so its irradiance is pi times that.
LightSampler::Arrival LightSampler::from_lamp(const Light& lamp, const vec3& position,
                                              const std::optional<vec2>& u) const {
  const vec3 place(lamp.position_or_direction);
  if (lamp.kind == Light::Kind::Directional)
    return {u ? cone_direction(place, cone_depth_of(lamp), *u) : place, kInfinity, lamp.colour * kPiF};
  const float radius = lamp.softness * scene_.surfaces().radius() / 2;
  const vec3 offset = place + (u ? uniform_direction(*u) * radius : vec3(0)) - position;
  return {normalize_or(offset, vec3(0, 1, 0)), glm::length(offset),
          lamp.colour * (kPiF * lamp.attenuation(position - place))};
}

SurfacePoint LightSampler::point_on_emitters(vec2 u) const {
  const TriangleId triangle = scene_.emitters()[scene_.emitter_weights().pick(u.x)];
  const float along = std::sqrt(u.x);
  const vec2 weights(along * (1 - u.y), along * u.y);
  SurfacePoint point = scene_.surfaces().point_at(triangle, weights, 0);
  if (scene_.surfaces().is_cut_away(triangle, weights)) point.emission = vec3(0);
  return point;
}

/// Returns the sampling density per unit area.
float LightSampler::density_on_emitter(const SurfacePoint& point) const {
  return static_cast<float>(brightest(point.material->emission) / scene_.emitter_weights().total());
}

LightSampler::Arrival LightSampler::from_emitters(const vec3& position, const vec2& u) const {
  const SurfacePoint source = point_on_emitters(u);
  const float distance = glm::distance(source.position, position);
  const vec3 direction = (source.position - position) / distance;
  const float cosine = std::abs(glm::dot(direction, source.face_normal));
  if (!(distance > 1e-9F && cosine > 1e-6F)) return {};
  const float density = density_on_emitter(source) * distance * distance / cosine;
  // The ray starts a little off its surface, and must still end short of the emitter's plane.
  return {direction, distance - 0x1p-16F / cosine, source.emission * source.opacity / density, density};
}

vec3 LightSampler::reflected(const SurfacePoint& point, const Bsdf& bsdf, const Arrival& arrival, Glass glass) const {
  const Bsdf::Response response = bsdf.evaluate(arrival.direction);
  const vec3 light = response.value * arrival.light;
  if (!(brightest(light) > 0)) return vec3(0);
  // If only the shading normal faces the light, the ray is mirrored above the face. Otherwise a coarse curved mesh
  // would show a stepped shadow terminator.
  const TraceRay ray = point.ray_toward(above(point.face_normal, arrival.direction), arrival.distance);
  return light * scene_.transmittance(ray, glass) *
         (arrival.density > 0 ? mis_weight(arrival.density, response.density) : 1);
}

/// Samples one light in proportion to its unoccluded contribution.
vec3 LightSampler::from_one_lamp(const SurfacePoint& point, const Bsdf& bsdf, vec2 u) const {
  std::array<float, kMaxLights + kMaxFileLights> weights;  // NOLINT(cppcoreguidelines-pro-type-member-init): set next
  float total = 0;
  for (size_t i = 0; i < lamps_.size(); ++i) {
    const Arrival middle = from_lamp(lamps_[i], point.position, std::nullopt);
    const bool is_far = lamps_[i].kind == Light::Kind::Directional;
    const float facing = glm::dot(bsdf.normal(), middle.direction) + (is_far ? lamps_[i].softness : 0.05F);
    total += weights[i] = brightest(middle.light) * std::max(facing, 0.0F);
  }
  float start = 0;
  for (size_t i = 0; i < lamps_.size() && total > 0; ++i) {
    const float chance = weights[i] / total;
    if (u.x < start + chance) {
      const Arrival arrival = from_lamp(lamps_[i], point.position, vec2(reused(u.x, start, chance), u.y));
      return reflected(point, bsdf, arrival, glass_) / chance;
    }
    start += chance;
  }
  return vec3(0);
}

vec3 LightSampler::direct(const SurfacePoint& point, const Bsdf& bsdf, Sampler& sampler) const {
  vec3 sum(0);
  if (!bsdf.is_rough()) return sum;
  if (!lamps_.empty()) sum += from_one_lamp(point, bsdf, sampler.pair());
  if (has_emitters()) sum += reflected(point, bsdf, from_emitters(point.position, sampler.pair()), glass_for_areas_);
  // A uniform sky is sampled best by the BSDF.
  if (const Sky::Sample sample = sky_.map ? sky_.sample_peaks(sampler.pair()) : Sky::Sample{}; sample.density > 0) {
    const Arrival arrival{sample.direction, kInfinity, sample.radiance / sample.density, sample.density};
    sum += reflected(point, bsdf, arrival, sample.density > kSunDensity ? glass_ : glass_for_areas_);
  }
  return sum;
}

vec3 LightSampler::from_sky(const SurfacePoint& point, const Bsdf& bsdf, const vec3& direction, float density) const {
  const Bsdf::Response response = bsdf.evaluate(direction);
  if (!(brightest(response.value) > 0 && response.density > 0)) return vec3(0);
  const vec3 fraction = scene_.transmittance(point.ray_toward(above(point.face_normal, direction)), glass_for_areas_);
  if (fraction == vec3(0)) return fraction;
  return response.value * fraction * met_by(point.position, direction, response.density, nullptr) *
         (mis_weight(density, response.density) / density);
}

vec3 LightSampler::direct_and_hard(const SurfacePoint& point, const Bsdf& bsdf, Sampler& sampler) const {
  vec3 sum(0);
  for (const Light& lamp : lamps_) sum += reflected(point, bsdf, from_lamp(lamp, point.position, std::nullopt), glass_);
  if (!has_emitters()) return sum;
  Arrival arrival = from_emitters(point.position, sampler.pair());
  // No sample may represent more than the whole sphere, which removes the fireflies next to an emitter.
  arrival.light *= std::min(1.0F, arrival.density * 4 * kPiF);
  arrival.density = 0;
  return sum + reflected(point, bsdf, arrival, glass_);
}

vec3 LightSampler::met_by(const vec3& start, const vec3& direction, float density, const SurfacePoint* end) const {
  if (end == nullptr) {
    const Sky::Sample sky = sky_.toward(direction);
    return sky.radiance * mis_weight(density, sky.density);
  }
  if (end->emission == vec3(0)) return vec3(0);
  const vec3 offset = end->position - start;
  const float cosine = std::max(std::abs(glm::dot(direction, end->face_normal)), 1e-6F);
  return end->emission * end->opacity *
         mis_weight(density, density_on_emitter(*end) * glm::dot(offset, offset) / cosine);
}

vec3 LightSampler::met_by(const Path& path) const {
  const vec3& direction = path.ray.direction;
  if (path.density > 0) return met_by(path.bounced_at, direction, path.density, path.hit ? &path.point : nullptr);
  if (path.hit) return path.point.emission * path.point.opacity;
  const bool is_sampled =
      path.has_refracted && glass_ != glass_for_areas_ && sky_.toward(direction).density > kSunDensity;
  if (!path.is_sharp) return is_sampled ? vec3(0) : sky_.radiance(direction);
  if (path.bounces == 0) return vec3(0);  // The background is composited there instead.
  // Punctual lights are visible in mirrors and glass, but never directly.
  vec3 light = sky_.sharp_radiance(direction);
  for (const Light& lamp : lamps_) {
    const float depth = cone_depth_of(lamp);
    if (lamp.kind == Light::Kind::Directional && 1 - glm::dot(direction, vec3(lamp.position_or_direction)) < depth)
      light += lamp.colour / (2 * std::max(depth, 0.01F));
  }
  return light;
}

EmittedPhoton LightSampler::emit(const Ball& target, Sampler& sampler) const {
  const float disc = kPiF * target.radius * target.radius;
  Distribution sources;
  for (const Light& lamp : lamps_) sources.add(brightest(lamp.colour) * kPiF * disc);
  sources.add(brightest(sky_.mean_radiance()) * 4 * kPiF * disc);
  sources.add(scene_.emitter_weights().total() * 2 * kPi *
              std::min(1.0F, 2 * disc / (kPiF * scene_.surfaces().radius() * scene_.surfaces().radius())));
  if (sources.total() <= 0) return {};
  vec2 u = sampler.pair();
  const vec2 v = sampler.pair();
  const size_t source = sources.pick(u.x);
  const auto per_chance = static_cast<float>(1 / sources.chance_of(source));

  // Emits from infinitely far away, through the target's disc.
  const auto parallel = [&](const vec3& toward_source, const vec3& irradiance) {
    const vec3 on_disc = basis_about(toward_source) * vec3(vec2(direction_at(std::sqrt(1 - u.x), u.y)), 0);
    const vec3 origin = target.centre + on_disc * target.radius + toward_source * (2.1F * scene_.surfaces().radius());
    return EmittedPhoton{{origin, -toward_source}, irradiance * disc * per_chance};
  };
  // Aims from a point, and returns the direction and the solid angle that it was sampled from.
  const auto aimed = [&](const vec3& origin, const vec2& w) {
    const vec3 offset = target.centre - origin;
    const float sine_squared = target.radius * target.radius / glm::dot(offset, offset);
    const float depth = sine_squared < 1 ? sine_squared / (1 + std::sqrt(1 - sine_squared)) : 2;
    return std::pair(cone_direction(normalize_or(offset, vec3(0, 0, 1)), depth, w), 2 * kPiF * depth);
  };

  if (source == lamps_.size()) {
    const Sky::Sample sample = sky_.sample(v);
    return parallel(sample.direction, sample.radiance / sample.density);
  }
  if (source > lamps_.size()) {
    const SurfacePoint point = point_on_emitters(v);
    const auto [direction, solid_angle] = aimed(point.position, u);
    const float cosine = std::abs(glm::dot(direction, point.face_normal));
    return {point.ray_toward(direction),
            point.emission * point.opacity * (cosine * solid_angle * per_chance / density_on_emitter(point))};
  }
  const Light& lamp = lamps_[source];
  const Arrival arrival = from_lamp(lamp, vec3(0), v);
  if (lamp.kind == Light::Kind::Directional) return parallel(arrival.direction, arrival.light);
  const vec3 origin = arrival.direction * arrival.distance;
  const auto [direction, solid_angle] = aimed(origin, u);
  // The attenuation at a short step gives the spot cone, and the range if that is short. The photons themselves provide
  // the inverse-square falloff.
  constexpr float kStep = 0.1F;
  const float fraction = lamp.falls_off ? lamp.attenuation(direction * kStep) * kStep * kStep : 1;
  return {{origin, direction}, lamp.colour * (kPiF * fraction * solid_angle * per_chance), !lamp.falls_off};
}

}  // namespace durer
