// What one file says: a tree of named nodes, the meshes that they share, and materials. It never changes once read.
#pragma once

#include <filesystem>
#include <memory>
#include <string>

#include "renderer/material/material.h"
#include "renderer/scene/geometry.h"
#include "renderer/scene/light.h"

namespace durer {

/// Primitives, vertices and objects count every copy of a shared mesh.
struct ModelFacts {
  uint64_t triangles = 0;
  uint64_t lines = 0;
  uint64_t points = 0;
  uint64_t vertices = 0;
  uint64_t materials = 0;
  uint64_t textures = 0;
  uint64_t objects = 0;

  [[nodiscard]] uint64_t primitives() const { return triangles + lines + points; }
  ModelFacts& operator+=(const ModelFacts& other);
};

/// Nodes are listed depth first, so a node's subtree runs from itself up to `end`.
struct Node {
  std::string name;  ///< may be empty
  uint32_t parent = kNoIndex;
  uint32_t end = 0;
  dmat4 transform{1};  ///< to its parent's coordinates
  /// An object is a node with geometry of its own. This is its number among those, or kNoIndex.
  uint32_t object = kNoIndex;
  bool subtree_has_object = false;

  [[nodiscard]] bool is_object() const { return object != kNoIndex; }
};

/// One copy of a mesh.
struct Instance {
  uint32_t mesh = 0;
  /// Unless the mesh is a batch, whose primitives name their own nodes.
  uint32_t node = 0;
  dmat4 transform{1};  ///< from the mesh's coordinates to the asset's
};

/// One of the file's own. It looks down its node's -z, with +y up.
struct AssetCamera {
  std::string name;
  uint32_t node = 0;
  dmat4 transform{1};      ///< to the asset's coordinates
  double view_angle = 40;  ///< vertical, in degrees
  /// Above 0, the view is parallel and shows twice this height.
  double half_height = 0;
};

/// One of the file's own. It stands at its node's origin, and shines down its -z.
struct AssetLight {
  Light light;
  uint32_t node = 0;
  dmat4 transform{1};
};

/// Another set of materials, one for each of the asset's own.
struct Variant {
  std::string name;
  std::vector<Material> materials;
};

struct Animation;

struct Asset {
  std::string name;
  /// As the table of formats names it; empty where it came from no file.
  std::string format;
  /// As the format or the file has them. The units are a symbol such as "mm", and empty where nothing says.
  dvec3 up{0, 1, 0};
  std::string units;
  std::vector<Node> nodes;
  std::vector<std::shared_ptr<const Geometry>> meshes;
  /// In the pose that the file is stored in.
  std::vector<Instance> instances;
  std::vector<Material> materials;
  std::vector<Variant> variants;
  std::vector<AssetCamera> cameras;
  std::vector<AssetLight> lights;
  /// Null if it has no clips.
  std::shared_ptr<const Animation> animation;

  DBox bounds;
  ModelFacts facts;
  std::vector<std::string> warnings;
  /// Every file that it was read from.
  std::vector<std::filesystem::path> sources;
  /// Whether it is one mesh that stands in the asset's own coordinates.
  bool is_one_batch = false;

  [[nodiscard]] bool has_uvs() const;
  template <class Visit>
  void for_each_material(const Visit& visit) {
    for (Material& material : materials) visit(material);
    for (Variant& variant : variants) {
      for (Material& material : variant.materials) visit(material);
    }
  }

  /// Makes all of its geometry out of one mesh, whose positions are those that Normalisation(bounds) gives. With no
  /// nodes yet, it gets one.
  void set_batch(Mesh mesh, ThreadPool& pool, Progress& progress);
  /// The same for geometry that is ready. Where that names no nodes, all of it is `node`'s.
  void set_batch(Geometry geometry, uint32_t node);
  /// After any batch. The bounds are left to the caller.
  void add_instance(const Instance& instance);
  /// Once all geometry is in: sets each node's `end`, `object` and `subtree_has_object`.
  void index_nodes();
};

}  // namespace durer
