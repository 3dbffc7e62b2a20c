// A point cloud in the form in which it is drawn: an LOD tree whose leaves hold neighbouring points, and whose inner
// nodes each hold a subsampled copy of their four children. It is immutable once built, and consists of flat arrays
// without pointers.
#pragma once

#include "renderer/geometry/geometry.h"
#include "renderer/mesh/spatial_split.h"

namespace durer {

inline constexpr uint32_t kNodePoints = 256;
inline constexpr uint32_t kNodeChildren = 4;

/// A point of a cloud. Its `word` is an sRGB colour, with the intensity in place of alpha.
using CloudPoint = SplitPoint;

struct PointNode {
  Box box;  ///< The box also contains all of the node's descendants.
  /// The typical distance between the node's points. It is never less than that of its children.
  float spacing = 0;
  uint32_t point_count = 0;
  uint32_t first_child = 0;
  uint32_t child_count = 0;
};

struct PointTree {
  /// The points of node i start at i * kNodePoints. The leaves come first, so the first `count` points are the original
  /// ones.
  Buffer<CloudPoint> points;
  /// Each of these arrays is parallel to `points`, or empty.
  Buffer<PackedNormal> normals;
  Buffer<uint8_t> classes;
  /// The root is last.
  std::vector<PointNode> nodes;
  uint32_t count = 0;
  bool has_intensities = false;
  /// The intensities that the byte values 0 and 255 stand for. Those outside this range are clamped.
  float intensity_low = 0;
  float intensity_high = 1;
  /// There is an array for each of the asset's scalar fields, parallel to `points`.
  std::vector<Buffer<float>> scalars;

  /// Sizes the arrays for `point_count` points, and links the nodes above them. The caller then fills the first `count`
  /// points.
  void allocate(uint32_t point_count, bool with_normals, bool with_classes, size_t scalar_count = 0);

  /// Returns the index of the first node of each level, from the leaves up, and then the number of nodes.
  [[nodiscard]] std::vector<uint32_t> level_starts() const;
  [[nodiscard]] uint32_t root() const { return static_cast<uint32_t>(nodes.size() - 1); }
  [[nodiscard]] std::span<const CloudPoint> points_of(uint32_t node) const {
    return {&points[size_t{node} * kNodePoints], nodes[node].point_count};
  }
  /// Descends into each node for which enters(box) is true, and calls visit(point) for the original points in the
  /// leaves that it reaches.
  template <class Enters, class Visit>
  void for_each_point(const Enters& enters, const Visit& visit) const {
    walk(root(), enters, visit);
  }

 private:
  template <class Enters, class Visit>
  void walk(uint32_t index, const Enters& enters, const Visit& visit) const {
    const PointNode& node = nodes[index];
    if (!enters(node.box)) return;
    for (uint32_t i = 0; i < node.child_count; ++i) walk(node.first_child + i, enters, visit);
    for (const CloudPoint& point : points_of(index).first(node.child_count == 0 ? node.point_count : 0)) visit(point);
  }
};

/// Sorts the points of an allocated and filled tree, and builds its nodes. There must be at least one point.
Geometry make_cloud(PointTree tree, const Normalisation& normalisation, ThreadPool& pool, Progress& progress);

/// Builds a cloud from a mesh that contains only points.
Geometry make_cloud(const Mesh& mesh, const Normalisation& normalisation, ThreadPool& pool, Progress& progress);

/// Returns the geometry of a finished tree, without its `kind_data`.
Geometry geometry_around(const PointTree& tree, const Normalisation& normalisation);

/// Returns the tree of a point cloud or the centres of splats, and null for a mesh. Only code that is specific to
/// points calls this.
const PointTree* point_tree_of(const Geometry& geometry);

}  // namespace durer
