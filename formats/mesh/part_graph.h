// Parts that hold a mesh, copies of other parts, or both, as 3MF, AMF and VRML have them.
#pragma once

#include "formats/mesh/plain_mesh.h"

namespace durer {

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

/// Gives the asset a node for each copy, and its meshes, counts and bounds. Throws FileError if there is nothing to
/// draw, a part holds itself, or there are too many copies.
void place_parts(std::span<const GraphPart> parts, std::span<const PartCopy> roots, const std::string& file,
                 Warnings& warnings, Asset& asset);

/// The symbol of a unit as 3MF and AMF name it; millimetres by default.
std::string symbol_of_unit(std::string_view name);

}  // namespace durer
