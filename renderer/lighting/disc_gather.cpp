#include "renderer/lighting/disc_gather.h"

#include "renderer/core/long_loop.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/lighting/disc_gather.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/gather-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// A merged disc is replaced by its children within this many of its widths. The first pass and the bounces need only
/// rough sums. The later passes produce the visible shadows, and use the finer threshold.
constexpr float kCoarseOpening = 0.9F;
constexpr float kFineOpening = 1.45F;

/// One disc as a vector of receivers sees it.
struct SeenDisc {
  size_t index;
  Floats form_factor;
  Floats3 direction;
  /// The lanes for which side 0 of the disc is the far side.
  Mask from_behind;
};

/// `offset` points from the receivers to the disc, and `rise` is its component along their normals.
HWY_INLINE SeenDisc seen_disc(const Disc& disc, size_t index, const Floats3& offset, Floats rise, Floats fading) {
  const Floats distance_squared = dot(offset, offset);
  const Floats height = dot(offset, splat(disc.normal));
  // The form factor is A cos cos / (pi r^2). A disc that nearly touches a receiver would be seen edge-on and let a wall
  // leak light, so a receiver's distance to the disc's plane is clamped to the width of the disc's leaves. This
  // replaces the usual "+ A" in the denominator, which would leave a tiled wall about 10% transparent.
  const Floats kept_height = Max(Abs(height), splat(1.1F * disc.grain + 1e-9F));
  const Floats kept_squared =
      MulAdd(kept_height, kept_height, Max(NegMulAdd(height, height, distance_squared), splat(0.0F)));
  const Floats per_distance = rough_inverse_sqrt(kept_squared);
  const Floats cosines = kept_height * per_distance * ZeroIfNegative(rise) * per_distance;
  const Floats area = splat(disc.area) * ZeroIfNegative(NegMulAdd(distance_squared, fading, splat(1.0F)));
  return {index, Min(area * cosines * (per_distance * per_distance) * splat(static_cast<float>(1 / kPi)), splat(0.5F)),
          offset * per_distance, height > splat(0.0F)};
}

/// A block's receivers take this many vectors.
constexpr size_t kVectorsInBlock = Lattice::kNodesPerBlock / kLanes;

/// Calls visit(vector, disc). A merged disc stands in for its children from `opening` times its width away. That is
/// decided for the whole block, so that narrow vectors give no coarser a result than wide ones.
template <class Visit>
HWY_INLINE void for_each_seen_disc(const DiscGather& gather, size_t first_leaf, size_t side, float opening,
                                   const Visit& visit) {
  const Disc* discs = gather.tree.discs.data();
  std::array<Floats3, kVectorsInBlock> positions;
  std::array<Floats3, kVectorsInBlock> normals;
  for (size_t v = 0; v < kVectorsInBlock; ++v) {
    const Disc* receivers = discs + first_leaf + v * kLanes;
    const auto of_receivers = [&](vec3 Disc::*member) HWY_ATTR {
      return gather_quads([&](int lane) HWY_ATTR { return load_quad(&(receivers[lane].*member)); }).xyz();
    };
    positions[v] = of_receivers(&Disc::centre);
    normals[v] = of_receivers(&Disc::normal) * splat(side == 0 ? 1.0F : -1.0F);
  }
  const float reach = std::min(gather.reach, 1e9F);
  const Floats fading = splat(1 / (reach * reach));
  const auto is_near = [&](const Disc& disc) HWY_ATTR {
    const Floats limit = splat(opening * disc.width * (opening * disc.width));
    for (size_t v = 0; v < kVectorsInBlock; ++v) {
      const Floats3 offset = splat(disc.centre) - positions[v];
      if (!none(And(Lt(dot(offset, offset), limit), Gt(dot(offset, normals[v]), splat(-disc.radius))))) return true;
    }
    return false;
  };

  std::array<std::pair<uint32_t, uint32_t>, 64> stack;
  size_t top = 0;
  for (const uint32_t root : gather.tree.roots) stack[top++] = {root, 1};
  while (top > 0) {
    const auto [first, count] = stack[--top];
    for (size_t index = first; index < first + count; ++index) {
      const Disc& disc = discs[index];
      if (disc.child_count > 0 && is_near(disc)) {
        stack[top++] = {disc.first_child, disc.child_count};
        continue;
      }
      for (size_t v = 0; v < kVectorsInBlock; ++v) {
        const Floats3 offset = splat(disc.centre) - positions[v];
        const Floats rise = dot(offset, normals[v]);
        if (!none(rise > splat(0.0F))) visit(v, seen_disc(disc, index, offset, rise, fading));
      }
    }
  }
}

}  // namespace

