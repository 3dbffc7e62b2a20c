// What the rasteriser is asked to draw, and where.
#pragma once

#include <atomic>
#include <span>

#include "renderer/core/image.h"
#include "renderer/raster/shader.h"
#include "renderer/scene/detail_levels.h"
#include "renderer/scene/geometry_filter.h"

namespace durer {

inline constexpr int kLargestPicture = 16384;
inline constexpr int kAdaptiveSamples = 16;

/// How triangles are drawn.
enum class Fill : uint8_t {
  Faces,
  /// As the lines of their polygons' outlines.
  Edges,
  /// Pushed back by a pixel's worth of their slope, so that edges drawn on them are unbroken.
  BehindEdges,
  /// The same, but showing the background: they only hide what is behind them.
  HideOnly,
  /// Not at all; only the model's own lines and points are.
  None,
};

/// One copy of a mesh.
struct DrawCall {
  const Geometry* geometry = nullptr;
  std::span<const Material> materials;
  const Shader* shader = nullptr;
  /// From stored positions to the space in which the shader is given positions and normals.
  dmat4 to_shading{1};
  const DetailLevels* detail = nullptr;
  /// Above 0, those levels or a cloud's own are drawn wherever they lie within so many pixels of the full geometry.
  float tolerance = 0;
  GeometryFilter filter;
  Fill fill = Fill::Faces;
  /// The number by which the shader knows the mesh's first triangle.
  uint32_t first_triangle = 0;
  /// From the mesh's own coordinates to its asset's. Null where they are the same.
  const dmat4* to_asset = nullptr;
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

enum class PointColouring : uint8_t { File, Height, Intensity, Class };

/// Of point clouds. One that lacks what it is to be coloured by keeps the file's colours.
struct CloudStyle {
  /// In pixels. With 0, points are as large as closes the gaps between them.
  int size = 0;
  PointColouring colouring = PointColouring::File;
  /// Takes a position in shading space to its share of the range of heights.
  vec4 height{0};
};

struct RasterJob {
  std::span<const DrawCall> calls;
  /// From shading space to clip space, with the reversed depth of ViewVolume::projection().
  dmat4 to_clip{1};
  Background background;
  Culling culling = Culling::None;
  /// For the picture that refracting surfaces show.
  bool leaves_out_refracting = false;
  /// Each primitive is painted over those before it, and depth is never compared.
  bool paint_in_order = false;
  /// Where each pixel is sampled, in pixels to the right of and below its centre.
  dvec2 jitter{0};
  /// For a linear target: each block of pixels takes up to kAdaptiveSamples samples, for as long as they disagree.
  /// Depth is that of the first.
  bool is_adaptive = false;
  /// With that: each sample is clamped to white, or an edge against a highlight would stay jagged.
  bool clamps_samples = false;
  int line_width = 1;
  /// A cloud's may grow from this.
  int point_size = 2;
  CloudStyle clouds;
  /// Once this is set, drawing stops within a tile's time and leaves the picture unfinished.
  const std::atomic<bool>* interrupt = nullptr;
};

/// Give at most one of `colour` and `linear`. With neither, nothing is shaded.
struct RasterTarget {
  ivec2 size{0};
  /// Finished pixels, over the background.
  View<Rgba> colour;
  /// Unclamped light, over nothing.
  LinearImage* linear = nullptr;
  /// z / w of the nearest opaque surface; 0 where there is none.
  View<float> depth;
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
  /// Whether detail levels were drawn with a wider tolerance than was asked for, to keep the frame's cost down.
  bool is_over_budget = false;

  RasterStats& operator+=(const RasterStats& other) {
    cull_ms += other.cull_ms;
    bin_ms += other.bin_ms;
    scan_ms += other.scan_ms;
    shade_ms += other.shade_ms;
    store_ms += other.store_ms;
    primitives_scanned += other.primitives_scanned;
    batches_shaded += other.batches_shaded;
    is_over_budget |= other.is_over_budget;
    return *this;
  }
};

}  // namespace durer
