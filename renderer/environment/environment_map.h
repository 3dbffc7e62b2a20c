// An equirectangular picture of the light from all around. +Y is up, and the middle of the picture lies toward -Z.
#pragma once

#include <filesystem>
#include <mutex>
#include <optional>

#include "renderer/core/image.h"
#include "renderer/core/sampling.h"
#include "renderer/environment/cell_picker.h"
#include "renderer/environment/harmonics.h"
#include "renderer/environment/prefiltered_map.h"

namespace durer {

class EnvironmentMap {
 public:
  EnvironmentMap(std::filesystem::path file, View<const vec3> radiance);

  [[nodiscard]] const std::filesystem::path& file() const { return file_; }
  /// At most 4096 wide, with a border of one pixel all round, so that it can be filtered with no wrapping.
  [[nodiscard]] const Plane<vec4>& picture() const { return picture_; }
  /// Windowed as far as its light comes from one place.
  [[nodiscard]] const ColourHarmonics& harmonics() const { return harmonics_; }

  /// At most 1024 wide.
  [[nodiscard]] const Plane<vec3>& cells() const { return cells_; }
  /// Made at the first call, from any thread.
  [[nodiscard]] const PrefilteredMap& prefiltered(ThreadPool& pool) const;

  /// Bilinear, for what is seen.
  [[nodiscard]] vec3 sharp_radiance(const vec3& direction) const;
  /// Constant over each cell that sample() picks from, so that a sun's samples all weigh the same.
  [[nodiscard]] vec3 radiance(const vec3& direction) const;

  struct Sample {
    vec3 direction;
    vec3 radiance;
    /// Per solid angle.
    float density;
  };
  /// In proportion to brightness.
  [[nodiscard]] Sample sample(const vec2& u) const;
  /// In proportion to what is brighter than the mean, since bounces find the rest better (Karlik et al., "MIS
  /// Compensation", 2019). The density is 0 if nothing is.
  [[nodiscard]] Sample sample_peaks(const vec2& u) const;
  /// That of sample_peaks(), for a direction with this radiance().
  [[nodiscard]] float peak_density(const vec3& radiance) const;

 private:
  void project();

  std::filesystem::path file_;
  Plane<vec4> picture_;
  Plane<vec3> cells_;
  CellPicker all_;
  CellPicker peaks_;
  float peaks_from_ = 0;
  ColourHarmonics harmonics_{};
  mutable std::mutex mutex_;
  mutable std::optional<PrefilteredMap> prefiltered_;
};

}  // namespace durer
