// The vector types and helpers of one Highway target. Like every -inl.h file, it is included once for each target.
#if defined(DURER_CORE_SIMD_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_CORE_SIMD_INL_H
#undef DURER_CORE_SIMD_INL_H
#else
#define DURER_CORE_SIMD_INL_H
#endif

#include <hwy/highway.h>

#include <array>
#include <cstring>

#include "renderer/core/math.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, 16>;
using IntTag = hn::RebindToSigned<FloatTag>;
using UintTag = hn::RebindToUnsigned<FloatTag>;
inline constexpr FloatTag kFloat;
inline constexpr IntTag kInt;
inline constexpr UintTag kUint;
inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloat));
inline constexpr uint32_t kAllLanes = (1U << kLanes) - 1;

using Floats = hn::Vec<FloatTag>;
using Ints = hn::Vec<IntTag>;
using Mask = hn::Mask<FloatTag>;

HWY_INLINE Floats splat(float value) { return Set(kFloat, value); }
HWY_INLINE Ints splat(int32_t value) { return Set(kInt, value); }
HWY_INLINE Ints splat(uint32_t value) { return Set(kInt, static_cast<int32_t>(value)); }

HWY_INLINE Floats load(const float* from) { return LoadU(kFloat, from); }
HWY_INLINE Ints load(const int32_t* from) { return LoadU(kInt, from); }
HWY_INLINE Ints load(const uint32_t* from) { return BitCast(kInt, LoadU(kUint, from)); }
HWY_INLINE void store(Floats value, float* to) { StoreU(value, kFloat, to); }
HWY_INLINE void store(Ints value, int32_t* to) { StoreU(value, kInt, to); }
HWY_INLINE void store(Ints value, uint32_t* to) { StoreU(BitCast(kUint, value), kUint, to); }

HWY_INLINE Floats to_float(Ints value) { return ConvertTo(kFloat, value); }
HWY_INLINE Floats bits_as_float(Ints value) { return BitCast(kFloat, value); }
HWY_INLINE Ints bits_as_int(Floats value) { return BitCast(kInt, value); }

/// Rounds values that fit in an int. Highway's own rounding spends three more instructions on those that do not.
HWY_INLINE Ints round_small(Floats value) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return Ints{_mm512_cvtps_epi32(value.raw)};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  return Ints{_mm256_cvtps_epi32(value.raw)};
#else
  return NearestInt(value);
#endif
}

// These integer comparisons return the same mask type as float comparisons.
HWY_INLINE Mask less(Ints a, Ints b) { return RebindMask(kFloat, Lt(a, b)); }
HWY_INLINE Mask equal(Ints a, Ints b) { return RebindMask(kFloat, Eq(a, b)); }
HWY_INLINE Floats select(Mask mask, Floats yes, Floats no) { return IfThenElse(mask, yes, no); }
HWY_INLINE Ints select(Mask mask, Ints yes, Ints no) { return IfThenElse(RebindMask(kInt, mask), yes, no); }
HWY_INLINE bool none(Mask mask) { return AllFalse(kFloat, mask); }
HWY_INLINE bool all(Mask mask) { return AllTrue(kFloat, mask); }
HWY_INLINE Mask first_lanes(int count) { return FirstN(kFloat, static_cast<size_t>(count < kLanes ? count : kLanes)); }

/// Converts a mask to an integer in which bit i is lane i.
HWY_INLINE uint32_t lane_bits(Mask mask) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return mask.raw;
#else
  std::array<uint8_t, 8> bytes{};
  StoreMaskBits(kFloat, mask, bytes.data());
  return bytes[0];
#endif
}

HWY_INLINE Mask mask_of_lanes(uint32_t bits) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  return Mask{static_cast<uint16_t>(bits)};
#else
  static constexpr std::array<int32_t, 8> kLaneBit{1, 2, 4, 8, 16, 32, 64, 128};
  return RebindMask(kFloat, TestBit(splat(bits), load(kLaneBit.data())));
#endif
}

HWY_INLINE int lowest_lane(uint32_t bits) { return static_cast<int>(hwy::Num0BitsBelowLS1Bit_Nonzero32(bits)); }

