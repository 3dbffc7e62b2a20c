// What is left out of a scene: hidden parts, and whatever a section plane removes.
#pragma once

#include <functional>
#include "renderer/scene/survey.h"
#include "renderer/scene/trim.h"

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

struct Trimming {
  std::optional<Section> section;
  /// For each instance; null where nothing is hidden. Shared, so that it is cheap to compare.
  std::shared_ptr<const std::vector<HiddenParts>> hidden;

  [[nodiscard]] bool hides(const PartId& part) const;
  /// Hides each object and material of `scene` for which `is_hidden` holds, and shows the others.
  void hide_where(const Scene& scene, const std::function<bool(const PartId&)>& is_hidden);
  bool operator==(const Trimming&) const = default;
};

Scene trimmed_scene(Scene scene, const Trimming& trimming, const Progress& progress);

/// Those of one kind that have any geometry.
std::vector<PartId> parts_of(const Scene& scene, PartId::Kind kind);
/// Its own, or one made from its number.
std::string name_of(const Scene& scene, const PartId& part);

/// Objects and materials by name, as flags give them. In a name, ? stands for any one byte.
struct PartNames {
  std::vector<std::string> hidden;
  std::vector<std::string> isolated;

  /// Returns the names that match nothing.
  std::vector<std::string> apply(const Scene& scene, Trimming& trimming) const;
};

}  // namespace durer
