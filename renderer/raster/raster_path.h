// The stages of the pipeline that differ between kinds of geometry. The other stages call this interface, and never
// test which kind they are drawing.
#pragma once

#include "renderer/raster/lod_cut.h"
#include "renderer/raster/tile.h"

namespace durer {

/// A path has no state. It draws a geometry in units, which are the clusters of a mesh or the nodes of a point cloud.
class RasterPath {
 public:
  virtual ~RasterPath() = default;

  /// Records in the frame what later stages must know about a call. Returns false if the call draws nothing.
  virtual bool add_to_frame(const DrawCall& call, Frame& frame) const = 0;
  /// Returns true if the call is drawn through an LOD cut, and not as all of its clusters.
  [[nodiscard]] virtual bool has_lod_cut(const DrawCall& call) const = 0;
  /// Adds the units of such a call that may be in view. The simplified ones come first.
  virtual void find_cut_candidates(const Frame& frame, const DrawCall& call, const mat4& to_raster,
                                   CutList& list) const = 0;
  /// Returns the primitive range and the submesh of a unit.
  [[nodiscard]] virtual Cluster unit_at(const Geometry& geometry, uint32_t index) const = 0;
  /// Returns true if the geometry can supply UVs and vertex colours to a shader.
  [[nodiscard]] virtual bool has_attributes(const Geometry& geometry) const = 0;
  /// Adds items to frame.lists[list] for the units in begin..end that may be in view.
  virtual void cull(Frame& frame, const Draw& draw, uint32_t begin, uint32_t end, uint16_t list) const = 0;
  /// Fills `tile.batch` for these packets. `ids` is null if each packet lies within one primitive.
  virtual void interpolate(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets,
                           const uint32_t* ids, Tile& tile) const = 0;
};

const RasterPath& mesh_path();
const RasterPath& point_path();

inline const RasterPath& raster_path_of(const Geometry& geometry) {
  // The rasteriser draws only the centres of splats. SplatRenderer draws their Gaussians.
  static const std::array kPaths{&mesh_path(), &point_path(), &point_path()};
  static_assert(kPaths.size() == std::variant_size_v<KindData>, "each alternative of KindData needs a RasterPath");
  return *kPaths[geometry.kind_data.index()];
}

}  // namespace durer
