// Makes an asset of a glTF file. Meshes that move, or that nodes share, stay apart; the rest are merged into one batch,
// which is quicker to draw and to simplify than many small meshes.
#include "formats/gltf/gltf_reader.h"

#include <algorithm>

#include "formats/files/limits.h"
#include "formats/gltf/gltf_fixtures.h"
#include "formats/gltf/gltf_meshes.h"
#include "formats/gltf/gltf_motion.h"
#include "formats/gltf/gltf_nodes.h"
#include "renderer/geometry/exact_bounds.h"

namespace durer {
namespace {

/// Setting up a draw costs more than a cluster or two of triangles, so the copies of a mesh this small are batched,
constexpr uint64_t kLargestBatchedMesh = 2 * kClusterPrimitives;
/// until they add this many primitives, at some 60 bytes each.
constexpr uint64_t kMaxBatchedCopies = 2'000'000;

/// Small meshes that move are batched too, and skinned to their nodes, once there are this many of them,
constexpr uint64_t kMinCarriedMeshes = 200;
/// up to this many primitives, which must all be moved in each frame.
constexpr uint64_t kMaxCarriedPrimitives = 500'000;

class GltfAssembler {
 public:
  GltfAssembler(const GltfDocument& document, const GltfTree& tree, Asset& asset, Warnings& warnings, ThreadPool& pool,
                Progress& progress)
      : materials(document, warnings),
        document_(document),
        asset_(asset),
        warnings_(warnings),
        pool_(pool),
        progress_(progress),
        motion_(document, tree, warnings, pool, progress),
        batch_(document.file(), warnings),
        carried_(document.file(), warnings) {}

  void assemble(const std::vector<GltfInstance>& instances, Preview* preview) {
    batch_.show_in(preview, asset_);
    std::vector<Use> uses(document_.root()["meshes"].size());
    for (const Instance& instance : instances) {
      Use& use = uses[instance.mesh];
      ++use.copies_left;
      use.moves |= motion_.moves(instance.node);
      use.deforms |= motion_.deforms(instance.node);
      use.can_be_carried &= !motion_.moves(instance.node) || motion_.can_skin_rigidly(instance.node);
      moving_count_ += motion_.moves(instance.node) ? 1 : 0;
    }
    for (size_t i = 0; i < instances.size(); ++i) {
      progress_.report(static_cast<double>(i) / static_cast<double>(instances.size()));
      Use& use = uses[instances[i].mesh];
      if (!std::exchange(use.is_read, true)) read(instances[i].mesh, use);
      place(instances[i], use);
      if (--use.copies_left == 0) use = {};
    }
    finish();
  }

  GltfMaterials materials;

 private:
  struct Use {
    uint64_t copies_left = 0;
    /// Of any copy.
    bool moves = false;
    bool deforms = false;
    bool can_be_carried = true;
    bool is_read = false;
    uint64_t vertices = 0;
    /// If it is batched.
    std::optional<GltfMesh> source;
    /// Otherwise, unless it has nothing to draw; and its place in shared_, once a copy needs it as it is.
    std::shared_ptr<const Geometry> geometry;
    std::shared_ptr<const Deformation> deformation;
    uint32_t shared = kNoIndex;
  };

  void read(uint32_t mesh, Use& use) {
    GltfMesh source = read_gltf_mesh(document_, document_.root()["meshes"][size_t{mesh}], materials, warnings_);
    use.vertices = source.vertex_count();
    const uint64_t added = source.size() * (use.copies_left - 1);
    const bool is_small =
        added == 0 || (source.size() <= kLargestBatchedMesh && batched_copies_ + added <= kMaxBatchedCopies);
    const uint64_t carried = use.moves ? source.size() * use.copies_left : 0;
    const bool is_carried = use.can_be_carried && moving_count_ >= kMinCarriedMeshes &&
                            source.size() <= kLargestBatchedMesh &&
                            carried_primitives_ + carried <= kMaxCarriedPrimitives;
    if (is_small && (!use.moves || is_carried) && !use.deforms && !source.needs_own_units) {
      batched_copies_ += added;
      carried_primitives_ += carried;
      use.source = std::move(source);
      return;
    }
    PlainMesh plain(document_.file(), warnings_);
    source.add_to(plain, dmat4(1));
    if (!plain.has_elements()) return;
    if (use.deforms) {
      plain.keep_vertex_numbers();
    } else {
      source.primitives = {};
    }
    const DBox bounds = plain.bounds();
    Progress unwatched(&progress_);
    Geometry geometry = std::move(plain).to_geometry(bounds, Normalisation::lossless(bounds), pool_, unwatched);
    geometry.position_steps = source.position_steps;
    use.geometry = std::make_shared<Geometry>(std::move(geometry));
    if (use.deforms) use.deformation = motion_.read_deformation(source, use.geometry);
  }

  /// The copies of one node follow one another, and share its bent mesh.
  Instance in_stored_pose(const Instance& instance, Use& use) {
    const auto next = static_cast<uint32_t>(shared_.size());
    if (!motion_.deforms(instance.node)) {
      if (use.shared == kNoIndex) shared_.push_back(use.geometry);
      return {use.shared = std::min(use.shared, next), instance.node, instance.transform};
    }
    if (std::exchange(last_deformed_node_, instance.node) != instance.node) {
      last_deformed_ = motion_.deform_node(instance.node, use.deformation, next);
      shared_.push_back(last_deformed_.geometry);
    }
    return {static_cast<uint32_t>(shared_.size() - 1), instance.node,
            last_deformed_.transform.value_or(instance.transform)};
  }

