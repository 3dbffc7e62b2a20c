#include "formats/mesh/part_graph.h"

#include "formats/files/limits.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/geometry/exact_bounds.h"

namespace durer {
namespace {

class PartPlacer {
 public:
  PartPlacer(std::span<const GraphPart> parts, const std::string& file, Warnings& warnings, Asset& asset)
      : parts_(parts),
        file_(file),
        warnings_(warnings),
        asset_(asset),
        sizes_(parts.size()),
        mesh_numbers_(parts.size(), kNoIndex) {}

  /// Counts the nodes before any is created, because a few lines can describe billions.
  uint64_t count_nodes(std::span<const PartCopy> copies, int depth) {
    if (depth > kDeepestParts)
      throw FileError(file_,
                      "a part holds itself, or parts are nested more than " + std::to_string(kDeepestParts) + " deep");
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

 private:
  void add_instance(uint32_t part, uint32_t node, const dmat4& transform) {
    const Geometry& mesh = *parts_[part].mesh;
    const dmat4 whole = transform * mesh.normalisation.restoring_matrix();
    if (!glm::all(glm::lessThan(glm::abs(whole[0]) + glm::abs(whole[1]) + glm::abs(whole[2]) + glm::abs(whole[3]),
                                dvec4(kLargestCoordinate))))
      return warnings_.add("transform", file_, 0,
                           "a copy of " + in_quotes(parts_[part].name) + " has no usable transform, and is skipped");
    if (mesh_numbers_[part] == kNoIndex) {
      mesh_numbers_[part] = static_cast<uint32_t>(asset_.meshes.size());
      asset_.meshes.push_back(parts_[part].mesh);
    }
    asset_.add_instance({mesh_numbers_[part], node, transform});
    asset_.statistics.vertices += parts_[part].vertices;
    grow_to_hold(asset_.bounds, mesh, transform);
  }

  std::span<const GraphPart> parts_;
  const std::string& file_;
  Warnings& warnings_;
  Asset& asset_;
  std::vector<uint64_t> sizes_;
  std::vector<uint32_t> mesh_numbers_;
};

}  // namespace

void GraphPart::set_mesh(PlainMesh source, ThreadPool& pool, const Progress& progress) {
  if (!source.has_elements()) return;
  const DBox bounds = source.bounds();
  Progress unwatched(&progress);
  mesh = std::make_shared<Geometry>(std::move(source).to_geometry(bounds, Normalisation(bounds), pool, unwatched));
}

void place_parts(std::span<const GraphPart> parts, std::span<const PartCopy> roots, const std::string& file,
                 Warnings& warnings, Asset& asset) {
  PartPlacer placer(parts, file, warnings, asset);
  asset.nodes.reserve(static_cast<size_t>(placer.count_nodes(roots, 0)));
  placer.place(roots);
  if (asset.instances.empty()) refuse_as_empty(file, warnings);
  asset.index_nodes();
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
