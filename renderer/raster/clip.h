// Homogeneous clipping (Blinn and Newell, 1978; Sutherland and Hodgman, 1974) against the section, the near plane and
// the guard band. The far plane needs none: what lies beyond it fails the depth test.
#pragma once

#include "renderer/raster/frame.h"

namespace durer {

/// A vertex in raster space, and where the vector transform put it on the screen, if it is inside.
struct ClipVertex {
  vec4 raster;
  ScreenVertex screen;
  /// The signed distance to the section plane. The vertex is removed if it is positive. It is negative if there is no
  /// section.
  double height = -1;
};

/// Returns a bit for each clip plane that the point is outside. All bits are set if a coordinate is not finite.
uint32_t outcode(const vec4& raster);
/// The extra outcode bit of a point that the section removes.
inline constexpr uint32_t kAboveSection = 1U << 31;

/// Appends the triangles, the line or nothing that remains, with `id` in each vertex.
void clip_primitive(Primitive primitive, const std::array<ClipVertex, 3>& corners, uint32_t id, ivec2 centre,
                    Buffer<ScreenPrimitive>& output);

/// Appends what is in view of the line along which the section cuts a triangle.
void clip_cut_line(const std::array<ClipVertex, 3>& corners, uint32_t id, ivec2 centre,
                   Buffer<ScreenPrimitive>& output);

}  // namespace durer
