#include "renderer/environment/prefiltered_map.h"

#include <span>

#include "renderer/environment/environment_map.h"
#include "renderer/environment/ggx_blur.h"
#include "renderer/environment/octahedral.h"

namespace durer {
namespace {

/// The levels that are computed, each at a size where its lobe is one or two texels wide. The levels between them are
/// interpolated.
struct Anchor {
  int level;
  int side;
};
constexpr std::array kAnchors{Anchor{0, 512}, Anchor{4, 128}, Anchor{6, 64},  Anchor{8, 64},  Anchor{11, 32},
                              Anchor{14, 32}, Anchor{18, 32}, Anchor{22, 32}, Anchor{27, 32}, Anchor{32, 32}};

/// Filters bilinearly. `texel` must accept coordinates that lie just outside the map.
template <class Texel>
auto bilinear_at(const vec2& place, int side, const Texel& texel) {
  const vec2 at = place * static_cast<float>(side) + 0.5F;
  const ivec2 first = ivec2(at) - 1;
  const vec2 fraction = at - vec2(first + 1);
  const auto row = [&](int y) { return glm::mix(texel(ivec2(first.x, y)), texel(ivec2(first.x + 1, y)), fraction.x); };
  return glm::mix(row(first.y), row(first.y + 1), fraction.y);
}

/// Samples `map` at a texel of another map whose size is `side`.
vec3 resampled(const Plane<vec3>& map, ivec2 texel, int side) {
  if (map.width() == side) return map.at(texel.x, texel.y);
  return bilinear_at((vec2(texel) + 0.5F) / static_cast<float>(side), map.width(), [&](ivec2 own) {
    own = octahedral_neighbour(own, map.width());
    return map.at(own.x, own.y);
  });
}

Rgba encoded(const vec3& radiance) {
  constexpr float kStepsPerStop = 255 / PrefilteredMap::kStops;
  static const auto kInverseScales = [] {
    std::array<float, 256> table{};
    for (size_t i = 0; i < table.size(); ++i)
      table[i] = 255 * std::exp2(-PrefilteredMap::kMinStop - static_cast<float>(i) / kStepsPerStop);
    return table;
  }();
  // A float's bits approximate its logarithm, and are too low by at most 0.086.
  const float stop = static_cast<float>(glm::floatBitsToInt(brightest(radiance))) * 0x1p-23F - 127 + 0.086F;
  const auto step =
      static_cast<uint32_t>(std::clamp((stop - PrefilteredMap::kMinStop) * kStepsPerStop + 1, 0.0F, 255.0F));
  const glm::uvec3 bytes(glm::clamp(radiance * kInverseScales[step] + 0.5F, 0.0F, 255.0F));
  return pack_rgba(bytes.r, bytes.g, bytes.b, step);
}

Plane<vec3> sharp_map(const EnvironmentMap& source, int side, ThreadPool& pool) {
  Plane<vec3> map{ivec2(side)};
  for_each_row(pool, side, [&](int y) {
    for (int x = 0; x < side; ++x)
      map.at(x, y) =
          source.sharp_radiance(glm::normalize(octahedral_direction((vec2(x, y) + 0.5F) / static_cast<float>(side))));
  });
  return map;
}

}  // namespace

PrefilteredMap::PrefilteredMap(const EnvironmentMap& source, ThreadPool& pool) {
  const GgxBlur blur(source.cells());
  std::vector<Plane<vec3>> anchors;
  anchors.push_back(sharp_map(source, std::clamp(source.cells().height(), kAnchors[1].side, kAnchors[0].side), pool));
  for (const Anchor& anchor : std::span(kAnchors).subspan(1))
    anchors.push_back(blur.blurred(static_cast<float>(anchor.level) / (kLevels - 1), anchor.side, pool));

  for (int level = 0, above = 1; level < kLevels; ++level) {
    if (level == 1) {  // This level's lobe is narrower than a texel.
      levels_[1] = levels_[0];
      continue;
    }
    above += level > kAnchors[above].level ? 1 : 0;
    const Plane<vec3>& sharper = anchors[above - 1];
    const Plane<vec3>& softer = anchors[above];
    const auto alpha = [](int index) { return static_cast<float>(index * index); };
    const float fraction = (alpha(level) - alpha(kAnchors[above - 1].level)) /
                           (alpha(kAnchors[above].level) - alpha(kAnchors[above - 1].level));
    const int side =
        level == 0 ? sharper.width() : std::min(sharper.width(), fraction == 1 ? softer.width() : 2 * softer.width());
    const size_t start = texels_.size();
    levels_[level] = static_cast<int32_t>(start) << kSideBits | side;
    texels_.resize(start + static_cast<size_t>(side + 2) * (side + 2));
    for_each_row(pool, side + 2, [&](int y) {
      for (int x = 0; x < side + 2; ++x) {
        const ivec2 texel = octahedral_neighbour(ivec2(x, y) - 1, side);
        const vec3 own = resampled(sharper, texel, side);
        texels_[start + static_cast<size_t>(y) * (side + 2) + x] =
            encoded(fraction == 0 ? own : glm::mix(own, resampled(softer, texel, side), fraction));
      }
    });
  }
}

vec3 PrefilteredMap::radiance(const vec3& direction, float roughness) const {
  const vec2 place = octahedral_place(direction);
  const auto radiance_in = [&](int32_t level) {
    const int side = level & ((1 << kSideBits) - 1);
    const vec4 value = bilinear_at(glm::any(glm::isnan(place)) ? vec2(0) : place, side, [&](ivec2 texel) {
      return unpack_rgba(texels_[(level >> kSideBits) + (texel.y + 1) * (side + 2) + texel.x + 1]);
    });
    return vec3(value) * std::exp2(kMinStop + kStops * value.a);
  };
  const float index = (roughness > 0 ? std::min(roughness, 1.0F) : 0) * (kLevels - 1);
  const int lower = std::min(static_cast<int>(index), kLevels - 2);
  return glm::mix(radiance_in(levels_[lower]), radiance_in(levels_[lower + 1]), index - static_cast<float>(lower));
}

}  // namespace durer
