// Learns, from the first passes of a picture, where the sky gets into enclosed places, so that later passes can aim at
// it: path guiding, for the last ray alone. What is learnt is counted in integers, so it does not depend on the
// threads.
#pragma once

#include <atomic>
#include <optional>
#include <vector>

#include "renderer/core/sampling.h"

namespace durer {

class Openings {
 public:
  struct Aim {
    vec3 direction;
    /// Per solid angle.
    float density;
  };

  explicit Openings(const Box& bounds);

  /// Between passes only. Pass 0 forgets everything.
  void begin_pass(int index);
  [[nodiscard]] bool is_learning() const { return is_learning_; }
  /// Of a rough bounce, from any thread. `sky` is the radiance that it found, over the sky's mean, if it escaped.
  void note_bounce(const vec3& start, const vec3& direction, std::optional<float> sky);

  /// Of a sample of the lights that was not blocked.
  void note_lit(const vec3& position) { counts_[cell_of(position)].is_lit.store(true, std::memory_order_relaxed); }

  /// Whether many samples of the lights were taken about here, and all were blocked.
  [[nodiscard]] bool is_shaded(const vec3& position) const { return shaded_[cell_of(position)]; }
  [[nodiscard]] bool is_enclosed(const vec3& position) const { return guide_of_[cell_of(position)] >= 0; }
  /// From a place that is enclosed.
  [[nodiscard]] Aim aim(const vec3& position, vec2 u) const;
  /// That of aim(), or 0 where the place is not enclosed.
  [[nodiscard]] float density(const vec3& position, const vec3& direction) const;

 private:
  /// Along the longest side. More would each see too few rays escape.
  static constexpr int kCellsAcross = 12;
  /// Of equal solid angle, each about a third of a window seen from across a room.
  static constexpr int kBinsAcross = 16;
  static constexpr size_t kBins = size_t{kBinsAcross} * kBinsAcross;

  struct Counts {
    std::atomic<uint32_t> bounces{0};
    std::atomic<uint32_t> escapes{0};
    std::atomic<bool> is_lit{false};
    std::array<std::atomic<uint32_t>, kBins> light{};
  };
  struct Guide {
    /// Only the bins that have light.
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
  /// For each cell, its place in `guides_`, or -1.
  std::vector<int> guide_of_;
  std::vector<Guide> guides_;
  std::vector<bool> shaded_;
};

}  // namespace durer
