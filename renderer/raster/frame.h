// The state that the stages of one frame share.
//
// Raster space is homogeneous: x / w and y / w count subpixels to the right of and below the image's centre, and z / w
// is depth. Screen space is fixed point, with the centre of pixel (i, j) at (i, j) * kSubpixels.
#pragma once

#include <vector>

#include "renderer/raster/job.h"

namespace durer {

inline constexpr int kSubpixelBits = 8;
inline constexpr int kSubpixels = 1 << kSubpixelBits;
inline constexpr int kTileWidth = 128;
inline constexpr int kTileHeight = 64;
inline constexpr int kTilePixels = kTileWidth * kTileHeight;

/// Only triangles that reach further than this from the centre, in subpixels, are clipped at the sides.
inline constexpr int kGuardBand = 10000 * kSubpixels;
static_assert(kGuardBand > kMaxImageSide / 2 * kSubpixels);
static_assert(int64_t{2} * kGuardBand * (kTileWidth + kTileHeight) < 1 << 30,
              "an edge must step across a tile in 31 bits");

/// Lines and points are drawn this much nearer, so that they show on the faces that they lie in.
inline constexpr float kLineDepthBias = 1.002F;

/// Each primitive of a frame has an id. This value marks a pixel that shows no primitive.
inline constexpr uint32_t kNoId = 0xFFFFFFFF;

class RasterPath;

/// A mesh that may be in view, or its simplified clusters.
struct Draw {
  const Geometry* geometry = nullptr;
  const RasterPath* path = nullptr;
  const Shader* shader = nullptr;
  /// This is null if nothing is hidden or cut.
  const GeometryFilter* filter = nullptr;
  mat4 to_raster{1};
  mat4 to_shading{1};
  mat3 normal_to_shading{1};
  bool moved = false;     ///< True if to_shading is not the identity.
  bool mirrored = false;  ///< True if the transform mirrors, which reverses the winding of front faces.
  /// The id of the mesh's first primitive and the index of its first surface. Only a range of each may be in use, so
  /// both may wrap around.
  uint32_t first_id = 0;
  uint32_t first_surface = 0;
  uint32_t first_triangle = 0;
  /// The number of pixels that one stored unit spans where w is 1. Points are sized by it.
  float pixels_per_unit = 0;
  /// The results of the vertex stage, to which to_raster then applies. They are null if there is no vertex stage.
  const vec4* clip_positions = nullptr;
  /// There is one plane for every four varyings, each as long as the vertex array.
  const vec4* varyings = nullptr;
  int varying_planes = 0;
  Fill fill = Fill::Faces;
  std::optional<size_t> scalar_field;
  float line_depth_factor = kLineDepthBias;
  /// These have the same meaning as in Surface.
  float mesh_scale = 1;
  float asset_scale = 1;

  /// Returns true if a submesh is drawn as lines or points, and not filled.
  [[nodiscard]] bool is_unfilled(const Submesh& submesh) const {
    return submesh.primitive != Primitive::Triangle || fill == Fill::Edges;
  }
  /// Returns the sign of a back face's area on the screen. With y downward, a counter-clockwise face has a negative
  /// area.
  [[nodiscard]] int back_sign() const { return mirrored ? -1 : 1; }
};

/// One submesh of a draw. Its primitives have consecutive ids.
struct DrawnSurface {
  Surface surface;
  ShaderNeeds needs;
  const Draw* draw = nullptr;
  uint32_t first_id = 0;
  uint32_t id_count = 0;
  /// The sign of the area of the faces to drop, or 0.
  int culled_sign = 0;
};

struct ScreenVertex {
  int32_t x;
  int32_t y;
  float depth;
  uint32_t id;
};
using ScreenPrimitive = std::array<ScreenVertex, 3>;

/// A rectangle of pixels that includes all four of its sides.
struct PixelBox {
  int16_t left;
  int16_t top;
  int16_t right;
  int16_t bottom;
};

/// The unit of binning: a cluster or a point cloud's node, which each tile transforms for itself, or a small group of
/// primitives that are already in screen space.
struct Item {
  static constexpr uint16_t kCluster = 0xFFFF;
  static constexpr uint16_t kPointNode = 0xFFFE;

  PixelBox box;
  float nearest_depth;
  uint32_t surface;
  /// The cluster's or the node's index, or that of the first primitive in the list.
  uint32_t index;
  /// The index in Frame::lists of the list that holds the primitives, or kCluster or kPointNode.
  uint16_t list;
  uint16_t count;
};

/// The output of one culling task.
struct ItemList {
  std::vector<Item> items;
  Buffer<ScreenPrimitive> primitives;
};

struct Frame {
  RasterJob job;
  RasterTarget target;
  std::vector<Draw> draws;
  std::vector<DrawnSurface> surfaces;  ///< The surfaces are in order of id.
  std::vector<ItemList> lists;
  std::vector<Rgba> background_rows;
  /// The bounds of the tiles that have items.
  PixelRect drawn;
  bool has_clouds = false;
  /// True if any surface may use planar shading.
  bool has_smooth_surfaces = false;
  /// The largest angle that a pixel subtends at the eye. It is 0 in an orthographic view.
  float radians_per_pixel = 0;

  /// Returns the index of the surface that has this id.
  [[nodiscard]] uint32_t surface_of(uint32_t id) const {
    uint32_t index = 0;
    for (auto count = static_cast<uint32_t>(surfaces.size()); count > 1; count -= count / 2)
      index += surfaces[index + count / 2].first_id <= id ? count / 2 : 0;
    return index;
  }

  /// Returns the offset from raster space, after the divide, to screen space.
  [[nodiscard]] ivec2 centre() const { return (target.size - 1) * (kSubpixels / 2); }
  /// Returns how many pixels a line or point extends beyond its vertices.
  [[nodiscard]] int line_margin() const { return (std::max(job.line_width, job.point_size) + 1) / 2; }
  /// Returns the maximum point size in pixels. Larger points would only hide how sparse the cloud is.
  [[nodiscard]] int max_cloud_point() const { return job.clouds.size > 0 ? job.clouds.size : 6 * job.point_size; }
  [[nodiscard]] int min_cloud_point() const { return job.clouds.size > 0 ? job.clouds.size : job.point_size; }
};

}  // namespace durer
