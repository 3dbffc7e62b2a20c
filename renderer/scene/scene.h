// A scene places assets in one world. It is frame state, so changing it copies no geometry.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "renderer/lod/lod_hierarchy.h"
#include "renderer/scene/asset.h"

namespace durer {

/// Scales, then rotates about x, y and z in that order, then translates.
struct Placement {
  dvec3 translation{0};
  dvec3 rotation{0};  ///< The angles are in degrees.
  dvec3 scale{1};

  [[nodiscard]] dmat4 matrix() const;
  bool operator==(const Placement&) const = default;
};

/// The LOD hierarchy of each mesh of an asset. An entry is null if the mesh is too small to need one.
using AssetLods = std::vector<std::shared_ptr<const LodHierarchy>>;

/// An asset at one time in its clips. `instances` and `meshes` replace the asset's own, one for one.
struct Pose {
  std::vector<Instance> instances;
  std::vector<std::shared_ptr<const Geometry>> meshes;
  /// The transform from each node's coordinates to the asset's.
  std::vector<dmat4> nodes;
  /// The bounds cover the whole duration of the clips, so that the ground and the shadows stay still.
  DBox bounds;
};

/// One placed copy of an asset.
struct Model {
  std::shared_ptr<const Asset> asset;
  Placement placement;  ///< The transform from the file's coordinates to the world.
  /// This is null until the LODs are built.
  std::shared_ptr<const AssetLods> lods;
  /// If set, these replace the asset's materials one for one, and one extra entry replaces the cap material.
  std::shared_ptr<const std::vector<Material>> overrides;
  /// This transform is applied after the placement.
  dmat4 parent_transform{1};
  /// A prop, such as the ground, is not cut by a section.
  bool is_prop = false;
  /// This is null in the rest pose.
  std::shared_ptr<const Pose> pose;

  [[nodiscard]] const std::vector<Instance>& instances() const { return pose ? pose->instances : asset->instances; }
  [[nodiscard]] const Geometry& mesh_of(const Instance& instance) const {
    return *(pose ? pose->meshes : asset->meshes)[instance.mesh];
  }
  /// Returns the world transform of one of the asset's cameras or lights.
  template <class Fixture>
  [[nodiscard]] dmat4 world_frame_of(const Fixture& fixture) const {
    return to_world() * (pose ? pose->nodes[fixture.node] : fixture.transform);
  }
  [[nodiscard]] DBox world_bounds() const { return transformed(pose ? pose->bounds : asset->bounds, to_world()); }
  [[nodiscard]] std::span<const Material> materials() const { return overrides ? *overrides : asset->materials; }
  [[nodiscard]] const Material& cap_material() const;
  [[nodiscard]] dmat4 to_world() const { return parent_transform * placement.matrix(); }
};

/// The models of the folder or archive that a scene came from. It is empty unless there are several.
struct ModelChoices {
  /// The most likely model comes first.
  std::vector<std::filesystem::path> paths;
  std::filesystem::path chosen;
  /// A warning that the other models exist, for callers that cannot offer them. It may be empty.
  std::string note;
};

struct Scene {
  std::vector<Model> models;
  /// Warnings from the scene lists that were read. Each asset keeps its own warnings.
  std::vector<std::string> own_warnings;
  /// The up axis of the scene's files, if they agree and no scene list has placed them.
  dvec3 up{0, 1, 0};
  ModelChoices choices;
  /// The names, without their folders, of the files that the models refer to and that were not found.
  std::vector<std::string> missing_files;

  [[nodiscard]] DBox bounds() const;
  [[nodiscard]] DBox bounds_without_props() const;
  [[nodiscard]] ModelStatistics statistics() const;
  /// Returns the units, or an empty string if the models disagree.
  [[nodiscard]] std::string units() const;
  [[nodiscard]] std::vector<std::string> warnings() const;

  template <class Test>
  [[nodiscard]] bool any_material(const Test& test) const {
    const Material* tested = nullptr;  // Copies of an asset are usually adjacent.
    return std::any_of(models.begin(), models.end(), [&](const Model& model) {
      const std::span<const Material> materials = model.materials();
      return std::exchange(tested, materials.data()) != materials.data() &&
             std::any_of(materials.begin(), materials.end(), test);
    });
  }
};

/// Returns true if both scenes have the same assets in the same order and poses, regardless of placement and materials.
bool have_same_assets(const Scene& a, const Scene& b);
bool have_same_materials(const Scene& a, const Scene& b);
/// Returns true if light transport would be the same in both scenes.
bool have_same_surfaces(const Scene& a, const Scene& b);

/// Returns a scene that contains one asset with an identity placement.
Scene scene_of(Asset asset);

}  // namespace durer
