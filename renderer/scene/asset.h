// The contents of one file: a tree of named nodes, the meshes that they share, and materials. It is immutable once
// loaded.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include <string_view>
#include "renderer/geometry/geometry.h"
#include "renderer/material/material.h"
#include "renderer/scene/light.h"

namespace durer {

/// Counts of what a model contains. Primitives, vertices and objects count every instance of a shared mesh.
struct ModelStatistics {
  uint64_t triangles = 0;
  uint64_t lines = 0;
  uint64_t points = 0;
  uint64_t vertices = 0;
  uint64_t materials = 0;
  uint64_t textures = 0;
  uint64_t objects = 0;
  /// Gaussian splats also count as points.
  uint64_t splats = 0;

  [[nodiscard]] uint64_t primitives() const { return triangles + lines + points; }
  ModelStatistics& operator+=(const ModelStatistics& other);
};

/// Nodes are listed depth first, so a node's subtree runs from itself up to `end`.
struct Node {
  std::string name;  ///< The name may be empty.
  uint32_t parent = kNoIndex;
  uint32_t end = 0;
  dmat4 transform{1};  ///< The transform to the parent's coordinates.
  /// An object is a node that has geometry of its own. This is the node's index among the objects, or kNoIndex.
  uint32_t object = kNoIndex;
  bool subtree_has_object = false;

  [[nodiscard]] bool is_object() const { return object != kNoIndex; }
};

/// One placement of a mesh.
struct Instance {
  uint32_t mesh = 0;
  /// The node that owns the instance. It is unused if the mesh is a batch, whose primitives name their own nodes.
  uint32_t node = 0;
  dmat4 transform{1};  ///< The transform from the mesh's coordinates to the asset's.
};

/// A camera defined in the file. It looks along its node's -z axis, with +y up.
struct AssetCamera {
  std::string name;
  uint32_t node = 0;
  dmat4 transform{1};      ///< The transform to the asset's coordinates.
  double view_angle = 40;  ///< The vertical field of view, in degrees.
  /// If this is above 0, the camera is orthographic and shows twice this height.
  double half_height = 0;
};

/// A light defined in the file. It is at its node's origin and shines along the node's -z axis.
struct AssetLight {
  Light light;
  uint32_t node = 0;
  dmat4 transform{1};
};

/// A material variant, which has a replacement for each of the asset's materials.
struct Variant {
  std::string name;
  std::vector<Material> materials;
};

/// Alternatives that may change anything, so that the file is read again for each. A set stands for all of that name in
/// its file.
struct VariantSet {
  std::string name;
  std::vector<std::string> choices;
  /// This is empty if nothing is chosen, or if the sets of this name differ.
  std::string chosen;
};

/// Returns true if a list that is separated by commas has "set=choice", or only the choice.
bool names_variant(std::string_view list, std::string_view set, std::string_view choice);

/// A named number at each vertex or point. See kMaxScalarFields and PointTree::scalars for where the values are.
struct ScalarField {
  std::string name;
  /// The range of the values, without their outliers.
  double low = 0;
  double high = 0;
  bool is_length = false;
};

struct Animation;

struct Asset {
  std::string name;
  /// The format's name in the table of formats. It is empty if the asset did not come from a file.
  std::string format;
  /// The up axis and the units, from the file or the format's convention. The units are a symbol such as "mm", or empty
  /// if unknown.
  dvec3 up{0, 1, 0};
  std::string units;
  std::vector<Node> nodes;
  std::vector<std::shared_ptr<const Geometry>> meshes;
  /// The instances in the rest pose, which is the pose that the file stores.
  std::vector<Instance> instances;
  std::vector<Material> materials;
  std::vector<Variant> variants;
  std::vector<VariantSet> variant_sets;
  std::vector<AssetCamera> cameras;
  std::vector<AssetLight> lights;
  /// This is null if the asset has no clips.
  std::shared_ptr<const Animation> animation;

  DBox bounds;
  ModelStatistics statistics;
  std::vector<std::string> warnings;
  /// Every file that was read to load the asset.
  std::vector<std::filesystem::path> sources;
  /// True if the asset is a single mesh with an identity transform.
  bool is_one_batch = false;
  std::vector<ScalarField> scalars;

  [[nodiscard]] bool has_uvs() const;
  template <class Visit>
  void for_each_material(const Visit& visit) {
    for (Material& material : materials) visit(material);
    for (Variant& variant : variants) {
      for (Material& material : variant.materials) visit(material);
    }
  }

  /// Replaces all geometry by one mesh, whose positions are normalised by Normalisation(bounds). If there are no nodes
  /// yet, one is added.
  void set_batch(Mesh mesh, ThreadPool& pool, Progress& progress);
  /// Replaces all geometry by one that is already built. If it names no nodes, all of it belongs to `node`.
  void set_batch(Geometry geometry, uint32_t node);
  /// Adds an instance. Call this after any set_batch(). The caller must update the bounds.
  void add_instance(const Instance& instance);
  /// Sets each node's `end`, `object` and `subtree_has_object`. Call this after all geometry has been added.
  void index_nodes();
};

}  // namespace durer
