#include "renderer/lighting/lattice_light.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/lighting/lattice_light.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/gather-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Each channel stays where it is in the word, and so is too large by a power of two. Blue also keeps the bits below
/// it.
HWY_INLINE Floats3 unshifted(Floats word) {
  const Ints bits = bits_as_int(word);
  return {to_float(And(bits, splat(0x3FF))), to_float(And(bits, splat(0x1FFC00))), to_float(bits)};
}

HWY_INLINE Floats3 blend(const Floats3& from, const Floats3& to, Floats share) {
  return mul_add(to - from, share, from);
}

/// The words of the four nodes around each pixel, and where between them it lies.
struct Cell {
  Floats4 words;
  Floats down;
  Floats across;
};

HWY_INLINE Cell find_cell(const uint32_t* packed, const Floats4& patch, Ints side_offset, Floats of_1, Floats of_2) {
  const Ints shape = bits_as_int(patch.w);
  const Ints first = bits_as_int(patch.x) + side_offset;
  const Mask has_no_grid = equal(shape, splat(0));
  const auto fetch = [&](Ints index) HWY_ATTR {
    return bits_as_float(GatherIndex(kInt, reinterpret_cast<const int32_t*>(packed), index));
  };
  const auto corner = [&](Floats node) HWY_ATTR { return bits_as_int(node) + side_offset; };

  const Floats of_0 = splat(1.0F) - of_1 - of_2;
  const Mask from_0 = less(shape, splat(1 << 24));
  const Mask from_1 = less(shape, splat(2 << 24));
  const Floats s = splat(1.0F) - select(from_0, of_0, select(from_1, of_1, of_2));
  const Floats t = saturate(select(from_0, of_2, select(from_1, of_0, of_1)) / Max(s, splat(1e-9F)));
  if (all(has_no_grid)) {
    const Floats apex = fetch(first);
    return {{apex, apex, fetch(corner(patch.y)), fetch(corner(patch.z))}, s, t};
  }

  const Ints rows = Max(And(shape, splat(Patch::kMostCells)), splat(1));
  const Ints columns = Max(And(hn::ShiftRight<12>(shape), splat(Patch::kMostCells)), splat(1));
  const Floats down = s * to_float(rows);
  const Floats across = t * to_float(columns);
  const Ints row = Clamp(round_small(down - splat(0.5F)), splat(0), rows - splat(1));
  const Ints column = Clamp(round_small(across - splat(0.5F)), splat(0), columns - splat(1));
  const Ints upper = first + row * (columns + splat(1)) + column;
  const Ints lower = select(has_no_grid, corner(patch.y), upper + columns + splat(1));
  const Spilled<int32_t> uppers(upper);
  const Spilled<int32_t> lowers(lower);
  Cell cell{
      gather_quads([&](int lane) HWY_ATTR { return load_two_pairs(packed + uppers[lane], packed + lowers[lane]); }),
      down - to_float(row), across - to_float(column)};
  if (!none(has_no_grid)) {
    cell.words.y = select(has_no_grid, cell.words.x, cell.words.y);
    cell.words.w = select(has_no_grid, fetch(corner(patch.z)), cell.words.w);
  }
  return cell;
}

}  // namespace

void look_up_light(const LatticeLight& source, const FragmentBatch& batch,
                   std::array<FragmentBatch::Values, 3>& light) {
  const Patch* patches = source.lattice->patches.data();
  const vec3 whole = LatticeLight::kSteps * vec3(1, 0x1p10F, 0x1p21F);
  const Floats3 scale = splat(source.most / (whole * whole));
  const Ints back_offset = splat(source.lattice->node_count);
  for (int i = 0; i < batch.count; i += kLanes) {
    const Ints marked = load(&batch.triangle[i]);
    const Spilled<uint32_t> triangles(AndNot(splat(FragmentBatch::kBackFace), marked));
    const Floats4 patch = all(equal(marked, splat(batch.triangle[i])))
                              ? splat_record(patches + triangles[0])
                              : gather_quads([&](int lane) HWY_ATTR { return load_quad(patches + triangles[lane]); });
    const Cell cell = find_cell(source.packed.data(), patch, And(BroadcastSignBit(marked), back_offset),
                                load(&batch.corner_weight[1][i]), load(&batch.corner_weight[2][i]));
    const Floats3 root = blend(blend(unshifted(cell.words.x), unshifted(cell.words.y), cell.across),
                               blend(unshifted(cell.words.z), unshifted(cell.words.w), cell.across), cell.down);
    store3(root * root * scale, light, i);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(look_up_light);

void LatticeLight::look_up(const FragmentBatch& batch, std::array<FragmentBatch::Values, 3>& light) const {
  HWY_DYNAMIC_DISPATCH(look_up_light)(*this, batch, light);
}

LatticeLight pack_light(std::shared_ptr<const Lattice> lattice, std::span<const vec3> light) {
  constexpr float kMostOverMean = 64;
  double sum = 0;
  double lit = 0;
  float most = 0;
  for (const vec3& value : light) {
    sum += brightest(value);
    lit += brightest(value) > 0 ? 1 : 0;
    most = std::max(most, brightest(value));
  }
  // A few nodes next to an emitter must not take all the precision.
  LatticeLight result{
      std::move(lattice), {}, lit > 0 ? std::min(most, kMostOverMean * static_cast<float>(sum / lit)) : 1};
  result.packed.resize(light.size() + kVectorPadding, 0);
  for (size_t i = 0; i < light.size(); ++i) {
    const glm::uvec3 steps(glm::sqrt(glm::clamp(light[i] / result.most, 0.0F, 1.0F)) * LatticeLight::kSteps + 0.5F);
    result.packed[i] = steps.r | steps.g << 10 | steps.b << 21;
  }
  return result;
}

}  // namespace durer
#endif