void gather_shadows(const DiscGather& gather, const Openness* openness, size_t first_leaf, vec4* result) {
  for (size_t side = 0; side < 2; ++side) {
    std::array<Floats, kVectorsInBlock> covered;
    std::array<Floats3, kVectorsInBlock> toward;
    covered.fill(splat(0.0F));
    toward.fill(splat(vec3(0)));
    for_each_seen_disc(gather, first_leaf, side, openness == nullptr ? kCoarseOpening : kFineOpening,
                       [&](size_t v, const SeenDisc& seen) HWY_ATTR {
                         const auto open = [&](size_t far_side) HWY_ATTR {
                           const Openness& own = openness[2 * seen.index + far_side];
                           return splat(own.fraction) + dot(splat(own.slope), seen.direction);
                         };
                         const Floats fraction =
                             openness == nullptr
                                 ? seen.form_factor
                                 : seen.form_factor * saturate(select(seen.from_behind, open(0), open(1)));
                         covered[v] = covered[v] + fraction;
                         toward[v] = mul_add(seen.direction, fraction, toward[v]);
                       });
    for (size_t v = 0; v < kVectorsInBlock; ++v) {
      std::array<vec4, kLanes> lanes;
      store_records({toward[v].x, toward[v].y, toward[v].z, covered[v]}, lanes.data());
      for (size_t lane = 0; lane < lanes.size(); ++lane)
        result[2 * (first_leaf + v * kLanes + lane) + side] = lanes[lane];
    }
  }
}

void gather_light(const DiscGather& gather, const DiscLight* given_off, size_t first_leaf, size_t side,
                  DiscLight* result) {
  std::array<std::array<Floats, DiscLight().size()>, kVectorsInBlock> sums;
  for (auto& own : sums) own.fill(splat(0.0F));
  for_each_seen_disc(gather, first_leaf, side, kCoarseOpening, [&](size_t v, const SeenDisc& seen) HWY_ATTR {
    const auto add = [&](size_t near_side, Mask lanes) HWY_ATTR {
      if (none(lanes)) return;
      const Floats factor = IfThenElseZero(lanes, seen.form_factor);
      const DiscLight& light = given_off[2 * seen.index + near_side];
      for (size_t i = 0; i < light.size(); ++i) sums[v][i] = MulAdd(splat(light[i]), factor, sums[v][i]);
    };
    add(1, seen.from_behind);
    add(0, Not(seen.from_behind));
  });
  for (size_t v = 0; v < kVectorsInBlock; ++v) {
    for (size_t i = 0; i < sums[v].size(); ++i) {
      const Spilled<float> lanes(sums[v][i]);
      for (int lane = 0; lane < kLanes; ++lane) result[2 * (first_leaf + v * kLanes + lane) + side][i] = lanes[lane];
    }
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(gather_shadows);
HWY_EXPORT(gather_light);

Buffer<vec4> DiscGather::shadows(std::span<const Openness> openness) const {
  Buffer<vec4> result(2 * tree.leaves.size());
  long_loop(pool, progress, tree.leaves.size() / Lattice::kNodesPerBlock, 32, [&](size_t block) {
    HWY_DYNAMIC_DISPATCH(gather_shadows)
    (*this, openness.empty() ? nullptr : openness.data(), block * Lattice::kNodesPerBlock, result.data());
  });
  return result;
}

Buffer<DiscLight> DiscGather::light(std::span<const DiscLight> given_off, std::span<const uint8_t> is_wanted) const {
  Buffer<DiscLight> result(2 * tree.leaves.size(), DiscLight{});
  long_loop(pool, progress, tree.leaves.size() / Lattice::kNodesPerBlock, 32, [&](size_t block) {
    const size_t first = block * Lattice::kNodesPerBlock;
    for (size_t side = 0; side < 2; ++side) {
      bool any_wanted = false;
      for (size_t i = 0; i < Lattice::kNodesPerBlock; ++i) any_wanted |= is_wanted[2 * (first + i) + side] != 0;
      if (any_wanted) HWY_DYNAMIC_DISPATCH(gather_light)(*this, given_off.data(), first, side, result.data());
    }
  });
  return result;
}

}  // namespace durer
#endif
