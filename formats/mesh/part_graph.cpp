#include "formats/mesh/part_graph.h"

#include "formats/files/limits.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

/// Below this many instances the draws cost no measurable time, and separate meshes keep their own precision.
constexpr size_t kMinBatchedInstances = 64;

class PartPlacer {
 public:
  PartPlacer(std::span<const GraphPart> parts, AssetBuilder& builder)
      : parts_(parts),
        builder_(builder),
        file_(builder.file()),
        asset_(builder.asset),
        sizes_(parts.size()),
        instance_counts_(parts.size()) {}

  /// Counts the nodes before any is created, because a few lines can describe billions.
  uint64_t count_nodes(std::span<const PartCopy> copies, int depth) {
    if (depth > kDeepestParts)
      throw FileError(
          file_, "a part contains itself, or parts are nested more than " + std::to_string(kDeepestParts) + " deep");
    uint64_t total = 0;
    for (const PartCopy& copy : copies) {
      if (sizes_[copy.part] == 0) sizes_[copy.part] = 1 + count_nodes(parts_[copy.part].children, depth + 1);
      if ((total += sizes_[copy.part]) > kMaxPartCopies)
        throw FileError(file_, "it has more copies of parts than the limit of " + with_thousands(kMaxPartCopies));
    }
    return total;
  }

  /// This uses an explicit stack, because counting each part once does not bound the depth.
  void place(std::span<const PartCopy> roots) {
    std::vector<std::pair<const PartCopy*, uint32_t>> waiting;
    std::vector<dmat4> to_asset;
    const auto push = [&](std::span<const PartCopy> copies, uint32_t parent) {
      for (size_t i = copies.size(); i-- > 0;) waiting.emplace_back(&copies[i], parent);
    };
    for (push(roots, kNoIndex); !waiting.empty();) {
      const auto [copy, parent] = waiting.back();
      waiting.pop_back();
      const auto node = static_cast<uint32_t>(asset_.nodes.size());
      asset_.nodes.push_back({.name = parts_[copy->part].name, .parent = parent, .transform = copy->transform});
      to_asset.push_back(parent == kNoIndex ? copy->transform : to_asset[parent] * copy->transform);
      if (parts_[copy->part].mesh) add_instance(copy->part, node, to_asset.back());
      push(parts_[copy->part].children, node);
    }
  }

  /// Passes the instances that place() found to the builder.
  void add_geometry(const Progress& progress) {
    // For each part, this has kBatched or the builder's index of its mesh, once that is decided.
    constexpr uint32_t kBatched = kNoIndex - 1;
    std::vector<uint32_t> meshes(parts_.size(), kNoIndex);
    for (const auto& [part, node, transform] : instances_) {
      progress.throw_if_cancelled();
      const std::shared_ptr<const Geometry>& geometry = parts_[part].mesh;
      if (meshes[part] == kNoIndex) {
        const uint64_t size = geometry->primitive_count();
        // A large mesh is already clustered, and building it again would only slow the load.
        const bool is_batched = instances_.size() >= kMinBatchedInstances && size <= kMaxSmallMesh &&
                                builder_.admit_to_batch({size, instance_counts_[part]});
        meshes[part] = is_batched ? kBatched : builder_.add_mesh(geometry);
      }
      if (meshes[part] == kBatched) {
        builder_.batch_for(node).add_geometry(*geometry, transform);
      } else {
        builder_.add_instance({meshes[part], node, transform});
      }
      asset_.statistics.vertices += parts_[part].vertices;
    }
  }

 private:
  void add_instance(uint32_t part, uint32_t node, const dmat4& transform) {
    const dmat4 whole = transform * parts_[part].mesh->normalisation.restoring_matrix();
    if (!glm::all(glm::lessThan(glm::abs(whole[0]) + glm::abs(whole[1]) + glm::abs(whole[2]) + glm::abs(whole[3]),
                                dvec4(kLargestCoordinate))))
      return builder_.warnings().add(
          "transform", file_, 0,
          "a copy of " + in_quotes(parts_[part].name) + " has no usable transform, and is skipped");
    instances_.push_back({part, node, transform});
    ++instance_counts_[part];
  }

  std::span<const GraphPart> parts_;
  AssetBuilder& builder_;
  const std::string& file_;
  Asset& asset_;
  std::vector<uint64_t> sizes_;
  std::vector<uint64_t> instance_counts_;
  /// Instance::mesh is the index of the part.
  std::vector<Instance> instances_;
};

}  // namespace

void GraphPart::set_mesh(PlainMesh source, ThreadPool& pool, const Progress& progress) {
  if (!source.has_elements()) return;
  const DBox bounds = source.bounds();
  Progress unwatched(&progress);
  mesh = std::make_shared<Geometry>(std::move(source).to_geometry(bounds, Normalisation(bounds), pool, unwatched));
}

void place_parts(std::span<const GraphPart> parts, std::span<const PartCopy> roots, AssetBuilder& builder,
                 ThreadPool& pool, Progress& progress) {
  PartPlacer placer(parts, builder);
  builder.asset.nodes.reserve(static_cast<size_t>(placer.count_nodes(roots, 0)));
  builder.has_separate_nodes = true;
  placer.place(roots);
  placer.add_geometry(progress);
  Progress unwatched(&progress);
  builder.end_instances(pool, unwatched);
}

std::string symbol_of_unit(std::string_view name) {
  for (const auto& [start, symbol] : {std::pair{"micro", "\xC2\xB5m"},
                                      {"centi", "cm"},
                                      {"met", "m"},
                                      {"inch", "in"},
                                      {"foot", "ft"},
                                      {"feet", "ft"}}) {
    if (to_lower(name).starts_with(start)) return symbol;
  }
  return "mm";
}

}  // namespace durer