template <class Vector, class T>
HWY_INLINE void store_where(Mask mask, Vector value, T* to) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  const hn::Rebind<T, FloatTag> tag;
  BlendedStore(BitCast(tag, value), RebindMask(tag, mask), tag, to);
#else
  // Blending beats AVX2's masked store, which is slow on AMD processors.
  store(select(mask, value, load(to)), to);
#endif
}

template <size_t kCount>
constexpr auto lanes_of_each_mask() {
  std::array<std::array<int32_t, kCount>, size_t{1} << kCount> orders{};
  for (size_t mask = 0; mask < orders.size(); ++mask) {
    for (size_t lane = 0, count = 0; lane < kCount; ++lane) {
      if ((mask >> lane & 1) != 0) orders[mask][count++] = static_cast<int32_t>(lane);
    }
  }
  return orders;
}

/// Moves the lanes of a mask to the front, keeping their order.
class Compactor {
 public:
#if (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3) || HWY_TARGET == HWY_SCALAR
  HWY_INLINE explicit Compactor(Mask mask) : mask_(RebindMask(kInt, mask)) {}
  HWY_INLINE Ints operator()(Ints value) const { return Compress(value, mask_); }

 private:
  hn::Mask<IntTag> mask_;
#else
  // Highway 1.0's own Compress copies its whole table onto the stack at each call.
  HWY_INLINE explicit Compactor(Mask mask) : order_(load(kOrders[lane_bits(mask)].data())) {}
  HWY_INLINE Ints operator()(Ints value) const { return TableLookupLanes(value, IndicesFromVec(kInt, order_)); }

 private:
  static constexpr auto kOrders = lanes_of_each_mask<kLanes>();
  Ints order_;
#endif
};

/// The lanes of a vector, stored in memory so that they can be indexed.
template <class T>
struct alignas(64) Spilled {
  std::array<T, kLanes> lanes;

  Spilled() = default;
  template <class Vector>
  HWY_INLINE explicit Spilled(Vector value) {
    store(value, lanes.data());
  }
  HWY_INLINE T operator[](int lane) const { return lanes[static_cast<size_t>(lane)]; }
};

HWY_INLINE Floats saturate(Floats value) { return Min(Max(value, splat(0.0F)), splat(1.0F)); }
HWY_INLINE Floats mix(Floats from, Floats to, Floats fraction) { return MulAdd(to - from, fraction, from); }

/// Approximates 1 / sqrt(value) to at least 11 bits.
HWY_INLINE Floats rough_inverse_sqrt(Floats value) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3
  return ApproximateReciprocalSqrt(value);
#else
  return splat(1.0F) / Sqrt(value);
#endif
}

/// Computes 1 / sqrt(value) to nearly full precision, with one Newton-Raphson step.
HWY_INLINE Floats inverse_sqrt(Floats value) {
  const Floats rough = rough_inverse_sqrt(value);
  return rough * NegMulAdd(value * rough, rough * splat(0.5F), splat(1.5F));
}

/// Evaluates a polynomial by Horner's rule. The coefficients start with the constant term.
template <class... Higher>
HWY_INLINE Floats polynomial(Floats x, float constant, Higher... higher) {
  if constexpr (sizeof...(higher) == 0) {
    return splat(constant);
  } else {
    return MulAdd(polynomial(x, higher...), x, splat(constant));
  }
}

/// Approximates log2 of a positive x. The relative error is below 1e-4, even near 1.
HWY_INLINE Floats fast_log2(Floats x) {
  constexpr int32_t kSqrtHalfBits = 0x3F3504F3;
  const Ints exponent = hn::ShiftRight<23>(bits_as_int(x) - splat(kSqrtHalfBits));
  const Floats t = bits_as_float(bits_as_int(x) - hn::ShiftLeft<23>(exponent)) - splat(1.0F);
  return MulAdd(polynomial(t, 1.4426558F, -0.72046199F, 0.4846487F, -0.39247013F, 0.26117862F), t, to_float(exponent));
}

