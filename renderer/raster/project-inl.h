// The vertex transform. Every path goes through these same instructions, so that a vertex shared by two clusters, or
// by a clipped and an unclipped triangle, snaps to the same subpixel and leaves no crack.
#if defined(DURER_RASTER_PROJECT_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_RASTER_PROJECT_INL_H
#undef DURER_RASTER_PROJECT_INL_H
#else
#define DURER_RASTER_PROJECT_INL_H
#endif

#include "renderer/core/gather-inl.h"
#include "renderer/raster/frame.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

HWY_INLINE Floats4 to_raster(const mat4& matrix, const Floats3& p) {
  return {row_times(matrix, 0, p), row_times(matrix, 1, p), row_times(matrix, 2, p), row_times(matrix, 3, p)};
}

HWY_INLINE Floats4 clip_to_raster(const mat4& viewport, const Floats4& clip) {
  return {MulAdd(clip.x, splat(viewport[0][0]), clip.w * splat(viewport[3][0])),
          MulAdd(clip.y, splat(viewport[1][1]), clip.w * splat(viewport[3][1])), clip.z, clip.w};
}

/// Divides, snaps and stores a vector of ScreenVertex, whose ids are left meaningless.
HWY_INLINE void store_screen_vertices(const Floats4& raster, ivec2 centre, ScreenVertex* vertices) {
  const Floats inverse_w = splat(1.0F) / raster.w;
  const Ints x = round_small(raster.x * inverse_w) + splat(centre.x);
  const Ints y = round_small(raster.y * inverse_w) + splat(centre.y);
  store_records({bits_as_float(x), bits_as_float(y), raster.z * inverse_w, raster.w}, vertices);
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
