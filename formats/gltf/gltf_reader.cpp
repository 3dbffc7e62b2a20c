// Reads a glTF file into an asset. Each mesh is decoded at its first instance, and released after its last.
#include "formats/gltf/gltf_reader.h"

#include <algorithm>

#include "formats/gltf/gltf_fixtures.h"
#include "formats/gltf/gltf_meshes.h"
#include "formats/gltf/gltf_motion.h"
#include "formats/gltf/gltf_nodes.h"
#include "formats/gltf/gltf_splats.h"
#include "formats/mesh/asset_builder.h"

namespace durer {
namespace {

class GltfAssembler {
 public:
  GltfAssembler(const GltfDocument& document, const GltfTree& tree, AssetBuilder& builder, ThreadPool& pool,
                Progress& progress)
      : materials(document, builder.warnings()),
        document_(document),
        builder_(builder),
        pool_(pool),
        progress_(progress),
        motion_(document, tree, builder.warnings(), pool, progress) {}

  void assemble(const std::vector<GltfInstance>& instances) {
    std::vector<Use> uses(document_.root()["meshes"].size());
    for (const Instance& instance : instances) {
      Use& use = uses[instance.mesh];
      const bool moves = motion_.moves(instance.node);
      ++use.instances_left;
      use.moves |= moves;
      use.deforms |= motion_.deforms(instance.node);
      use.can_be_batched &= !use.deforms && (!moves || motion_.can_skin_rigidly(instance.node));
      builder_.animated_instances += moves ? 1 : 0;
    }
    for (size_t i = 0; i < instances.size(); ++i) {
      progress_.report(static_cast<double>(i) / static_cast<double>(instances.size()));
      Use& use = uses[instances[i].mesh];
      if (!std::exchange(use.is_read, true)) read(instances[i].mesh, use);
      place(instances[i], use);
      if (--use.instances_left == 0) use = {};
    }
    const AssetBuilder::Layout layout = builder_.end_instances(pool_, progress_);
    if (const auto& rigid = layout.rigid)
      motion_.add_rigidly_skinned(rigid->geometry, rigid->vertex_nodes, rigid->mesh, rigid->instance);
    std::move(motion_).finish(layout.first, layout.static_bounds, builder_.asset);
  }

  GltfMaterials materials;

 private:
  /// The state of one of the document's meshes.
  struct Use {
    uint64_t instances_left = 0;
    /// These two are true if they hold for any instance.
    bool moves = false;
    bool deforms = false;
    bool can_be_batched = true;
    bool is_read = false;
    uint64_t vertices = 0;
    /// A batched mesh has `source`. Any other has `geometry`, unless it has nothing to draw.
    std::optional<GltfMesh> source;
    std::shared_ptr<const Geometry> geometry;
    std::shared_ptr<const Deformation> deformation;
    /// The builder's index of the undeformed geometry, once an instance has needed it.
    uint32_t index = kNoIndex;
    /// The builder's indices of the primitives that are Gaussian splats.
    std::vector<uint32_t> splats;
  };

  void read_splats(GltfValue mesh, Use& use) {
    for (const GltfValue primitive : mesh["primitives"].entries()) {
      if (!is_splat_primitive(primitive)) continue;
      try {
        Progress unwatched(&progress_);
        Geometry geometry = read_gltf_splats(document_, primitive, builder_.warnings(), pool_, unwatched);
        geometry.submeshes.front().material = materials.demands_of(primitive).material;
        materials.has_colours_without_material = true;
        use.vertices += geometry.total_primitives();
        use.splats.push_back(builder_.add_mesh(std::make_shared<Geometry>(std::move(geometry))));
      } catch (const FileError& error) {
        builder_.warnings().add(
            "primitive", document_.file(), 0,
            "a part of the mesh " + in_quotes(mesh["name"].text()) + " is skipped: " + error.cause());
      }
    }
  }

  void read(uint32_t mesh, Use& use) {
    GltfMesh source =
        read_gltf_mesh(document_, document_.root()["meshes"][size_t{mesh}], materials, builder_.warnings());
    use.vertices = source.vertex_count();
    read_splats(document_.root()["meshes"][size_t{mesh}], use);
    if (use.can_be_batched && !source.needs_own_units &&
        builder_.admit_to_batch({source.size(), use.instances_left, use.moves})) {
      use.source = std::move(source);
      return;
    }
    PlainMesh plain(document_.file(), builder_.warnings());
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

  /// The instances of one node are consecutive, and share its deformed mesh.
  Instance in_rest_pose(const Instance& instance, Use& use) {
    if (!motion_.deforms(instance.node)) {
      if (use.index == kNoIndex) use.index = builder_.add_mesh(use.geometry);
      return {use.index, instance.node, instance.transform};
    }
    if (std::exchange(last_deformed_node_, instance.node) != instance.node) {
      last_deformed_ = motion_.deform_node(instance.node, use.deformation, builder_.mesh_count());
      builder_.add_mesh(last_deformed_.geometry);
    }
    return {builder_.mesh_count() - 1, instance.node, last_deformed_.transform.value_or(instance.transform)};
  }

  void place(const GltfInstance& given, Use& use) {
    builder_.asset.statistics.vertices += use.vertices;
    const bool deforms = motion_.deforms(given.node);
    const bool is_animated = deforms || motion_.moves(given.node);
    for (const uint32_t mesh : use.splats) {
      const std::optional<uint32_t> index =
          builder_.add_instance({mesh, given.node, given.transform}, motion_.moves(given.node));
      if (index && motion_.moves(given.node)) motion_.add_animated_instance(*index, given.offset, false);
    }
    if (use.source) return use.source->add_to(builder_.batch_for(given.node, is_animated), given.transform);
    if (!use.geometry) return;
    const std::optional<uint32_t> index = builder_.add_instance(in_rest_pose(given, use), is_animated);
    if (index && is_animated) motion_.add_animated_instance(*index, given.offset, deforms);
  }

  const GltfDocument& document_;
  AssetBuilder& builder_;
  ThreadPool& pool_;
  Progress& progress_;
  GltfMotion motion_;
  uint32_t last_deformed_node_ = kNoIndex;
  GltfMotion::DeformedMesh last_deformed_;
};

Asset read_any_gltf(bool is_converted, const std::filesystem::path& path, FileSource& files, ThreadPool& pool,
                    Progress& progress) {
  progress.begin_stage("Reading", 0.25F);
  Warnings warnings;
  const GltfDocument document(path, files, warnings);
  progress.begin_stage("Reading nodes", 0.3F);
  const GltfTree tree = read_gltf_tree(document, warnings, progress);
  AssetBuilder builder(path, warnings);
  Asset& asset = builder.asset;
  asset.units = "m";
  asset.nodes = tree.nodes;
  if (const GltfValue extras = document.root()["asset"]["extras"]; is_converted) {
    asset.up = normalize_or(dvec3(extras["up"].vector(dvec4(0))), asset.up);
    asset.units = printable(extras["units"].text());
  }

  progress.begin_stage("Placing meshes", 0.5F);
  GltfAssembler assembler(document, tree, builder, pool, progress);
  builder.show_batch_in(files.preview);
  assembler.assemble(tree.instances);

  progress.begin_stage("Decoding textures", 1);
  assembler.materials.finish(asset, files.preview, pool, progress);
  read_gltf_fixtures(document, tree, asset, warnings);
  return std::move(builder).finish();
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
