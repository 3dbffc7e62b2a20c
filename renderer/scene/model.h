// What one file holds, ready to draw.
#pragma once

#include <filesystem>
#include <string>

#include "renderer/scene/clusters.h"
#include "renderer/scene/material.h"

namespace durer {

/// Positions are stored as floats about the centre of their box and scaled to about ±1, so that neither map
/// coordinates nor extreme units cost precision.
struct Normalisation {
  dvec3 centre{0};
  double scale = 1;  ///< a power of two, so scaling loses nothing

  Normalisation() = default;
  explicit Normalisation(const DBox& bounds);

  [[nodiscard]] vec3 to_stored(const dvec3& point) const { return (point - centre) / scale; }
  /// From stored coordinates back to the original ones.
  [[nodiscard]] dmat4 restoring_matrix() const;
};

struct ModelFacts {
  uint64_t triangles = 0;
  uint64_t lines = 0;
  uint64_t points = 0;
  uint64_t vertices = 0;
  uint64_t materials = 0;
  uint64_t textures = 0;

  ModelFacts& operator+=(const ModelFacts& other);
};

struct Model {
  std::string name;
  ClusterSet geometry;
  std::vector<Material> materials;
  /// The names of its objects or groups, any of which may be empty. There is always at least one.
  std::vector<std::string> objects{""};
  DBox bounds;  ///< in the file's coordinates
  Normalisation normalisation;
  ModelFacts facts;
  std::vector<std::string> warnings;
  /// Every file that it was read from.
  std::vector<std::filesystem::path> sources;
};

/// Generates missing normals, builds the clusters and counts the primitives. The mesh's positions are those that
/// `model.normalisation` gives.
void set_geometry(Model& model, Mesh mesh, ThreadPool& pool, Progress& progress);

/// Adds its geometry to its facts.
void count_primitives(Model& model);

}  // namespace durer
