// A cutaway describes what is removed from a scene: hidden parts, and whatever lies beyond a section plane. It is frame
// state and copies no geometry.
#pragma once

#include "renderer/geometry/geometry_filter.h"
#include "renderer/scene/scene.h"

namespace durer {

struct Section {
  /// A unit vector toward the side that is removed.
  dvec3 normal{1, 0, 0};
  /// The plane's distance from the origin along the normal. If it is not set, the plane passes through the scene's
  /// centre.
  std::optional<double> offset;
  bool is_capped = true;

  [[nodiscard]] double offset_in(const DBox& scene) const { return offset.value_or(glm::dot(normal, scene.centre())); }
  bool operator==(const Section&) const = default;
};

/// The hidden nodes and materials of one model, by their indices in its asset. A node's bit applies to its own
/// geometry, not to its children. Each list ends at its last hidden entry.
struct HiddenParts {
  std::vector<bool> nodes;
  std::vector<bool> materials;
};

/// The faces that close a section through one instance, in its mesh's stored coordinates.
struct Cap {
  std::shared_ptr<const Geometry> geometry;
  uint32_t model = 0;
  uint32_t instance = 0;
  /// The lines along which the plane cuts the surface.
  std::shared_ptr<const Geometry> outline;
  /// This is set if the cap has its part's colour, and not the model's cap material.
  std::shared_ptr<const Material> material;
};

/// The hidden parts of each model. The list may be shorter than the scene's, and is null if nothing is hidden. It is
/// shared so that comparisons are cheap.
using HiddenLists = std::shared_ptr<const std::vector<HiddenParts>>;

struct Caps {
  /// The plane and hidden parts that the caps were built for. If the plane has moved since, they are drawn translated
  /// along the normal.
  dvec3 normal{0};
  double offset = 0;
  HiddenLists hidden;
  std::vector<Cap> caps;
};

struct Cutaway {
  std::optional<Section> section;
  HiddenLists hidden;
  /// This is null until the caps are built, and the section is drawn open until then.
  std::shared_ptr<const Caps> caps;

  [[nodiscard]] bool needs_caps() const { return section && section->is_capped; }
  /// Returns true if caps are needed and the existing ones match, apart from the plane's offset.
  [[nodiscard]] bool has_caps() const {
    return needs_caps() && caps && caps->normal == section->normal && caps->hidden == hidden;
  }
  /// Returns true if both cutaways remove the same geometry, regardless of their caps.
  [[nodiscard]] bool cuts_like(const Cutaway& other) const {
    return section == other.section && hidden == other.hidden;
  }
  bool operator==(const Cutaway&) const = default;
};

/// One visible instance of a mesh, or its cap, with everything that is needed to draw it.
struct ShownMesh {
  const Geometry* geometry = nullptr;
  const LodHierarchy* lods = nullptr;
  std::span<const Material> materials;
  dmat4 to_world{1};                ///< The transform from stored coordinates to the world.
  const dmat4* to_asset = nullptr;  ///< The transform from the mesh's coordinates to the asset's.
  GeometryFilter filter;
  uint32_t model = 0;
  uint32_t instance = 0;
  uint32_t node = 0;

  /// This is set only on a cap.
  const Cap* cap = nullptr;

  [[nodiscard]] uint32_t node_of(size_t primitive) const {
    return geometry->nodes.empty() ? node : geometry->nodes[primitive];
  }
};

/// Iterates over a scene's instances and then its caps, skipping those that are entirely hidden.
class ShownMeshes {
 public:
  /// The scene must outlive this object. The cutaway must outlive the meshes that it yields.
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

  /// Returns the section plane in world space. The side above it is removed.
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

/// Counts the visible primitives. Clusters that the section plane crosses count in full.
uint64_t count_shown(const Geometry& geometry, const GeometryFilter& filter);
uint64_t count_shown(const Scene& scene, const Cutaway& cutaway);

}  // namespace durer
