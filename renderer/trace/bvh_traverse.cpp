// The triangle test is that of Woop, Benthin and Wald, "Watertight Ray/Triangle Intersection", 2013.
#include "renderer/trace/bvh.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/trace/bvh_traverse.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

using SlotTag = hn::CappedTag<float, Bvh::kWidth>;
using Slots = hn::Vec<SlotTag>;
constexpr SlotTag kSlot;
constexpr int kSlotLanes = static_cast<int>(hn::MaxLanes(kSlot));
using SlotArray = std::array<float, Bvh::kWidth>;

HWY_INLINE uint32_t slot_bits(hn::Mask<SlotTag> mask) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return mask.raw;
#else
  std::array<uint8_t, 8> bytes;
  StoreMaskBits(kSlot, mask, bytes.data());
  return bytes[0];
#endif
}

/// A ray that is prepared for slab tests against boxes.
class Slabs {
 public:
  HWY_INLINE explicit Slabs(const TraceRay& ray) {
    for (int axis = 0; axis < 3; ++axis) {
      const float step = ray.direction[axis];
      const float inverse = 1 / std::copysign(std::max(std::abs(step), 1e-18F), step);
      inverse_[axis] = Set(kSlot, inverse);
      start_[axis] = Set(kSlot, ray.origin[axis] * inverse);
      entry_[axis] = 2 * static_cast<size_t>(axis) + (inverse < 0 ? 1 : 0);
    }
  }

  /// Returns a bit for each child that the ray enters within its maximum distance.
  HWY_INLINE uint32_t enter(const Bvh::Node& node, float reach, SlotArray& distances) const {
    uint32_t bits = 0;
    for (int i = 0; i < Bvh::kWidth; i += kSlotLanes) {
      const auto to_side = [&](size_t axis, size_t leaving) HWY_ATTR {
        return MulSub(Load(kSlot, &node.sides[entry_[axis] ^ leaving][i]), inverse_[axis], start_[axis]);
      };
      const Slots in = Max(Max(to_side(0, 0), to_side(1, 0)), Max(to_side(2, 0), Zero(kSlot)));
      const Slots out = Min(Min(to_side(0, 1), to_side(1, 1)), Min(to_side(2, 1), Set(kSlot, reach)));
      StoreU(in, kSlot, &distances[i]);
      bits |= slot_bits(in <= out) << i;
    }
    return bits;
  }

 private:
  std::array<Slots, 3> inverse_;
  std::array<Slots, 3> start_;
  std::array<size_t, 3> entry_;
};

/// A ray that is prepared for triangle tests, as a shear that aligns it with z.
class Shear {
 public:
  HWY_INLINE explicit Shear(const TraceRay& ray) : ray_(ray) {
    const vec3 size = glm::abs(ray.direction);
    z_ = size.x >= std::max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    x_ = (1 << z_) & 3;
    y_ = (1 << x_) & 3;
    per_z_ = 1 / ray.direction[z_];
    slope_ = vec2(ray.direction[x_], ray.direction[y_]) * per_z_;
  }

  /// Replaces `hit` by any nearer one. With `kAny`, stops at the first.
  template <bool kAny>
  HWY_INLINE void meet(const Bvh::Pack& pack, HitFilter* filter, Hit& hit) const {
    for (int i = 0; i < Bvh::kWidth; i += kSlotLanes) {
      std::array<Slots, 3> x;
      std::array<Slots, 3> y;
      std::array<Slots, 3> z;
      for (size_t k = 0; k < 3; ++k) {
        const auto along = [&](int axis) HWY_ATTR {
          return Load(kSlot, &pack.corners[axis][k][i]) - Set(kSlot, ray_.origin[axis]);
        };
        z[k] = along(z_);
        x[k] = NegMulAdd(Set(kSlot, slope_.x), z[k], along(x_));
        y[k] = NegMulAdd(Set(kSlot, slope_.y), z[k], along(y_));
      }
      // These must not be fused multiply-adds, because the triangle across an edge must get exactly the negated value.
      const Slots of_0 = x[2] * y[1] - y[2] * x[1];
      const Slots of_1 = x[0] * y[2] - y[0] * x[2];
      const Slots of_2 = x[1] * y[0] - y[1] * x[0];
      const auto inside = Or(Min(Min(of_0, of_1), of_2) >= Zero(kSlot), Max(Max(of_0, of_1), of_2) <= Zero(kSlot));
      const Slots sum = of_0 + of_1 + of_2;
      uint32_t bits = slot_bits(And(inside, Abs(sum) > Zero(kSlot)));
      if (bits == 0) continue;
      const Slots distance = MulAdd(of_0, z[0], MulAdd(of_1, z[1], of_2 * z[2])) * Set(kSlot, per_z_) / sum;
      bits &= slot_bits(And(distance > Zero(kSlot), distance < Set(kSlot, hit.distance)));
      if (bits == 0) continue;

      std::array<SlotArray, 3> found;
      StoreU(distance, kSlot, found[0].data());
      StoreU(of_1 / sum, kSlot, found[1].data());
      StoreU(of_2 / sum, kSlot, found[2].data());
      for (; bits != 0; bits &= bits - 1) {
        const int lane = lowest_lane(bits);
        const uint32_t marked = pack.triangles[i + lane];
        const Hit candidate{marked & ~Bvh::kMark, found[0][lane], {found[1][lane], found[2][lane]}};
        if (candidate.distance >= hit.distance || candidate.triangle == ray_.ignored) continue;
        if (filter != nullptr && ((marked & Bvh::kMark) != 0 || filter->sees_all) && !filter->stops(candidate))
          continue;
        hit = candidate;
        if (kAny) return;
      }
    }
  }

