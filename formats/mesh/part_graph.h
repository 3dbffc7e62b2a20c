// A graph of parts that each hold a mesh, instances of other parts, or both, as in 3MF, AMF and VRML.
#pragma once

#include "formats/mesh/asset_builder.h"

namespace durer {

/// Turns +Z up to +Y up.
inline const dmat4 kZUpToYUp{1, 0, 0, 0, 0, 0, -1, 0, 0, 1, 0, 0, 0, 0, 0, 1};

struct PartCopy {
  uint32_t part = 0;
  dmat4 transform{1};
};

struct GraphPart {
  std::string name;
  std::shared_ptr<const Geometry> mesh;
  uint64_t vertices = 0;
  std::vector<PartCopy> children;

  void set_mesh(PlainMesh source, ThreadPool& pool, const Progress& progress);
};

/// Gives the asset a node for each instance of a part, and all of its geometry. Throws FileError if there is nothing to
/// draw, a part contains itself, or there are too many instances.
void place_parts(std::span<const GraphPart> parts, std::span<const PartCopy> roots, AssetBuilder& builder,
                 ThreadPool& pool, Progress& progress);

/// Returns the symbol of a unit that 3MF or AMF names. The default is millimetres.
std::string symbol_of_unit(std::string_view name);

}  // namespace durer
