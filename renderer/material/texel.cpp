#include "renderer/material/texel.h"

#include <algorithm>

namespace durer {

namespace {

/// Wraps a coordinate, and returns it in texels from the centre of the first texel.
float wrapped(float unit, float size, Wrap wrap) {
  if (wrap == Wrap::Repeat) return glm::fract(unit - 0.5F / size) * size;
  const float folded = wrap == Wrap::Mirror ? 1 - std::abs(2 * glm::fract(unit / 2) - 1) : unit;
  return glm::clamp(folded * size - 0.5F, 0.0F, size - 1);
}

}  // namespace

vec4 read_texture(const Texture& texture, int level, const vec2& uv, const TextureSampler& sampler) {
  const View<const Rgba> image = texture.level(level);
  const vec2 size = image.size();
  const vec2 placed(wrapped(uv.x, size.x, sampler.wrap[0]), wrapped(1 - uv.y, size.y, sampler.wrap[1]));
  const vec2 at = glm::any(glm::isnan(placed)) ? vec2(0) : placed;
  const ivec2 first = glm::min(ivec2(at), image.size() - 1);
  const vec2 fraction = sampler.magnifies_nearest && level == 0 ? glm::round(at - vec2(first)) : at - vec2(first);
  const auto row = [&](int y) {
    return glm::mix(unpack_rgba(image.at(first.x, y)), unpack_rgba(image.at(first.x + 1, y)), fraction.x);
  };
  return glm::mix(row(first.y), row(first.y + 1), fraction.y);
}

vec4 read_map(const TextureMap& map, const vec2& uv, float uv_area) {
  const vec2 texels = map.texture->size();
  const float covered = uv_area * texels.x * texels.y * std::abs(glm::determinant(glm::mat2(map.transform)));
  const int level = covered >= 4 ? std::min(std::ilogb(covered) / 2, map.texture->levels() - 1) : 0;
  const vec4 texel = read_texture(*map.texture, level, map.transform * vec3(uv, 1), map.sampler);
  return {glm::clamp(map.base + map.gain * vec3(texel), 0.0F, 1.0F), texel.a};
}

vec3 linear_of(const vec3& srgb) {
  static const auto kTable = [] {
    std::array<float, 257> table{};
    for (size_t i = 0; i < table.size(); ++i) table[i] = srgb_to_linear(static_cast<float>(i) / 255);
    return table;
  }();
  vec3 linear;
  for (int c = 0; c < 3; ++c) {
    const float at = srgb[c] * 255;
    const auto below = static_cast<size_t>(at);
    linear[c] = glm::mix(kTable[below], kTable[below + 1], at - static_cast<float>(below));
  }
  return linear;
}

}  // namespace durer
