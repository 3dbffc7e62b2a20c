// Builds the Asset of every reader. It decides which meshes are merged into one batch and which stay instanced, so the
// same scene draws equally fast in every format.
#pragma once

#include "formats/mesh/plain_mesh.h"

namespace durer {

/// Returns false if a matrix has a NaN, or a value that would overflow a float.
bool is_usable_transform(const dmat4& matrix);

/// A reader sets the nodes and the materials of `asset` itself. It gives the geometry either in one piece, with one of
/// the set_ methods, or as instances followed by end_instances(). Then it calls finish().
class AssetBuilder {
 public:
  AssetBuilder(const std::filesystem::path& path, Warnings& warnings);

  /// Sets all geometry, the bounds and the vertex count. With `weld`, equal positions become one vertex unless there
  /// are colours. Throws FileError if there is nothing to draw.
  void set_mesh(PlainMesh mesh, bool weld, ThreadPool& pool, Progress& progress);
  /// Sets all geometry. Its positions must be normalised by Normalisation(asset.bounds).
  void set_geometry(Geometry geometry, uint32_t node = 0) { asset.set_batch(std::move(geometry), node); }

  /// How a mesh is used in a file.
  struct MeshUse {
    /// The approximate number of primitives in one instance.
    uint64_t size = 0;
    uint64_t instances = 1;
    /// True if a clip moves any of the instances.
    bool is_animated = false;
  };
  /// Returns true if the mesh's instances should be batched, and then counts them against the batches' budgets.
  bool admit_to_batch(const MeshUse& use);
  /// Returns the mesh to which the reader appends a node's batched instance, in the asset's coordinates. Animated nodes
  /// have a batch of their own, which is rigidly skinned.
  PlainMesh& batch_for(uint32_t node, bool is_animated = false);
  /// Sends the vertices of the static batch to a preview, which may be null.
  void show_batch_in(Preview* preview) { batch_.show_in(preview, asset); }

  /// Adds a mesh that is not batched, and returns its index for add_instance().
  uint32_t add_mesh(std::shared_ptr<const Geometry> geometry);
  [[nodiscard]] uint32_t mesh_count() const { return static_cast<uint32_t>(meshes_.size()); }
  /// Adds an instance and returns its index. If it is too far away for floats, this warns and returns nothing.
  std::optional<uint32_t> add_instance(const Instance& instance, bool is_animated = false);

  /// The batch of the animated nodes.
  struct RigidBatch {
    std::shared_ptr<const Geometry> geometry;
    /// The node of each source vertex.
    std::vector<uint32_t> vertex_nodes;
    uint32_t mesh = 0;
    uint32_t instance = 0;
  };
  struct Layout {
    /// Add this to an index from add_mesh(), add_instance() or RigidBatch to get the index in the asset.
    uint32_t first = 0;
    /// The bounds of the instances that are not animated.
    DBox static_bounds;
    std::optional<RigidBatch> rigid;
  };
  /// Builds the batches, and puts all meshes and instances in the asset. Throws FileError if there is nothing to draw.
  Layout end_instances(ThreadPool& pool, Progress& progress);

  /// Returns the asset with its warnings.
  Asset finish() &&;

  [[nodiscard]] const std::string& file() const { return file_; }
  [[nodiscard]] Warnings& warnings() const { return warnings_; }

  Asset asset;
  /// The number of animated instances in the file. Set this before admit_to_batch().
  uint64_t animated_instances = 0;
  /// True if the format defines each node as a separate solid. See Geometry::has_separate_nodes.
  bool has_separate_nodes = false;

 private:
  RigidBatch build_rigid_batch(ThreadPool& pool, const Progress& progress);

  std::string file_;
  Warnings& warnings_;
  PlainMesh batch_;
  uint32_t first_batched_node_ = 0;
  uint64_t batched_copies_ = 0;
  PlainMesh rigid_;
  uint32_t first_rigid_node_ = 0;
  uint64_t rigid_primitives_ = 0;
  std::vector<uint32_t> rigid_vertex_nodes_;
  DBox static_bounds_;
  std::vector<std::shared_ptr<const Geometry>> meshes_;
  std::vector<Instance> instances_;
};

/// Setting up a draw costs more than two clusters of triangles, so a mesh up to this size is worth batching.
inline constexpr uint64_t kMaxSmallMesh = 2 * kClusterPrimitives;

}  // namespace durer
