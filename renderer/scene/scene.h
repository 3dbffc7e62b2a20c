// Models placed in one world.
#pragma once

#include <memory>
#include <vector>

#include "renderer/scene/detail_levels.h"
#include "renderer/scene/model.h"

namespace durer {

struct Instance {
  std::shared_ptr<const Model> model;
  dmat4 transform{1};  ///< from the file's coordinates to the world's
  /// Null until it is built, and for a model too small to need it.
  std::shared_ptr<const DetailLevels> detail;

  /// From the model's stored positions to the world.
  [[nodiscard]] dmat4 stored_to_world() const { return transform * model->normalisation.restoring_matrix(); }
};

struct Scene {
  std::vector<Instance> instances;

  [[nodiscard]] DBox bounds() const;
  [[nodiscard]] ModelFacts facts() const;
  [[nodiscard]] std::vector<std::string> warnings() const;
};

/// The same scene, with detail levels for each model that is large enough to need them.
Scene with_detail_levels(Scene scene, ThreadPool& pool, Progress& progress);
bool lacks_detail_levels(const Scene& scene);

/// A scene of one model, unmoved.
Scene scene_of(Model model);

}  // namespace durer
