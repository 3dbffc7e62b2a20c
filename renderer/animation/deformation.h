// How one mesh bends: its joints' weights and its morph targets, laid out beside its vertices for vector code.
#pragma once

#include <memory>

#include "renderer/scene/geometry.h"

namespace durer {

struct Influence {
  uint32_t joint = 0;  ///< of the skin
  float weight = 0;
};

struct MorphTarget {
  static constexpr uint32_t kBlockVertices = 256;

  /// 3 for positions, 6 with normals, 9 with tangents.
  int channels = 3;
  /// For each block of vertices, where it starts in `offsets`; kNoIndex where nothing moves, as in most of a face's.
  std::vector<uint32_t> blocks;
  /// A block is an array for each channel.
  Buffer<float> offsets;
  /// Holds all the positions' offsets, and 0.
  Box reach{vec3(0), vec3(0)};
};

/// The arrays that it is given are by the mesh's own vertices, which its geometry's attributes must name. All else is
/// in stored coordinates.
class Deformation {
 public:
  explicit Deformation(std::shared_ptr<const Geometry> undeformed) : geometry(std::move(undeformed)) {}

  /// `each` for every vertex. Weights are scaled to add up to 1, and a vertex with none follows joint 0.
  void set_influences(std::span<const Influence> influences, size_t each);
  /// Offsets of positions, normals and tangents, of which any may be empty.
  void add_target(const std::array<std::vector<vec3>, 3>& offsets);

  std::shared_ptr<const Geometry> geometry;
  /// The skin's joints that it uses, and the box of the vertices that each moves.
  std::vector<uint32_t> joints;
  std::vector<Box> joint_boxes;
  /// For each vertex, its heaviest influence in the first slot, and so on. These joints are places in `joints`.
  struct Slot {
    Buffer<int32_t> joints;
    Buffer<float> weights;
  };
  std::vector<Slot> slots;
  std::vector<MorphTarget> targets;
};

}  // namespace durer
