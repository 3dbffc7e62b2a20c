#include "renderer/environment/sky.h"

namespace durer {

vec3 AmbientTerm::at(const vec3& normal) const {
  const vec3& n = normal;
  const std::array<float, 9> terms{1, n.y, n.z, n.x, n.x * n.y, n.y * n.z, n.z * n.z, n.x * n.z, n.x * n.x - n.y * n.y};
  vec3 sum(0);
  for (size_t i = 0; i < terms.size(); ++i) sum += factors[i] * terms[i];
  return glm::max(sum, 0.0F);
}

vec3 Sky::radiance(const vec3& direction) const {
  if (map) return map->radiance(direction * map_to_world) * strength;
  return glm::max(mean_radiance() + slope_of(gradient) * glm::dot(direction, up), 0.0F);
}

vec3 Sky::sharp_radiance(const vec3& direction) const {
  return map ? map->sharp_radiance(direction * map_to_world) * strength : radiance(direction);
}

vec3 Sky::blurred_radiance(const vec3& direction, float roughness) const {
  if (prefiltered != nullptr) return prefiltered->radiance(direction * map_to_world, roughness) * strength;
  return radiance(map ? direction : direction * (1 - kSlopeLostToRoughness * roughness));
}

vec3 Sky::mean_radiance() const {
  if (!map) return (gradient.sky + gradient.ground) / 2.0F;
  const ColourHarmonics& light = map->harmonics();
  return vec3(light[0][0], light[1][0], light[2][0]) * kConstantHarmonic * strength;
}

Sky::Sample Sky::sample(const vec2& u) const {
  if (!map) return {uniform_direction(u), radiance(uniform_direction(u)), 1 / (4 * kPiF)};
  const Sample local = map->sample(u);
  return {map_to_world * local.direction, local.radiance * strength, local.density};
}

Sky::Sample Sky::sample_peaks(const vec2& u) const {
  if (!map) return {up, vec3(0), 0};
  const Sample local = map->sample_peaks(u);
  return {map_to_world * local.direction, local.radiance * strength, local.density};
}

Sky::Sample Sky::toward(const vec3& direction) const {
  if (!map) return {direction, radiance(direction), 0};
  const vec3 light = map->radiance(direction * map_to_world);
  return {direction, light * strength, map->peak_density(light)};
}

ColourHarmonics Sky::harmonics() const {
  ColourHarmonics light{};
  if (map) {
    const HarmonicRotation turned(map_to_world);
    for (size_t c = 0; c < 3; ++c) add_scaled(light[c], turned(map->harmonics()[c]), strength);
    return light;
  }
  const Harmonics overhead = harmonics_at(up);
  for (int c = 0; c < 3; ++c) {
    light[c][0] = mean_radiance()[c] / kConstantHarmonic;
    for (size_t i = 1; i < 4; ++i) light[c][i] = slope_of(gradient)[c] * overhead[i] * (4 * kPiF / 3);
  }
  return light;
}

AmbientTerm Sky::ambient_term() const {
  const ColourHarmonics light = harmonics();
  const auto shown = [&](float x, float y, float z) {
    const Harmonics lobe = cosine_lobe(glm::normalize(vec3(x, y, z)));
    return vec3(dot(light[0], lobe), dot(light[1], lobe), dot(light[2], lobe));
  };
  // The polynomial is read off from its values along the axes and the diagonals between them.
  const auto odd = [&](float x, float y, float z) { return (shown(x, y, z) - shown(-x, -y, -z)) / 2.0F; };
  const auto even = [&](float x, float y, float z) { return (shown(x, y, z) + shown(-x, -y, -z)) / 2.0F; };
  const vec3 constant = (even(1, 0, 0) + even(0, 1, 0)) / 2.0F;
  return {{constant, odd(0, 1, 0), odd(0, 0, 1), odd(1, 0, 0), even(1, 1, 0) - even(1, -1, 0),
           even(0, 1, 1) - even(0, 1, -1), even(0, 0, 1) - constant, even(1, 0, 1) - even(1, 0, -1),
           even(1, 0, 0) - constant}};
}

}  // namespace durer