 private:
  const TraceRay& ray_;
  int x_;
  int y_;
  int z_;
  float per_z_;
  vec2 slope_;
};

struct Pending {
  uint32_t child;
  float distance;
};

/// Returns the nearest of two or more children, and stacks the others with the nearest on top.
HWY_INLINE uint32_t order_children(const Bvh::Node& node, const SlotArray& distances, uint32_t bits, Pending*& top) {
  const auto take = [&]() HWY_ATTR {
    const int slot = lowest_lane(bits);
    bits &= bits - 1;
    return slot;
  };
  const int first = take();
  const int second = take();
  const int near_slot = distances[first] <= distances[second] ? first : second;
  const int far_slot = first + second - near_slot;
  Pending* const bottom = top;
  *top++ = {node.children[far_slot], distances[far_slot]};
  if (HWY_LIKELY(bits == 0)) return node.children[near_slot];
  *top++ = {node.children[near_slot], distances[near_slot]};
  while (bits != 0) {
    const int slot = take();
    Pending* place = top++;
    for (; place > bottom && place[-1].distance < distances[slot]; --place) *place = place[-1];
    *place = {node.children[slot], distances[slot]};
  }
  return (--top)->child;
}

template <bool kAny>
HWY_INLINE Hit traverse(const Bvh::Node* nodes, const Bvh::Pack* packs, const TraceRay& ray, HitFilter* filter) {
  const Slabs slabs(ray);
  const Shear shear(ray);
  Hit hit{.distance = ray.reach};
  std::array<Pending, (Bvh::kWidth - 1) * Bvh::kMaxDepth + 2> stack;
  Pending* top = stack.data();
  for (uint32_t child = 0;;) {
    if ((child & Bvh::kMark) != 0) {
      shear.meet<kAny>(packs[child & ~Bvh::kMark], filter, hit);
      if (kAny && hit) return hit;
    } else {
      const Bvh::Node& node = nodes[child];
      SlotArray distances;
      if (uint32_t bits = slabs.enter(node, hit.distance, distances); bits != 0) {
        child = node.children[lowest_lane(bits)];
        if ((bits & (bits - 1)) == 0) continue;
        if constexpr (kAny) {
          while ((bits &= bits - 1) != 0) (top++)->child = node.children[lowest_lane(bits)];
        } else {
          child = order_children(node, distances, bits, top);
        }
        continue;
      }
    }
    do {
      if (top == stack.data()) return hit;
      child = (--top)->child;
    } while (!kAny && top->distance > hit.distance);
  }
}

}  // namespace

Hit find_nearest_hit(const Bvh::Node* nodes, const Bvh::Pack* packs, const TraceRay& ray, HitFilter* filter) {
  return traverse<false>(nodes, packs, ray, filter);
}

Hit find_any_hit(const Bvh::Node* nodes, const Bvh::Pack* packs, const TraceRay& ray, HitFilter* filter) {
  return traverse<true>(nodes, packs, ray, filter);
}

void walk_boxes(const Bvh::Node* nodes, const TraceRay& ray, BoxVisitor& visitor) {
  const Slabs slabs(ray);
  std::array<Pending, (Bvh::kWidth - 1) * Bvh::kMaxDepth + 2> stack;
  stack[0] = {0, 0};
  float reach = ray.reach;
  for (Pending* top = stack.data() + 1; top != stack.data() && reach >= 0;) {
    const Pending next = *--top;
    if (next.distance > reach) continue;
    if ((next.child & Bvh::kMark) != 0) {
      reach = visitor.visit(next.child & ~Bvh::kMark, next.distance);
      continue;
    }
    const Bvh::Node& node = nodes[next.child];
    SlotArray distances;
    Pending* const bottom = top;
    for (uint32_t bits = slabs.enter(node, reach, distances); bits != 0; bits &= bits - 1) {
      const int slot = lowest_lane(bits);
      Pending* place = top++;
      for (; place > bottom && place[-1].distance < distances[slot]; --place) *place = place[-1];
      *place = {node.children[slot], distances[slot]};
    }
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(find_nearest_hit);
HWY_EXPORT(find_any_hit);
HWY_EXPORT(walk_boxes);

Hit Bvh::nearest(const TraceRay& ray, HitFilter* filter) const {
  return HWY_DYNAMIC_DISPATCH(find_nearest_hit)(nodes_.data(), packs_.data(), ray, filter);
}

void BoxBvh::walk(const TraceRay& ray, BoxVisitor& visitor) const {
  HWY_DYNAMIC_DISPATCH(walk_boxes)(nodes_.data(), ray, visitor);
}

Hit Bvh::any(const TraceRay& ray, HitFilter* filter) const {
  return HWY_DYNAMIC_DISPATCH(find_any_hit)(nodes_.data(), packs_.data(), ray, filter);
}

}  // namespace durer
#endif
