// Path guiding for the last ray of a path. During the first passes it learns the directions from which the sky reaches
// enclosed regions, so that later passes can sample them. It counts in integers, so the result does not depend on the
// number of threads.
#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "renderer/core/sampling.h"

namespace durer {

class PathGuide {
 public:
  struct Aim {
    vec3 direction;
    /// The probability density per solid angle.
    float density;
  };

  explicit PathGuide(const Box& bounds);

  /// Updates the guide. Call this only between passes. Pass 0 resets it.
  void begin_pass(int index);
  [[nodiscard]] bool is_learning() const { return is_learning_; }
  /// Records a rough bounce, from any thread. If the ray escaped, `sky` is the radiance that it found divided by the
  /// sky's mean.
  void note_bounce(const vec3& start, const vec3& direction, std::optional<float> sky);

  /// Records a light sample that was not occluded.
  void note_lit(const vec3& position) { counts_[cell_of(position)].is_lit.store(true, std::memory_order_relaxed); }

  /// Returns true if many light samples were taken near this position, and all were occluded.
  [[nodiscard]] bool is_shaded(const vec3& position) const { return shaded_[cell_of(position)]; }
  [[nodiscard]] bool is_enclosed(const vec3& position) const { return guide_of_[cell_of(position)] >= 0; }
  /// Samples a guided direction from an enclosed position.
  [[nodiscard]] Aim aim(const vec3& position, vec2 u) const;
  /// Returns the density of aim(), or 0 if the position is not enclosed.
  [[nodiscard]] float density(const vec3& position, const vec3& direction) const;

 private:
  /// The number of cells along the longest side. With more cells, each would record too few escaping rays.
  static constexpr int kCellsAcross = 12;
  /// The direction bins have equal solid angles, each about a third of a window seen from across a room.
  static constexpr int kBinsAcross = 16;
  static constexpr size_t kBins = size_t{kBinsAcross} * kBinsAcross;

  struct Counts {
    std::atomic<uint32_t> bounces{0};
    std::atomic<uint32_t> escapes{0};
    std::atomic<bool> is_lit{false};
    std::array<std::atomic<uint32_t>, kBins> light{};
  };
  struct Guide {
    /// The distribution includes only the bins that received light.
    Distribution weights;
    std::vector<uint8_t> bins;
    std::array<float, kBins> densities{};
  };

  [[nodiscard]] size_t cell_of(const vec3& position) const;
  static size_t bin_of(const vec3& direction);
  void learn();

  vec3 low_;
  float cells_per_unit_;
  bool is_learning_ = false;
  std::vector<Counts> counts_;
  /// For each cell, its index in `guides_`, or -1.
  std::vector<int> guide_of_;
  std::vector<Guide> guides_;
  std::vector<bool> shaded_;
};

}  // namespace durer
