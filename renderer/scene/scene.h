// Assets placed in one world. This is frame state: changing it costs nothing in the size of the geometry.
#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "renderer/scene/asset.h"
#include "renderer/scene/detail_levels.h"

namespace durer {

/// Scales, then turns about x, y and z in that order, then translates.
struct Placement {
  dvec3 translation{0};
  dvec3 rotation{0};  ///< in degrees
  dvec3 scale{1};

  [[nodiscard]] dmat4 matrix() const;
  bool operator==(const Placement&) const = default;
};

/// For each mesh of an asset; null for one that is too small to need any.
using AssetDetail = std::vector<std::shared_ptr<const DetailLevels>>;

/// An asset at one moment of its clips. The first two stand in for the asset's own, one for one.
struct Pose {
  std::vector<Instance> instances;
  std::vector<std::shared_ptr<const Geometry>> meshes;
  /// From each node's coordinates to the asset's.
  std::vector<dmat4> nodes;
  /// They hold the whole of those clips, so that the ground and the shadows keep still.
  DBox bounds;
};

/// One placed copy of an asset.
struct Model {
  std::shared_ptr<const Asset> asset;
  Placement placement;  ///< from the file's coordinates to the world's
  /// Null until it is built.
  std::shared_ptr<const AssetDetail> detail;
  /// If given, these replace the asset's materials, one for one, and a last one replaces the material of caps.
  std::shared_ptr<const std::vector<Material>> overrides;
  /// Applied after the placement.
  dmat4 parent_transform{1};
  /// A prop, such as the ground, is not cut by a section.
  bool is_prop = false;
  /// Null in the pose that the asset is stored in.
  std::shared_ptr<const Pose> pose;

  [[nodiscard]] const std::vector<Instance>& instances() const { return pose ? pose->instances : asset->instances; }
  [[nodiscard]] const Geometry& mesh_of(const Instance& instance) const {
    return *(pose ? pose->meshes : asset->meshes)[instance.mesh];
  }
  /// Of a camera or a light of the asset's.
  template <class Fixture>
  [[nodiscard]] dmat4 world_frame_of(const Fixture& fixture) const {
    return to_world() * (pose ? pose->nodes[fixture.node] : fixture.transform);
  }
  [[nodiscard]] DBox world_bounds() const { return transformed(pose ? pose->bounds : asset->bounds, to_world()); }
  [[nodiscard]] std::span<const Material> materials() const { return overrides ? *overrides : asset->materials; }
  [[nodiscard]] const Material& cap_material() const;
  [[nodiscard]] dmat4 to_world() const { return parent_transform * placement.matrix(); }
};

struct Scene {
  std::vector<Model> models;
  /// From the lists that it was read from; its assets keep theirs.
  std::vector<std::string> own_warnings;
  /// That of its files, if they agree and no list has placed them.
  dvec3 up{0, 1, 0};
  /// If it came from a folder or an archive with several models: all of those, the likeliest first.
  std::vector<std::filesystem::path> choices;

  [[nodiscard]] DBox bounds() const;
  [[nodiscard]] DBox bounds_without_props() const;
  [[nodiscard]] ModelFacts facts() const;
  /// Empty unless all of its models agree.
  [[nodiscard]] std::string units() const;
  [[nodiscard]] std::vector<std::string> warnings() const;

  template <class Test>
  [[nodiscard]] bool any_material(const Test& test) const {
    const Material* tested = nullptr;  // copies of an asset mostly follow one another
    return std::any_of(models.begin(), models.end(), [&](const Model& model) {
      const std::span<const Material> materials = model.materials();
      return std::exchange(tested, materials.data()) != materials.data() &&
             std::any_of(materials.begin(), materials.end(), test);
    });
  }
};

/// Whether both have the same assets in the same order and poses, wherever they stand and whatever they are made of.
bool have_same_assets(const Scene& a, const Scene& b);
bool have_same_materials(const Scene& a, const Scene& b);
/// Whether light would behave the same in both.
bool have_same_surfaces(const Scene& a, const Scene& b);

/// A scene of one asset, unmoved.
Scene scene_of(Asset asset);

}  // namespace durer
