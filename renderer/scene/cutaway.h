// What is left out of a scene: hidden parts, and whatever a section plane removes. This is frame state, and copies no
// geometry.
#pragma once

#include "renderer/scene/geometry_filter.h"
#include "renderer/scene/scene.h"

namespace durer {

struct Section {
  /// A unit vector toward the side that is removed.
  dvec3 normal{1, 0, 0};
  /// The plane's distance from the origin along that. Left out, it passes through the scene's centre.
  std::optional<double> offset;
  bool is_capped = true;

  [[nodiscard]] double offset_in(const DBox& scene) const { return offset.value_or(glm::dot(normal, scene.centre())); }
  bool operator==(const Section&) const = default;
};

/// Of one model, by its asset's numbers. A node's bit is for its own geometry, not its children's. Each list ends with
/// its last hidden entry.
struct HiddenParts {
  std::vector<bool> nodes;
  std::vector<bool> materials;
};

/// The faces that close a section through one instance, in its mesh's stored coordinates.
struct Cap {
  std::shared_ptr<const Geometry> geometry;
  uint32_t model = 0;
  uint32_t instance = 0;
};

/// For each model, or the first few; null where nothing is hidden. Shared, so that it is cheap to compare.
using HiddenLists = std::shared_ptr<const std::vector<HiddenParts>>;

struct Caps {
  /// What they were made for. They are drawn slid along the normal to wherever the plane now is.
  dvec3 normal{0};
  double offset = 0;
  HiddenLists hidden;
  std::vector<Cap> caps;
};

struct Cutaway {
  std::optional<Section> section;
  HiddenLists hidden;
  /// Null until they are made, and the cut is open until then.
  std::shared_ptr<const Caps> caps;

  [[nodiscard]] bool needs_caps() const { return section && section->is_capped; }
  /// Whether it needs caps, and has some that fit but for the plane's offset.
  [[nodiscard]] bool has_caps() const {
    return needs_caps() && caps && caps->normal == section->normal && caps->hidden == hidden;
  }
  /// Whether both leave out the same, whatever caps they have so far.
  [[nodiscard]] bool cuts_like(const Cutaway& other) const {
    return section == other.section && hidden == other.hidden;
  }
  bool operator==(const Cutaway&) const = default;
};

/// One copy of a mesh, or its cap, as a frame sees it.
struct ShownMesh {
  const Geometry* geometry = nullptr;
  const DetailLevels* detail = nullptr;
  std::span<const Material> materials;
  dmat4 to_world{1};                ///< from stored coordinates
  const dmat4* to_asset = nullptr;  ///< from the mesh's own coordinates
  GeometryFilter filter;
  uint32_t model = 0;
  uint32_t instance = 0;
  uint32_t node = 0;
  bool is_cap = false;

  [[nodiscard]] uint32_t node_of(size_t primitive) const {
    return geometry->nodes.empty() ? node : geometry->nodes[primitive];
  }
};

/// Walks a scene's instances, and then its caps, passing over those of which nothing shows.
class ShownMeshes {
 public:
  /// The scene must outlive it, and the cutaway whatever it shows.
  ShownMeshes(const Scene& scene, const Cutaway& cutaway);

  template <class Visit>
  void for_each(const Visit& visit) const {
    for (uint32_t model = 0; model < scene_.models.size(); ++model) {
      const dmat4 model_to_world = scene_.models[model].to_world();
      for (uint32_t instance = 0; instance < scene_.models[model].asset->instances.size(); ++instance) {
        if (const std::optional<ShownMesh> mesh = of_instance(model, instance, model_to_world)) visit(*mesh);
      }
    }
    if (!cutaway_.has_caps()) return;
    for (const Cap& cap : cutaway_.caps->caps) visit(of_cap(cap));
  }

  /// In the world, with the removed side above it.
  [[nodiscard]] const std::optional<dvec4>& plane() const { return plane_; }

 private:
  [[nodiscard]] ShownMesh unfiltered(uint32_t number, uint32_t index, const dmat4& model_to_world) const;
  [[nodiscard]] std::optional<ShownMesh> of_instance(uint32_t model, uint32_t instance,
                                                     const dmat4& model_to_world) const;
  [[nodiscard]] ShownMesh of_cap(const Cap& cap) const;

  const Scene& scene_;
  Cutaway cutaway_;
  std::optional<dvec4> plane_;
};

/// How many primitives show. The plane counts by whole clusters.
uint64_t count_shown(const Geometry& geometry, const GeometryFilter& filter);
uint64_t count_shown(const Scene& scene, const Cutaway& cutaway);

}  // namespace durer