/// Approximates 2^x for x below 127, with a relative error below 1e-4. Below -60 it returns 2^-60.
HWY_INLINE Floats fast_exp2(Floats x) {
  const Floats bounded = Max(x, splat(-60.0F));
  const Ints whole = round_small(bounded);
  const Floats power = polynomial(bounded - to_float(whole), 0.99992807F, 0.69326103F, 0.24261121F, 0.055171377F);
  return bits_as_float(bits_as_int(power) + hn::ShiftLeft<23>(whole));
}

struct Floats3 {
  Floats x;
  Floats y;
  Floats z;
};

struct Floats4 {
  Floats x;
  Floats y;
  Floats z;
  Floats w;

  [[nodiscard]] HWY_INLINE Floats3 xyz() const { return {x, y, z}; }
};

HWY_INLINE Floats3 splat(const vec3& v) { return {splat(v.x), splat(v.y), splat(v.z)}; }
HWY_INLINE Floats3 operator+(const Floats3& a, const Floats3& b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
HWY_INLINE Floats3 operator-(const Floats3& a, const Floats3& b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
HWY_INLINE Floats3 operator*(const Floats3& a, const Floats3& b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
HWY_INLINE Floats3 operator*(const Floats3& a, Floats s) { return {a.x * s, a.y * s, a.z * s}; }
/// Returns a * s + b.
HWY_INLINE Floats3 mul_add(const Floats3& a, Floats s, const Floats3& b) {
  return {MulAdd(a.x, s, b.x), MulAdd(a.y, s, b.y), MulAdd(a.z, s, b.z)};
}
HWY_INLINE Floats3 mul_add(const Floats3& a, const Floats3& s, const Floats3& b) {
  return {MulAdd(a.x, s.x, b.x), MulAdd(a.y, s.y, b.y), MulAdd(a.z, s.z, b.z)};
}
HWY_INLINE Floats dot(const Floats3& a, const Floats3& b) { return MulAdd(a.x, b.x, MulAdd(a.y, b.y, a.z * b.z)); }
HWY_INLINE Floats3 cross(const Floats3& a, const Floats3& b) {
  return {MulSub(a.y, b.z, a.z * b.y), MulSub(a.z, b.x, a.x * b.z), MulSub(a.x, b.y, a.y * b.x)};
}
HWY_INLINE Floats3 select(Mask mask, const Floats3& yes, const Floats3& no) {
  return {select(mask, yes.x, no.x), select(mask, yes.y, no.y), select(mask, yes.z, no.z)};
}
/// The zero vector stays zero.
HWY_INLINE Floats3 normalize(const Floats3& v) {
  return v * inverse_sqrt(MulAdd(v.x, v.x, MulAdd(v.y, v.y, MulAdd(v.z, v.z, splat(1e-35F)))));
}

/// Returns one row of `matrix` times the point (p, 1).
HWY_INLINE Floats row_times(const mat4& matrix, int row, const Floats3& p) {
  return MulAdd(splat(matrix[0][row]), p.x,
                MulAdd(splat(matrix[1][row]), p.y, MulAdd(splat(matrix[2][row]), p.z, splat(matrix[3][row]))));
}
HWY_INLINE Floats3 transform_point(const mat4& matrix, const Floats3& p) {
  return {row_times(matrix, 0, p), row_times(matrix, 1, p), row_times(matrix, 2, p)};
}
HWY_INLINE Floats3 transform_direction(const mat3& matrix, const Floats3& v) {
  return mul_add(splat(matrix[0]), v.x, mul_add(splat(matrix[1]), v.y, splat(matrix[2]) * v.z));
}

/// Loads a vector of 3D values from three arrays, one for each component.
template <class Arrays>
HWY_INLINE Floats3 load3(const Arrays& arrays, int index) {
  return {load(&arrays[0][index]), load(&arrays[1][index]), load(&arrays[2][index])};
}
template <class Arrays>
HWY_INLINE void store3(const Floats3& value, Arrays& arrays, int index) {
  store(value.x, &arrays[0][index]);
  store(value.y, &arrays[1][index]);
  store(value.z, &arrays[2][index]);
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
