// A scene places assets in one world. It is frame state, so changing it copies no geometry.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "renderer/lod/lod_hierarchy.h"
#include "renderer/scene/asset.h"
#include "renderer/scene/colouring.h"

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
  /// In an exploded view, this holds how far each node has moved, in the asset's coordinates.
  std::vector<dvec3> shifts;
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
  /// How far an exploded view has moved the whole model. This is part of `parent_transform`.
  dvec3 explosion_shift{0};

  [[nodiscard]] const std::vector<Instance>& instances() const { return pose ? pose->instances : asset->instances; }
  [[nodiscard]] const Geometry& mesh_of(const Instance& instance) const {
    return *(pose ? pose->meshes : asset->meshes)[instance.mesh];
  }
  /// Returns the world transform of one of the asset's cameras or lights.
  template <class Fixture>
  [[nodiscard]] dmat4 world_frame_of(const Fixture& fixture) const {
    return to_world() * (pose ? pose->nodes[fixture.node] : fixture.transform);
  }
  /// Returns how far an exploded view has moved a node, in world coordinates.
  [[nodiscard]] dvec3 shift_of(uint32_t node) const {
    return explosion_shift + (pose && node < pose->shifts.size() ? dmat3(to_world()) * pose->shifts[node] : dvec3(0));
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

/// The unsigned distance from a scene to the surface of another, in the scene's units. The mean and the RMS are
/// weighted by area.
struct Deviation {
  double mean = 0;
  double rms = 0;
  double max = 0;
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
  /// The units of the models whose files state none.
  std::string assumed_units;
  /// This is set if the scene has been compared with another.
  std::optional<Deviation> deviation;
  /// The scalar that the scene is coloured by. Meshes show it through their override materials.
  Colouring colouring;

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
