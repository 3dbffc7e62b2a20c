// Helper lines: light vectors, normal vectors and the grid. Each guide is one batch in world coordinates.
#pragma once

#include <algorithm>

#include "engine/core/settings.h"

namespace durer {

/// Returns the grid spacing. It is a power of ten, so that the grid also serves as a scale.
double grid_step(const DBox& scene);

/// Builds the guides, and caches each one until what it shows has changed.
class Guides {
 public:
  explicit Guides(ThreadPool& pool) : pool_(pool) {}

  /// Updates the guides for a request. `lights` are in world space.
  void update(const RenderRequest& request, std::span<const Light> lights);

  /// Returns the guides. An entry is null if that guide is off.
  [[nodiscard]] std::array<const Asset*, 3> all() const {
    return {normal_vectors_.get(), light_vectors_.get(), grid()};
  }
  [[nodiscard]] const Asset* grid() const { return grid_.get(); }
  [[nodiscard]] bool any() const { return normal_vectors_ || light_vectors_ || grid_; }

 private:
  ThreadPool& pool_;
  std::unique_ptr<Asset> light_vectors_;
  std::unique_ptr<Asset> normal_vectors_;
  std::unique_ptr<Asset> grid_;
  std::weak_ptr<const Scene> scene_;
  dvec3 up_{0};
  Cutaway cutaway_;
};

}  // namespace durer
