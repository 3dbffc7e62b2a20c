#include "renderer/raster/clip.h"

#include <cmath>

namespace durer {
namespace {

constexpr int kPlanes = 5;
constexpr int kSectionPlane = -1;

/// Returns the signed distance to a clip plane, which is not negative inside.
double distance_to(int plane, const dvec4& p) {
  switch (plane) {
    case 0: return p.w - p.z;
    case 1: return kGuardBand * p.w + p.x;
    case 2: return kGuardBand * p.w - p.x;
    case 3: return kGuardBand * p.w + p.y;
    default: return kGuardBand * p.w - p.y;
  }
}

struct Corner {
  dvec4 raster;
  const ScreenVertex* original;  ///< This is null for a corner that clipping created.
  double height;
};

/// The section comes first, since the corners that other planes make are given no height.
double distance_to(int plane, const Corner& corner) {
  return plane == kSectionPlane ? -corner.height : distance_to(plane, corner.raster);
}

struct ClipPolygon {
  // Each plane adds at most one corner to a convex polygon; rounding can make one slightly concave.
  std::array<Corner, 3 + 2 * (kPlanes + 1)> corners;
  size_t count = 0;

  void add(const Corner& corner) {
    if (count < corners.size()) corners[count++] = corner;
  }
};

/// Intersects an edge with a plane. It always starts from the inside end, so that both triangles on the edge compute
/// the same point.
Corner cut(int plane, const Corner& inside, const Corner& outside) {
  const double near_side = distance_to(plane, inside);
  const double fraction = near_side / (near_side - distance_to(plane, outside));
  return {inside.raster + (outside.raster - inside.raster) * fraction, nullptr, 0};
}

ClipPolygon clip_to(int plane, const ClipPolygon& polygon, bool closed) {
  ClipPolygon kept;
  for (size_t i = 0; i < polygon.count; ++i) {
    const Corner& from = polygon.corners[i];
    const bool from_inside = distance_to(plane, from) >= 0;
    if (from_inside) kept.add(from);
    if (!closed && i + 1 == polygon.count) break;
    const Corner& to = polygon.corners[(i + 1) % polygon.count];
    if (from_inside != (distance_to(plane, to) >= 0))
      kept.add(from_inside ? cut(plane, from, to) : cut(plane, to, from));
  }
  return kept;
}

ScreenVertex to_screen(const Corner& corner, uint32_t id, ivec2 centre) {
  if (corner.original != nullptr) return {corner.original->x, corner.original->y, corner.original->depth, id};
  const dvec3 p = dvec3(corner.raster) / corner.raster.w;
  const auto snap = [](double value) {
    return static_cast<int32_t>(std::lrint(glm::clamp<double>(value, -kGuardBand, kGuardBand)));
  };
  return {snap(p.x) + centre.x, snap(p.y) + centre.y, static_cast<float>(p.z), id};
}

void clip_to_view(ClipPolygon polygon, bool is_triangle, uint32_t id, ivec2 centre, Buffer<ScreenPrimitive>& output) {
  for (int plane = 0; plane < kPlanes; ++plane) polygon = clip_to(plane, polygon, is_triangle);
  for (size_t i = 0; i < polygon.count; ++i) {
    if (polygon.corners[i].raster.w < std::numeric_limits<float>::min()) return;
  }
  const auto vertex = [&](size_t i) { return to_screen(polygon.corners[i], id, centre); };
  if (!is_triangle && polygon.count == 2) output.push_back({vertex(0), vertex(1), vertex(1)});
  for (size_t i = 2; is_triangle && i < polygon.count; ++i) output.push_back({vertex(0), vertex(i - 1), vertex(i)});
}

/// Clips a triangle or a line to the section plane. The result is empty if a corner is not finite.
ClipPolygon below_section(const std::array<ClipVertex, 3>& corners, bool is_triangle) {
  ClipPolygon polygon;
  for (size_t k = 0; k < (is_triangle ? 3U : 2U); ++k) {
    if (outcode(corners[k].raster) == ~0U) return {};
    polygon.add({corners[k].raster, &corners[k].screen, corners[k].height});
  }
  return clip_to(kSectionPlane, polygon, is_triangle);
}

}  // namespace

uint32_t outcode(const vec4& raster) {
  if (!std::isfinite(raster.x + raster.y + raster.z + raster.w)) return ~0U;
  uint32_t code = raster.w >= std::numeric_limits<float>::min() ? 0 : 1U << kPlanes;
  for (int plane = 0; plane < kPlanes; ++plane) code |= distance_to(plane, raster) < 0 ? 1U << plane : 0;
  return code;
}

void clip_primitive(Primitive primitive, const std::array<ClipVertex, 3>& corners, uint32_t id, ivec2 centre,
                    Buffer<ScreenPrimitive>& output) {
  const bool is_triangle = primitive == Primitive::Triangle;
  clip_to_view(below_section(corners, is_triangle), is_triangle, id, centre, output);
}

void clip_cut_line(const std::array<ClipVertex, 3>& corners, uint32_t id, ivec2 centre,
                   Buffer<ScreenPrimitive>& output) {
  const ClipPolygon kept = below_section(corners, true);
  ClipPolygon line;
  for (size_t i = 0; i < kept.count; ++i) {
    if (kept.corners[i].original == nullptr) line.add(kept.corners[i]);
  }
  clip_to_view(line, false, id, centre, output);
}

}  // namespace durer
