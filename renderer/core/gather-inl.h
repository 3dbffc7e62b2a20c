// Transposes between records of four 32-bit words (AoS) and one vector for each word (SoA). Plain loads and shuffles
// replace gather instructions, which some targets lack and many processors run slowly.
#if defined(DURER_CORE_GATHER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_CORE_GATHER_INL_H
#undef DURER_CORE_GATHER_INL_H
#else
#define DURER_CORE_GATHER_INL_H
#endif

#include "renderer/core/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

#if HWY_TARGET == HWY_SCALAR

using Quad = std::array<float, 4>;

HWY_INLINE Quad load_quad(const void* record) {
  Quad quad;
  std::memcpy(quad.data(), record, sizeof quad);
  return quad;
}

HWY_INLINE Quad load_two_pairs(const void* first, const void* second) {
  Quad quad;
  std::memcpy(quad.data(), first, 8);
  std::memcpy(quad.data() + 2, second, 8);
  return quad;
}

template <class QuadOfLane>
HWY_INLINE Floats4 gather_quads(const QuadOfLane& quad_of) {
  const Quad quad = quad_of(0);
  return {splat(quad[0]), splat(quad[1]), splat(quad[2]), splat(quad[3])};
}

HWY_INLINE Floats4 load_records(const void* records) {
  return gather_quads([records](int /*lane*/) { return load_quad(records); });
}

HWY_INLINE void store_records(const Floats4& words, void* records) {
  const Quad quad{GetLane(words.x), GetLane(words.y), GetLane(words.z), GetLane(words.w)};
  std::memcpy(records, quad.data(), sizeof quad);
}

#else

using QuadTag = hn::Full128<float>;
using Quad = hn::Vec<QuadTag>;

HWY_INLINE Quad load_quad(const void* record) {
  return BitCast(QuadTag(), LoadU(hn::Full128<uint8_t>(), static_cast<const uint8_t*>(record)));
}

HWY_INLINE Quad load_two_pairs(const void* first, const void* second) {
  const hn::Full64<float> pair;
  return Combine(QuadTag(), LoadU(pair, static_cast<const float*>(second)),
                 LoadU(pair, static_cast<const float*>(first)));
}

/// Concatenates quad_of(first), quad_of(first + step) and so on into one vector.
template <class Tag, class QuadOf>
HWY_INLINE hn::Vec<Tag> join_quads(Tag tag, const QuadOf& quad_of, int first, int step) {
  constexpr int kQuads = static_cast<int>(hn::MaxLanes(Tag())) / 4;
  if constexpr (kQuads == 1) {
    return quad_of(first);
  } else {
    const hn::Half<Tag> half;
    return Combine(tag, join_quads(half, quad_of, first + kQuads / 2 * step, step),
                   join_quads(half, quad_of, first, step));
  }
}

/// Lane i of the result's x, y, z and w are the four words of quad_of(i).
template <class QuadOfLane>
HWY_INLINE Floats4 gather_quads(const QuadOfLane& quad_of) {
  const Floats a = join_quads(kFloat, quad_of, 0, 4);
  const Floats b = join_quads(kFloat, quad_of, 1, 4);
  const Floats c = join_quads(kFloat, quad_of, 2, 4);
  const Floats d = join_quads(kFloat, quad_of, 3, 4);
  const Floats ac_low = InterleaveLower(kFloat, a, c);
  const Floats ac_high = InterleaveUpper(kFloat, a, c);
  const Floats bd_low = InterleaveLower(kFloat, b, d);
  const Floats bd_high = InterleaveUpper(kFloat, b, d);
  return {InterleaveLower(kFloat, ac_low, bd_low), InterleaveUpper(kFloat, ac_low, bd_low),
          InterleaveLower(kFloat, ac_high, bd_high), InterleaveUpper(kFloat, ac_high, bd_high)};
}

/// Loads one record for each lane from consecutive memory.
HWY_INLINE Floats4 load_records(const void* records) {
  Floats4 words;
  LoadInterleaved4(kFloat, static_cast<const float*>(records), words.x, words.y, words.z, words.w);
  return words;
}

HWY_INLINE void store_records(const Floats4& words, void* records) {
  StoreInterleaved4(words.x, words.y, words.z, words.w, kFloat, static_cast<float*>(records));
}

#endif

/// Broadcasts one record to every lane.
HWY_INLINE Floats4 splat_record(const void* record) {
  std::array<int32_t, 4> words;
  std::memcpy(words.data(), record, sizeof words);
  return {bits_as_float(splat(words[0])), bits_as_float(splat(words[1])), bits_as_float(splat(words[2])),
          bits_as_float(splat(words[3]))};
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
