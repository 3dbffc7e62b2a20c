// The skinning weights and morph targets of one mesh, stored parallel to its vertices for SIMD code.
#pragma once

#include <memory>

#include "renderer/geometry/geometry.h"

namespace durer {

struct Influence {
  uint32_t joint = 0;  ///< The index of a joint in the skin.
  float weight = 0;
};

struct MorphTarget {
  static constexpr uint32_t kBlockVertices = 256;

  /// The number of channels is 3 for positions, 6 with normals, and 9 with tangents.
  int channels = 3;
  /// The start of each block of vertices in `offsets`. It is kNoIndex if nothing in the block moves, as in most of a
  /// facial target.
  std::vector<uint32_t> blocks;
  /// Each block is stored as one array for each channel.
  Buffer<float> offsets;
  /// The bounds of all position offsets and of the origin.
  Box reach{vec3(0), vec3(0)};
};

/// The input arrays are indexed by the mesh's original vertices, which VertexAttributes::source must identify.
/// Everything else is in stored coordinates.
class Deformation {
 public:
  explicit Deformation(std::shared_ptr<const Geometry> undeformed) : geometry(std::move(undeformed)) {}

  /// Sets `each` influences for every vertex. The weights are normalised to sum to 1, and a vertex that has none
  /// follows joint 0.
  void set_influences(std::span<const Influence> influences, size_t each);
  /// Adds a morph target from offsets of positions, normals and tangents. Any of the three may be empty.
  void add_target(const std::array<std::vector<vec3>, 3>& offsets);

  std::shared_ptr<const Geometry> geometry;
  /// The joints of the skin that this mesh uses, and the bounds of the vertices that each one moves.
  std::vector<uint32_t> joints;
  std::vector<Box> joint_boxes;
  /// Slot k holds the k-th largest influence of each vertex. Its joints are indices into `joints`.
  struct Slot {
    Buffer<int32_t> joints;
    Buffer<float> weights;
  };
  std::vector<Slot> slots;
  std::vector<MorphTarget> targets;
};

}  // namespace durer
