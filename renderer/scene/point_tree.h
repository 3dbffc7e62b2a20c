// A point cloud as it is drawn: leaves of neighbouring points, under nodes that each hold a thinned copy of the four
// below. It never changes once built, and is flat arrays with no pointers.
#pragma once

#include "renderer/scene/geometry.h"
#include "renderer/scene/spatial_split.h"

namespace durer {

inline constexpr uint32_t kNodePoints = 256;

/// Its word is an sRGB colour, with the intensity in place of alpha.
using CloudPoint = SplitPoint;

struct PointNode {
  Box box;  ///< of all that is below it too
  /// The usual gap between its points. A node's is never less than its children's.
  float spacing = 0;
  uint32_t point_count = 0;
  uint32_t first_child = 0;
  uint32_t child_count = 0;
};

struct PointTree {
  /// Node i's start at i * kNodePoints. The leaves come first, so the first `count` are the cloud's own.
  Buffer<CloudPoint> points;
  /// Beside `points`, or empty.
  Buffer<PackedNormal> normals;
  Buffer<uint8_t> classes;
  /// The root is last.
  std::vector<PointNode> nodes;
  uint32_t count = 0;
  bool has_intensities = false;
  /// What a shader is told of it.
  Submesh submesh{.primitive = Primitive::Point, .has_colours = true};

  /// Sizes the arrays for so many points, with room for the nodes above them. The caller then fills the first `count`.
  void allocate(uint32_t point_count, bool with_normals, bool with_classes);

  [[nodiscard]] std::span<const CloudPoint> points_of(uint32_t node) const {
    return {&points[size_t{node} * kNodePoints], nodes[node].point_count};
  }
  /// Calls visit(point) for the cloud's own points, in the leaves of which, with all above, enters(box) holds.
  template <class Enters, class Visit>
  void for_each_point(const Enters& enters, const Visit& visit) const {
    walk(static_cast<uint32_t>(nodes.size() - 1), enters, visit);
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

/// Sorts the points of a tree that has been allocated and filled, and makes its nodes. There must be at least one.
Geometry make_cloud(PointTree tree, const Normalisation& normalisation, ThreadPool& pool, Progress& progress);

/// The same for a mesh of nothing but points.
Geometry make_cloud(const Mesh& mesh, const Normalisation& normalisation, ThreadPool& pool, Progress& progress);

/// A cloud's points as ordinary primitives, for the few things that need those.
Geometry points_as_primitives(const Geometry& cloud, ThreadPool& pool, const Progress& progress);

}  // namespace durer
