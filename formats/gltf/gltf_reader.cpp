// Makes an asset of a glTF file. Meshes that nodes share stay shared; the rest are merged into one batch, which is
// quicker to draw and to simplify than many small meshes.
#include "formats/gltf/gltf_reader.h"

#include <algorithm>

#include "formats/files/limits.h"
#include "formats/gltf/gltf_fixtures.h"
#include "formats/gltf/gltf_meshes.h"
#include "formats/gltf/gltf_nodes.h"
#include "renderer/scene/exact_bounds.h"

namespace durer {
namespace {

/// Setting up a draw costs more than a cluster or two of triangles, so the copies of a mesh this small are batched,
constexpr uint64_t kLargestBatchedMesh = 2 * kClusterPrimitives;
/// until they add this many primitives, at some 60 bytes each.
constexpr uint64_t kMostBatchedCopies = 2'000'000;

class GltfAssembler {
 public:
  GltfAssembler(const GltfDocument& document, Asset& asset, Warnings& warnings, ThreadPool& pool, Progress& progress)
      : materials(document, warnings),
        document_(document),
        asset_(asset),
        warnings_(warnings),
        pool_(pool),
        progress_(progress),
        batch_(document.file(), warnings) {}

  void assemble(const std::vector<Instance>& instances) {
    std::vector<uint64_t> copies(document_.root()["meshes"].size());
    for (const Instance& instance : instances) ++copies[instance.mesh];
    std::vector<Use> uses(copies.size());
    uint64_t batched_copies = 0;
    for (size_t i = 0; i < instances.size(); ++i) {
      progress_.report(static_cast<double>(i) / static_cast<double>(instances.size()));
      const Instance& instance = instances[i];
      Use& use = uses[instance.mesh];
      if (use.copies_left == 0) {
        use = {copies[instance.mesh],
               read_gltf_mesh(document_, document_.root()["meshes"][size_t{instance.mesh}], materials, warnings_)};
        use.vertices = use.source.vertex_count();
        const uint64_t size = use.source.size();
        const uint64_t added = size * (use.copies_left - 1);
        use.is_batched = !use.source.needs_own_units &&
                         (added == 0 || (size <= kLargestBatchedMesh && batched_copies + added <= kMostBatchedCopies));
        batched_copies += use.is_batched ? added : 0;
        if (!use.is_batched) use.shared = share(std::exchange(use.source, {}));
      }
      place(instance, use);
      if (--use.copies_left == 0) use.source = {};
    }
    finish();
  }

  GltfMaterials materials;

 private:
  struct Use {
    uint64_t copies_left = 0;
    GltfMesh source;
    uint64_t vertices = 0;
    bool is_batched = false;
    /// Its place in shared_; kNoIndex if it has nothing to draw.
    uint32_t shared = kNoIndex;
  };

  uint32_t share(GltfMesh source) {
    PlainMesh mesh(document_.file(), warnings_);
    source.add_to(mesh, dmat4(1));
    source.primitives = {};
    if (!mesh.has_elements()) return kNoIndex;
    const DBox bounds = mesh.bounds();
    Progress unwatched(&progress_);
    Geometry geometry = std::move(mesh).to_geometry(bounds, Normalisation::lossless(bounds), pool_, unwatched);
    geometry.position_steps = source.position_steps;
    shared_.push_back(std::make_shared<Geometry>(std::move(geometry)));
    return static_cast<uint32_t>(shared_.size() - 1);
  }

  void place(const Instance& instance, const Use& use) {
    asset_.facts.vertices += use.vertices;
    if (use.is_batched) {
      const bool was_empty = !batch_.has_elements();
      batch_.node = instance.node;
      use.source.add_to(batch_, instance.transform);
      if (was_empty) first_batched_node_ = instance.node;
      return;
    }
    if (use.shared == kNoIndex) return;
    const Geometry& geometry = *shared_[use.shared];
    const DBox box = transformed({geometry.bounds.low, geometry.bounds.high},
                                 instance.transform * geometry.normalisation.restoring_matrix());
    if (!glm::all(glm::lessThan(glm::max(-box.low, box.high), dvec3(kLargestCoordinate))))
      return warnings_.add("far", document_.file(), 0, "a copy of a mesh lies too far away, and is skipped");
    placed_.push_back({use.shared, instance.node, instance.transform});
    grow_to_hold(asset_.bounds, geometry, instance.transform);
  }

  void finish() {
    if (!batch_.has_elements() && placed_.empty()) refuse_as_empty(document_.file(), warnings_);
    if (batch_.has_elements()) {
      asset_.bounds.add(batch_.bounds());
      asset_.set_batch(std::move(batch_).to_geometry(asset_.bounds, Normalisation(asset_.bounds), pool_, progress_),
                       first_batched_node_);
    }
    const auto first = static_cast<uint32_t>(asset_.meshes.size());
    asset_.meshes.insert(asset_.meshes.end(), shared_.begin(), shared_.end());
    for (const Instance& instance : placed_)
      asset_.add_instance({first + instance.mesh, instance.node, instance.transform});
    asset_.index_nodes();
  }

  const GltfDocument& document_;
  Asset& asset_;
  Warnings& warnings_;
  ThreadPool& pool_;
  Progress& progress_;
  PlainMesh batch_;
  uint32_t first_batched_node_ = 0;
  std::vector<std::shared_ptr<const Geometry>> shared_;
  std::vector<Instance> placed_;
};

}  // namespace

bool is_glb(const FileStart& start) { return start.bytes.starts_with("glTF"); }

/// The members of a JSON object come in any order, and the first may be too long for the others to be in sight.
bool is_gltf(const FileStart& start) {
  const auto names = {"\"asset\"",   "\"accessors\"",      "\"bufferViews\"",
                      "\"buffers\"", "\"extensionsUsed\"", "\"meshes\""};
  return start.text.starts_with('{') && std::any_of(names.begin(), names.end(), [&](const char* name) {
           return start.text.find(name) != std::string::npos;
         });
}

Asset read_gltf(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  progress.begin_stage("Reading", 0.25F);
  Warnings warnings;
  const GltfDocument document(path, files, warnings);
  progress.begin_stage("Reading nodes", 0.3F);
  GltfTree tree = read_gltf_tree(document, warnings, progress);
  Asset asset{.name = display_name(path.filename()), .nodes = std::move(tree.nodes)};

  progress.begin_stage("Placing meshes", 0.5F);
  GltfAssembler assembler(document, asset, warnings, pool, progress);
  assembler.assemble(tree.instances);

  progress.begin_stage("Decoding textures", 1);
  assembler.materials.finish(asset, pool, progress);
  read_gltf_fixtures(document, tree, asset, warnings);
  asset.warnings = warnings.messages();
  return asset;
}

}  // namespace durer
