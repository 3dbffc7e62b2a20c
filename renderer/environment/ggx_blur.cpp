#include "renderer/environment/ggx_blur.h"

#include <span>

#include "renderer/core/sampling.h"
#include "renderer/environment/octahedral.h"

namespace durer {
namespace {

/// The finest cells are under a degree wide, which is half the width of the narrowest lobe in use.
constexpr int kFinestSide = 256;
/// Texels share their list of cells in squares of this side.
constexpr int kBlockSide = 4;
/// A cell is treated as a point once it is smaller than this fraction of the lobe's width, or of its distance from the
/// lobe.
constexpr float kOpening = 0.6F;

/// Larger cells are always opened, as the cosine changes too much over them.
constexpr float kWidestCell = 0.8F * kOpening;
/// The angle at which the lobe falls to half of its peak, divided by alpha.
constexpr float kLobeWidth = 1.3F;

/// Returns the approximate width of a cell of an octahedral map, in radians.
float cell_width(int side) { return 3.6F / static_cast<float>(side); }

/// A block of texels, as arrays that the compiler vectorises over.
struct BlurBlock {
  static constexpr int kTexels = kBlockSide * kBlockSide;
  using Values = std::array<float, kTexels>;

  /// Returns D(h) n.l up to a constant factor, where h is the half vector of a texel's direction and `toward`.
  [[nodiscard]] Values weights(const vec3& toward, float alpha_squared) const {
    Values result;
    for (int i = 0; i < kTexels; ++i) {
      const float x = directions[0][i] - toward.x;
      const float y = directions[1][i] - toward.y;
      const float z = directions[2][i] - toward.z;
      const float sine_squared = (x * x + y * y + z * z) * 0.25F;
      const float root = sine_squared + (1 - sine_squared) * alpha_squared;
      const float cosine = 1 - 2 * sine_squared;
      result[i] = (cosine + std::abs(cosine)) / (root * root);
    }
    return result;
  }

  std::array<Values, 3> directions;
  std::array<Values, 4> sums{};
};

}  // namespace

GgxBlur::GgxBlur(const Plane<vec3>& radiance) {
  // A small image's pixels are split, so that every cell gets some.
  const ivec2 size = radiance.size() * ((ivec2(3, 2) * kFinestSide - 1) / radiance.size() + 1);
  const ivec2 parts = size / radiance.size();
  std::vector<vec2> around;
  for (int x = 0; x < size.x; ++x) {
    const vec3 turned = direction_at(0, (static_cast<float>(x) + 0.5F) / static_cast<float>(size.x));
    around.emplace_back(-turned.y, turned.x);
  }
  Plane<Cell>& finest = levels_.emplace_back(ivec2(kFinestSide), Cell{});
  for (int y = 0; y < size.y; ++y) {
    const float angle = kPiF * (static_cast<float>(y) + 0.5F) / static_cast<float>(size.y);
    const float ring = std::sin(angle);
    const float height = std::cos(angle);
    for (int x = 0; x < size.x; ++x) {
      const vec3 direction(around[x].x * ring, height, around[x].y * ring);
      const ivec2 at = glm::min(ivec2(octahedral_place(direction) * float{kFinestSide}), kFinestSide - 1);
      const vec3 flux = radiance.at(x / parts.x, y / parts.y) * ring;
      Cell& cell = finest.at(at.x, at.y);
      cell = {cell.flux + flux, cell.solid_angle + ring, cell.middle + direction * ring,
              cell.brightest_toward + direction * brightest(flux)};
    }
  }
  for (int side = kFinestSide / 2; side >= 1; side /= 2) {
    Plane<Cell> coarser(ivec2(side), Cell{});
    for (int y = 0; y < 2 * side; ++y) {
      for (int x = 0; x < 2 * side; ++x) {
        const Cell& child = levels_.back().at(x, y);
        Cell& cell = coarser.at(x / 2, y / 2);
        cell = {cell.flux + child.flux, cell.solid_angle + child.solid_angle, cell.middle + child.middle,
                cell.brightest_toward + child.brightest_toward};
      }
    }
    levels_.push_back(std::move(coarser));
  }
  for (Plane<Cell>& level : levels_) {
    for (int y = 0; y < level.height(); ++y) {
      for (Cell& cell : std::span(level.row(y), level.width())) {
        cell.middle /= glm::length(cell.middle) + 1e-30F;
        const float length = glm::length(cell.brightest_toward);
        cell.brightest_toward = length > 1e-15F && length < 1e18F ? cell.brightest_toward / length : cell.middle;
      }
    }
  }
}

template <class Visit>
void GgxBlur::for_each_cell_near(const vec3& direction, float spread, float lobe_width, int level, ivec2 at,
                                 const Visit& visit) const {
  const Cell& cell = levels_[level].at(at.x, at.y);
  if (cell.solid_angle == 0) return;
  const float width = cell_width(levels_[level].width());
  const float distance = glm::distance(cell.middle, direction) - spread;
  if (level == 0 || width < std::min(kOpening * std::max(lobe_width, distance - width / 2), kWidestCell))
    return visit(cell);
  for (int child = 0; child < 4; ++child)
    for_each_cell_near(direction, spread, lobe_width, level - 1, 2 * at + ivec2(child & 1, child >> 1), visit);
}

Plane<vec3> GgxBlur::blurred(float roughness, int side, ThreadPool& pool) const {
  const float alpha = roughness * roughness;
  const int blocks = side / kBlockSide;
  Plane<vec3> result{ivec2(side)};
  pool.for_ranges(static_cast<size_t>(blocks) * blocks, kBlockSide, [&](size_t begin, size_t end) {
    for (size_t index = begin; index < end; ++index) {
      const ivec2 first = ivec2(index % blocks, index / blocks) * kBlockSide;
      const auto direction_of = [&](const vec2& offset) {
        return glm::normalize(octahedral_direction((vec2(first) + offset) / static_cast<float>(side)));
      };
      BlurBlock block;
      for (int i = 0; i < BlurBlock::kTexels; ++i) {
        const vec3 direction = direction_of(vec2(ivec2(i % kBlockSide, i / kBlockSide)) + 0.5F);
        for (int axis = 0; axis < 3; ++axis) block.directions[axis][i] = direction[axis];
      }
      const auto add = [&](const Cell& cell) {
        const BlurBlock::Values of_light = block.weights(cell.brightest_toward, alpha * alpha);
        const BlurBlock::Values of_area = block.weights(cell.middle, alpha * alpha);
        const vec4 sums(cell.flux, cell.solid_angle);
        for (int c = 0; c < 4; ++c) {
          for (int i = 0; i < BlurBlock::kTexels; ++i) block.sums[c][i] += (c < 3 ? of_light : of_area)[i] * sums[c];
        }
      };
      for_each_cell_near(direction_of(vec2(kBlockSide / 2.0F)), cell_width(side) * kBlockSide / 2, kLobeWidth * alpha,
                         static_cast<int>(levels_.size()) - 1, ivec2(0), add);
      for (int i = 0; i < BlurBlock::kTexels; ++i)
        result.at(first.x + i % kBlockSide, first.y + i / kBlockSide) =
            vec3(block.sums[0][i], block.sums[1][i], block.sums[2][i]) / block.sums[3][i];
    }
  });
  return result;
}

}  // namespace durer
