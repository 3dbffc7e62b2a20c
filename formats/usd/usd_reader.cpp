#include "formats/usd/usd_reader.h"

#include "formats/files/files.h"
#include "formats/mesh/asset_builder.h"
#include "formats/usd/convert/usd_walk.h"
#include "renderer/core/units.h"

namespace durer {
namespace {

/// Gives the builder each shape and its placements. A shape is decoded once, and is then batched, instanced or
/// deformed.
class UsdAssembler {
 public:
  UsdAssembler(const UsdStage& stage, UsdNodes& nodes, UsdSkeletons& skeletons, AssetBuilder& builder, ThreadPool& pool,
               Progress& progress)
      : stage_(stage), nodes_(nodes), skeletons_(skeletons), builder_(builder), pool_(pool), progress_(progress) {}

  void assemble(const UsdWalk& walk) {
    std::vector<std::vector<const UsdPlacement*>> uses(walk.shapes.size());
    for (const UsdPlacement& placement : walk.placements) {
      if (is_usable_transform(transform_of(placement))) {
        uses[placement.shape].push_back(&placement);
      } else {
        builder_.warnings().add(
            "transform", builder_.file(), 0,
            "the transform of " + in_quotes(nodes_.nodes[placement.node].name) + " is not usable, so it is left out");
      }
    }
    for (size_t i = 0; i < uses.size(); ++i) {
      progress_.report(static_cast<double>(i) / static_cast<double>(uses.size()));
      place(UsdShape(walk.shapes[i], stage_, builder_.file(), builder_.warnings()), uses[i]);
    }

    Asset& asset = builder_.asset;
    const AssetBuilder::Layout layout = builder_.end_instances(pool_, progress_);
    Animation& animation = nodes_.animation;
    if (animation.clips.front().tracks.empty()) return;
    animation.still_bounds = layout.static_bounds;
    for (Deformer& deformer : animation.deformers) deformer.mesh += layout.first;
    for (AnimatedInstance& animated : animation.animated_instances) animated.instance += layout.first;
    animation.find_clip_bounds(asset, pool_, progress_);
    asset.animation = std::make_shared<Animation>(std::move(animation));
  }

 private:
  [[nodiscard]] dmat4 transform_of(const UsdPlacement& placement) const {
    return nodes_.to_asset[placement.node] * placement.offset;
  }

  /// Returns null if the shape has nothing to draw.
  std::shared_ptr<const Geometry> geometry_of(const UsdShape& shape, bool deforms) {
    PlainMesh plain(builder_.file(), builder_.warnings());
    shape.add_to(plain, dmat4(1));
    if (!plain.has_elements()) return nullptr;
    if (deforms) plain.keep_vertex_numbers();
    const DBox bounds = plain.bounds();
    Progress unwatched(&progress_);
    return std::make_shared<Geometry>(
        std::move(plain).to_geometry(bounds, Normalisation::lossless(bounds), pool_, unwatched));
  }

  void place(const UsdShape& shape, const std::vector<const UsdPlacement*>& uses) {
    const auto any_use = [&](const auto& test) { return std::any_of(uses.begin(), uses.end(), test); };
    const bool deforms = any_use([](const UsdPlacement* use) { return use->deforming != nullptr; });
    builder_.asset.statistics.vertices += shape.point_count() * uses.size();
    if (uses.empty()) return;
    if (!deforms && !any_use([&](const UsdPlacement* use) -> bool { return nodes_.moves[use->node]; }) &&
        builder_.admit_to_batch({std::max<uint64_t>(shape.size(), 1), uses.size()})) {
      for (const UsdPlacement* use : uses) shape.add_to(builder_.batch_for(use->node), transform_of(*use));
      return;
    }

    const std::shared_ptr<const Geometry> geometry = geometry_of(shape, deforms);
    uint32_t plain_mesh = kNoIndex;
    for (size_t i = 0; geometry && i < uses.size(); ++i) {
      const UsdPlacement& use = *uses[i];
      Instance instance{plain_mesh, use.node, transform_of(use)};
      uint32_t deformer = kNoIndex;
      if (use.deforming != nullptr) {
        deformer = static_cast<uint32_t>(nodes_.animation.deformers.size());
        const UsdSkeletons::Deformed deformed =
            skeletons_.deform_shape(*use.deforming, use.node, shape, geometry, builder_.mesh_count(), pool_);
        instance = {builder_.add_mesh(deformed.geometry), use.node, deformed.transform};
      } else if (plain_mesh == kNoIndex) {
        instance.mesh = plain_mesh = builder_.add_mesh(geometry);
      }
      const bool is_animated = deformer != kNoIndex || nodes_.moves[use.node];
      const std::optional<uint32_t> index = builder_.add_instance(instance, is_animated);
      if (index && is_animated) nodes_.animation.animated_instances.push_back({*index, use.offset, deformer});
    }
  }

  const UsdStage& stage_;
  UsdNodes& nodes_;
  UsdSkeletons& skeletons_;
  AssetBuilder& builder_;
  ThreadPool& pool_;
  Progress& progress_;
};

}  // namespace

bool is_usd(const FileStart& start) { return start.bytes.starts_with("PXR-USDC") || start.text.starts_with("#usda"); }

Asset read_usd(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  constexpr double kDefaultMetresPerUnit = 0.01;
  Warnings warnings;
  AssetBuilder builder(path, warnings);
  progress.begin_stage("Composing", 0.2F);
  UsdStage stage(path, files, warnings, progress);
  Asset& asset = builder.asset;
  const UsdLayer& root = stage.root_file().layer;
  if (root.setting("upAxis").text() == "Z") asset.up = kZUp;
  asset.units = symbol_of_length(root.setting("metersPerUnit").number(kDefaultMetresPerUnit));
  asset.variant_sets = stage.variant_sets;

  UsdNodes nodes(stage, builder.file());
  UsdSkeletons skeletons(stage, nodes, builder.file(), warnings);
  UsdMaterials materials(stage, builder.file(), warnings);
  const UsdWalk walk(stage, nodes, skeletons, materials, builder.file(), warnings, progress);
  asset.nodes = nodes.nodes;
  asset.cameras = walk.cameras;

  progress.begin_stage("Placing meshes", 0.5F);
  builder.show_batch_in(files.preview);
  UsdAssembler(stage, nodes, skeletons, builder, pool, progress).assemble(walk);
  progress.begin_stage("Decoding textures", 1);
  materials.finish(asset, files.preview, pool, progress);
  return std::move(builder).finish();
}

}  // namespace durer
