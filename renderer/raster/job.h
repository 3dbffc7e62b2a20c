// The inputs and outputs of the rasteriser.
#pragma once

#include <span>

#include "renderer/core/cancel_flag.h"
#include "renderer/core/image.h"
#include "renderer/geometry/geometry_filter.h"
#include "renderer/lod/lod_hierarchy.h"
#include "renderer/raster/shader.h"
#include "renderer/scene/colouring.h"

namespace durer {

inline constexpr int kMaxImageSide = 16384;
inline constexpr int kAdaptiveSamples = 16;

/// How triangles are drawn.
enum class Fill : uint8_t {
  Faces,
  /// Triangles are drawn as the outlines of their original polygons.
  Edges,
  /// Triangles are filled with a slope-scaled depth bias of one pixel, so that edges drawn on them are unbroken.
  BehindEdges,
  /// Triangles have the same bias, but write only depth, which hides what is behind them.
  HideOnly,
  /// Triangles are not drawn. Only the model's own lines and points are.
  None,
};

/// One instance of a mesh to draw.
struct DrawCall {
  const Geometry* geometry = nullptr;
  std::span<const Material> materials;
  const Shader* shader = nullptr;
  /// The transform from stored coordinates to shading space, in which shaders receive positions and normals.
  dmat4 to_shading{1};
  const LodHierarchy* lods = nullptr;
  /// The LOD error tolerance in pixels. With 0, the full geometry is drawn.
  float tolerance = 0;
  GeometryFilter filter;
  Fill fill = Fill::Faces;
  /// The index that the shader receives for the mesh's first triangle.
  uint32_t first_triangle = 0;
  /// The transform from the mesh's coordinates to its asset's. Null means the identity.
  const dmat4* to_asset = nullptr;
  /// The index of the cloud's scalar field that CloudStyle::colouring names, if it has that field.
  std::optional<size_t> scalar_field;
  /// The fraction of the usual depth bias that lines get. Those that lie on faces drawn as Fill::BehindEdges need less.
  float line_bias = 1;
};

/// A vertical gradient, in sRGB.
struct Background {
  vec3 top{0};
  vec3 bottom{0};

  [[nodiscard]] Rgba at_row(int y, int height) const {
    return pack_rgba(top + (bottom - top) * ((static_cast<float>(y) + 0.5F) / static_cast<float>(height)));
  }
  bool operator==(const Background&) const = default;
};

/// How point clouds are drawn. A cloud that lacks the attribute for the colouring keeps the file's colours.
struct CloudStyle {
  /// The point size in pixels. With 0, points are just large enough to close the gaps between them.
  int size = 0;
  /// If this is null, points have the file's colours.
  const Colouring* colouring = nullptr;
  /// Maps a position in shading space to its fraction of the height range.
  vec4 height{0};
};

struct RasterJob {
  std::span<const DrawCall> calls;
  /// The transform from shading space to clip space, with the reversed depth of ViewVolume::projection().
  dmat4 to_clip{1};
  Background background;
  Culling culling = Culling::None;
  /// Skips refracting surfaces, for rendering the transmission buffer.
  bool leaves_out_refracting = false;
  /// Each primitive is painted over those before it, and depth is never compared.
  bool paint_in_order = false;
  /// Where each pixel is sampled, in pixels to the right of and below its centre.
  dvec2 jitter{0};
  /// Enables adaptive supersampling of a linear target: each block takes up to kAdaptiveSamples samples until it
  /// converges. The depth is that of the first sample.
  bool is_adaptive = false;
  /// Clamps each adaptive sample to white, because an edge against a highlight would otherwise stay jagged.
  bool clamps_samples = false;
  /// The error that planar shading may make in an sRGB target, in 8-bit steps. With 0, every pixel is shaded.
  float shading_tolerance = 0;
  int line_width = 1;
  /// The size of point primitives, and the minimum size of a cloud's points.
  int point_size = 2;
  CloudStyle clouds;
  /// Once this is set, drawing stops within a tile's time and leaves the image unfinished.
  const CancelFlag* interrupt = nullptr;
};

/// Give at most one of `colour` and `linear`. With neither, nothing is shaded.
struct RasterTarget {
  ivec2 size{0};
  /// sRGB pixels, composited over the background.
  View<Rgba> colour;
  /// Unclamped linear light, with a transparent background.
  LinearImage* linear = nullptr;
  /// The z / w of the nearest opaque surface, or 0 where there is none.
  View<float> depth;
  /// If this is set, the depth outside RasterStats::drawn is left unwritten.
  bool has_sparse_depth = false;
};

/// Times of the last frame in milliseconds. Those spent inside tiles are averaged over the threads.
struct RasterStats {
  double cull_ms = 0;
  double bin_ms = 0;
  double scan_ms = 0;
  double shade_ms = 0;
  double store_ms = 0;
  /// Primitives that were not culled with their cluster, counted once for each tile that scanned them.
  uint64_t primitives_scanned = 0;
  uint64_t batches_shaded = 0;
  /// True if the LOD tolerance was widened to meet the triangle budget.
  bool is_over_budget = false;
  /// True if any geometry was drawn through its LODs.
  bool has_lods = false;
  /// The last pass drew only the background outside this rectangle.
  PixelRect drawn;

  RasterStats& operator+=(const RasterStats& other) {
    cull_ms += other.cull_ms;
    bin_ms += other.bin_ms;
    scan_ms += other.scan_ms;
    shade_ms += other.shade_ms;
    store_ms += other.store_ms;
    primitives_scanned += other.primitives_scanned;
    batches_shaded += other.batches_shaded;
    is_over_budget |= other.is_over_budget;
    has_lods |= other.has_lods;
    if (other.drawn != PixelRect{}) drawn = other.drawn;
    return *this;
  }
};

}  // namespace durer
