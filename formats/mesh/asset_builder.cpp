#include "formats/mesh/asset_builder.h"

#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "renderer/geometry/exact_bounds.h"

namespace durer {
namespace {

/// Batching repeated meshes may add this many primitives, at about 60 bytes each.
constexpr uint64_t kMaxBatchedCopies = 2'000'000;
/// With fewer animated instances than this, separate draws are cheaper than skinning.
constexpr uint64_t kMinRigidInstances = 200;
/// Every primitive of the rigid batch is skinned in each frame, which limits its size.
constexpr uint64_t kMaxRigidPrimitives = 500'000;

}  // namespace

bool is_usable_transform(const dmat4& matrix) {
  for (int column = 0; column < 4; ++column) {
    if (!glm::all(glm::lessThan(glm::abs(matrix[column]), dvec4(kLargestCoordinate)))) return false;
  }
  return true;
}

AssetBuilder::AssetBuilder(const std::filesystem::path& path, Warnings& warnings)
    : asset{.name = display_name(path.filename())},
      file_(display_name(path)),
      warnings_(warnings),
      batch_(file_, warnings),
      rigid_(file_, warnings) {}

void AssetBuilder::set_mesh(PlainMesh mesh, bool weld, ThreadPool& pool, Progress& progress) {
  PlainMesh::Finished finished = std::move(mesh).finish(weld, pool);
  asset.bounds = finished.bounds;
  asset.statistics.vertices = finished.vertex_count;
  asset.set_batch(std::move(finished.mesh), pool, progress);
}

bool AssetBuilder::admit_to_batch(const MeshUse& use) {
  const bool is_small = use.size <= kMaxSmallMesh;
  const uint64_t copies = use.size * (use.instances - 1);
  if (copies > 0 && (!is_small || batched_copies_ + copies > kMaxBatchedCopies)) return false;
  if (use.is_animated) {
    const uint64_t total = rigid_primitives_ + use.size * use.instances;
    if (!is_small || animated_instances < kMinRigidInstances || total > kMaxRigidPrimitives) return false;
    rigid_primitives_ = total;
  }
  batched_copies_ += copies;
  return true;
}

PlainMesh& AssetBuilder::batch_for(uint32_t node, bool is_animated) {
  PlainMesh& batch = is_animated ? rigid_ : batch_;
  if (is_animated) rigid_vertex_nodes_.resize(rigid_.vertex_count(), rigid_.node);
  if (!batch.has_elements()) (is_animated ? first_rigid_node_ : first_batched_node_) = node;
  batch.node = node;
  return batch;
}

uint32_t AssetBuilder::add_mesh(std::shared_ptr<const Geometry> geometry) {
  meshes_.push_back(std::move(geometry));
  return static_cast<uint32_t>(meshes_.size() - 1);
}

std::optional<uint32_t> AssetBuilder::add_instance(const Instance& instance, bool is_animated) {
  const Geometry& geometry = *meshes_[instance.mesh];
  const DBox box = transformed(DBox{geometry.bounds.low, geometry.bounds.high},
                               instance.transform * geometry.normalisation.restoring_matrix());
  if (!glm::all(glm::lessThan(glm::max(-box.low, box.high), dvec3(kLargestCoordinate)))) {
    warnings_.add("far", file_, 0, "an instance of a mesh is too far away, and is skipped");
    return std::nullopt;
  }
  grow_to_hold(is_animated ? asset.bounds : static_bounds_, geometry, instance.transform);
  instances_.push_back(instance);
  return static_cast<uint32_t>(instances_.size() - 1);
}

AssetBuilder::RigidBatch AssetBuilder::build_rigid_batch(ThreadPool& pool, const Progress& progress) {
  rigid_vertex_nodes_.resize(rigid_.vertex_count(), rigid_.node);
  rigid_.keep_vertex_numbers();
  Progress unwatched(&progress);
  const uint32_t mesh = add_mesh(std::make_shared<Geometry>(
      std::move(rigid_).to_geometry(asset.bounds, Normalisation(asset.bounds), pool, unwatched)));
  instances_.push_back({mesh, first_rigid_node_});
  return {meshes_.back(), std::move(rigid_vertex_nodes_), mesh, static_cast<uint32_t>(instances_.size() - 1)};
}

AssetBuilder::Layout AssetBuilder::end_instances(ThreadPool& pool, Progress& progress) {
  Layout layout{.static_bounds = static_bounds_};
  layout.static_bounds.add(batch_.bounds());
  asset.bounds.add(layout.static_bounds);
  asset.bounds.add(rigid_.bounds());
  if (rigid_.has_elements()) layout.rigid = build_rigid_batch(pool, progress);
  if (!batch_.has_elements() && instances_.empty()) refuse_as_empty(file_, warnings_);
  if (batch_.has_elements()) {
    Geometry batch = std::move(batch_).to_geometry(asset.bounds, Normalisation(asset.bounds), pool, progress);
    batch.has_separate_nodes = has_separate_nodes;
    set_geometry(std::move(batch), first_batched_node_);
    // The global modes rebuild a batch of separate solids, as they do with instances. Stored bakes depend on that.
    asset.is_one_batch = !has_separate_nodes;
  }
  layout.first = static_cast<uint32_t>(asset.meshes.size());
  asset.meshes.insert(asset.meshes.end(), meshes_.begin(), meshes_.end());
  for (const Instance& instance : instances_)
    asset.add_instance({layout.first + instance.mesh, instance.node, instance.transform});
  asset.index_nodes();
  return layout;
}

Asset AssetBuilder::finish() && {
  asset.warnings = warnings_.messages();
  return std::move(asset);
}

}  // namespace durer