  void place(const GltfInstance& given, Use& use) {
    asset_.statistics.vertices += use.vertices;
    if (use.source && motion_.moves(given.node)) {
      if (!carried_.has_elements()) first_carried_node_ = given.node;
      carried_.node = given.node;
      use.source->add_to(carried_, given.transform);
      return carried_nodes_.resize(carried_.vertex_count(), given.node);
    }
    if (use.source) {
      if (!batch_.has_elements()) first_batched_node_ = given.node;
      batch_.node = given.node;
      return use.source->add_to(batch_, given.transform);
    }
    if (!use.geometry) return;
    const Instance instance = in_stored_pose(given, use);
    const Geometry& geometry = *shared_[instance.mesh];
    const DBox box = transformed({geometry.bounds.low, geometry.bounds.high},
                                 instance.transform * geometry.normalisation.restoring_matrix());
    if (!glm::all(glm::lessThan(glm::max(-box.low, box.high), dvec3(kLargestCoordinate))))
      return warnings_.add("far", document_.file(), 0, "a copy of a mesh lies too far away, and is skipped");
    if (motion_.moves(given.node) || motion_.deforms(given.node)) {
      motion_.add_animated_instance(static_cast<uint32_t>(placed_.size()), given.offset, motion_.deforms(given.node));
      grow_to_hold(asset_.bounds, geometry, instance.transform);
    } else {
      grow_to_hold(still_bounds_, geometry, instance.transform);
    }
    placed_.push_back(instance);
  }

  void place_carried() {
    const auto mesh = static_cast<uint32_t>(shared_.size());
    carried_.keep_vertex_numbers();
    Progress unwatched(&progress_);
    shared_.push_back(std::make_shared<Geometry>(
        std::move(carried_).to_geometry(asset_.bounds, Normalisation(asset_.bounds), pool_, unwatched)));
    motion_.add_rigidly_skinned(shared_.back(), carried_nodes_, mesh, static_cast<uint32_t>(placed_.size()));
    placed_.push_back({mesh, first_carried_node_});
  }

  void finish() {
    still_bounds_.add(batch_.bounds());
    asset_.bounds.add(still_bounds_);
    asset_.bounds.add(carried_.bounds());
    if (carried_.has_elements()) place_carried();
    if (!batch_.has_elements() && placed_.empty()) refuse_as_empty(document_.file(), warnings_);
    if (batch_.has_elements())
      asset_.set_batch(std::move(batch_).to_geometry(asset_.bounds, Normalisation(asset_.bounds), pool_, progress_),
                       first_batched_node_);
    const auto first = static_cast<uint32_t>(asset_.meshes.size());
    asset_.meshes.insert(asset_.meshes.end(), shared_.begin(), shared_.end());
    for (const Instance& instance : placed_)
      asset_.add_instance({first + instance.mesh, instance.node, instance.transform});
    asset_.index_nodes();
    std::move(motion_).finish(first, still_bounds_, asset_);
  }

  const GltfDocument& document_;
  Asset& asset_;
  Warnings& warnings_;
  ThreadPool& pool_;
  Progress& progress_;
  GltfMotion motion_;
  uint32_t last_deformed_node_ = kNoIndex;
  GltfMotion::DeformedMesh last_deformed_;
  DBox still_bounds_;
  PlainMesh batch_;
  PlainMesh carried_;
  std::vector<uint32_t> carried_nodes_;
  uint32_t first_carried_node_ = 0;
  uint64_t moving_count_ = 0;
  uint64_t carried_primitives_ = 0;
  uint64_t batched_copies_ = 0;
  uint32_t first_batched_node_ = 0;
  std::vector<std::shared_ptr<const Geometry>> shared_;
  std::vector<Instance> placed_;
};

Asset read_any_gltf(bool is_converted, const std::filesystem::path& path, FileSource& files, ThreadPool& pool,
                    Progress& progress) {
  progress.begin_stage("Reading", 0.25F);
  Warnings warnings;
  const GltfDocument document(path, files, warnings);
  progress.begin_stage("Reading nodes", 0.3F);
  const GltfTree tree = read_gltf_tree(document, warnings, progress);
  Asset asset{.name = display_name(path.filename()), .units = "m", .nodes = tree.nodes};
  if (const GltfValue extras = document.root()["asset"]["extras"]; is_converted) {
    asset.up = normalize_or(dvec3(extras["up"].vector(dvec4(0))), asset.up);
    asset.units = printable(extras["units"].text());
  }

  progress.begin_stage("Placing meshes", 0.5F);
  GltfAssembler assembler(document, tree, asset, warnings, pool, progress);
  assembler.assemble(tree.instances, files.preview);

  progress.begin_stage("Decoding textures", 1);
  assembler.materials.finish(asset, files.preview, pool, progress);
  read_gltf_fixtures(document, tree, asset, warnings);
  asset.warnings = warnings.messages();
  return asset;
}

}  // namespace

bool is_glb(const FileStart& start) { return start.bytes.starts_with("glTF"); }

/// The members of a JSON object come in any order, and the first may be so long that the others lie beyond the probed
/// bytes.
bool is_gltf(const FileStart& start) {
  const auto names = {"\"asset\"",   "\"accessors\"",      "\"bufferViews\"",
                      "\"buffers\"", "\"extensionsUsed\"", "\"meshes\""};
  return start.text.starts_with('{') && std::any_of(names.begin(), names.end(), [&](const char* name) {
           return start.text.find(name) != std::string::npos;
         });
}

Asset read_gltf(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  return read_any_gltf(false, path, files, pool, progress);
}

Asset read_converted_gltf(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  return read_any_gltf(true, path, files, pool, progress);
}

}  // namespace durer
