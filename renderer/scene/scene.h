// Models placed in one world.
#pragma once

#include <memory>
#include <vector>

#include "renderer/scene/detail_levels.h"
#include "renderer/scene/model.h"

namespace durer {

/// Scales, then turns about x, y and z in that order, then translates.
struct Placement {
  dvec3 translation{0};
  dvec3 rotation{0};  ///< in degrees
  dvec3 scale{1};

  [[nodiscard]] dmat4 matrix() const;
  bool operator==(const Placement&) const = default;
};

struct Instance {
  std::shared_ptr<const Model> model;
  Placement placement;  ///< from the file's coordinates to the world's
  /// Null until it is built, and for a model too small to need it.
  std::shared_ptr<const DetailLevels> detail;
  /// If given, these stand in for the model's own materials, one for one.
  std::shared_ptr<const std::vector<Material>> finish;

  [[nodiscard]] const std::vector<Material>& materials() const { return finish ? *finish : model->materials; }
  /// From the model's stored positions to the world.
  [[nodiscard]] dmat4 stored_to_world() const { return placement.matrix() * model->normalisation.restoring_matrix(); }
};

struct Scene {
  std::vector<Instance> instances;
  /// From the lists that it was read from; its models keep theirs.
  std::vector<std::string> own_warnings;

  [[nodiscard]] DBox bounds() const;
  [[nodiscard]] ModelFacts facts() const;
  [[nodiscard]] std::vector<std::string> warnings() const;
};

/// The same scene, with detail levels for each model that is large enough to need them.
Scene with_detail_levels(Scene scene, ThreadPool& pool, Progress& progress);
bool lacks_detail_levels(const Scene& scene);

/// Whether both have the same models in the same order, wherever they stand and whatever they are made of.
bool have_same_models(const Scene& a, const Scene& b);
/// Whether light would behave the same in both.
bool have_same_surfaces(const Scene& a, const Scene& b);

/// A scene of one model, unmoved.
Scene scene_of(Model model);

}  // namespace durer
