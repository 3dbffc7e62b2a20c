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

class LightReader {
 public:
  HWY_INLINE explicit LightReader(const LatticeLight& source)
      : packed_(source.packed.data()),
        patches_(source.lattice->patches.data()),
        back_offset_(splat(source.lattice->node_count)) {
    const vec3 whole = LatticeLight::kSteps * vec3(1, 0x1p10F, 0x1p21F);
    scale_ = splat(source.most / (whole * whole));
  }

  [[nodiscard]] HWY_INLINE Quad patch_of(uint32_t triangle) const {
    return load_quad(patches_ + (triangle & ~FragmentBatch::kBackFace));
  }

  [[nodiscard]] HWY_INLINE Floats3 at(const Floats4& patch, Ints triangle, Floats of_1, Floats of_2) const {
    const Ints shape = bits_as_int(patch.w);
    const Ints side = And(BroadcastSignBit(triangle), back_offset_);
    const Floats of_0 = splat(1.0F) - of_1 - of_2;
    const Mask from_0 = less(shape, splat(1 << 24));
    const Mask from_1 = less(shape, splat(2 << 24));
    const Floats s = splat(1.0F) - select(from_0, of_0, select(from_1, of_1, of_2));
    const Floats t = Min(select(from_0, of_2, select(from_1, of_0, of_1)) / (s + splat(1e-9F)), splat(1.0F));

    // With no grid, these count as 1, and the cell's four nodes are corners 0, 0, 1 and 2.
    const Ints rows = Max(And(shape, splat(Patch::kMostCells)), splat(1));
    const Ints columns = Max(And(hn::ShiftRight<12>(shape), splat(Patch::kMostCells)), splat(1));
    const Floats down = s * to_float(rows);
    const Floats across = t * to_float(columns);
    const Ints row = Clamp(round_small(down - splat(0.5F)), splat(0), rows - splat(1));
    const Ints column = Clamp(round_small(across - splat(0.5F)), splat(0), columns - splat(1));
    const Ints upper = bits_as_int(patch.x) + side + row * (columns + splat(1)) + column;
    const Mask has_no_grid = equal(shape, splat(0));
    const Spilled<uint32_t> uppers(upper);
    const Spilled<uint32_t> lowers(select(has_no_grid, bits_as_int(patch.y) + side, upper + columns + splat(1)));
    Floats4 words =
        gather_quads([&](int lane) HWY_ATTR { return load_two_pairs(packed_ + uppers[lane], packed_ + lowers[lane]); });
    if (!none(has_no_grid)) {
      const Ints last = GatherIndex(kInt, reinterpret_cast<const int32_t*>(packed_), bits_as_int(patch.z) + side);
      words.y = select(has_no_grid, words.x, words.y);
      words.w = select(has_no_grid, bits_as_float(last), words.w);
    }
    const Floats share = across - to_float(column);
    const Floats3 root = blend(blend(unshifted(words.x), unshifted(words.y), share),
                               blend(unshifted(words.z), unshifted(words.w), share), down - to_float(row));
    return root * root * scale_;
  }

 private:
  const uint32_t* packed_;
  const Patch* patches_;
  Ints back_offset_;
  Floats3 scale_;
};

}  // namespace

void look_up_light(const LatticeLight& source, FragmentBatch& batch, bool is_exact) {
  const LightReader reader(source);
  const auto& weights = batch.corner_weight;
  int i = 0;
  // One vector takes its even lanes from one packet, and its odd lanes from the next.
  for (; kLanes > 1 && batch.is_uniform && !is_exact && i + 2 * kLanes <= batch.count; i += 2 * kLanes) {
    const auto both = [&](const auto& values) HWY_ATTR { return OddEven(load(&values[i + kLanes]), load(&values[i])); };
    const std::array patches{reader.patch_of(batch.triangle[i]), reader.patch_of(batch.triangle[i + kLanes])};
    const Floats3 light = reader.at(gather_quads([&](int lane) HWY_ATTR { return patches[lane % 2]; }),
                                    both(batch.triangle), both(weights[1]), both(weights[2]));
    const auto other = [](Floats value) HWY_ATTR { return Reverse2(kFloat, value); };
    const Floats3 swapped{other(light.x), other(light.y), other(light.z)};
    store3({OddEven(swapped.x, light.x), OddEven(swapped.y, light.y), OddEven(swapped.z, light.z)}, batch.radiance, i);
    store3({OddEven(light.x, swapped.x), OddEven(light.y, swapped.y), OddEven(light.z, swapped.z)}, batch.radiance,
           i + kLanes);
  }
  for (; i < batch.count; i += kLanes) {
    const Floats4 patch = gather_quads([&](int lane) HWY_ATTR { return reader.patch_of(batch.triangle[i + lane]); });
    store3(reader.at(patch, load(&batch.triangle[i]), load(&weights[1][i]), load(&weights[2][i])), batch.radiance, i);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(look_up_light);

void LatticeLight::look_up(FragmentBatch& batch, bool is_exact) const {
  HWY_DYNAMIC_DISPATCH(look_up_light)(*this, batch, is_exact);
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
