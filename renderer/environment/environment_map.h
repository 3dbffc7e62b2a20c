// An equirectangular environment map. +Y is up, and the centre of the image lies toward -Z.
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
  /// Returns the image, which is at most 4096 wide. It has a one-pixel border, so that it can be filtered without
  /// wrapping.
  [[nodiscard]] const Plane<vec4>& image() const { return image_; }
  /// Returns the spherical harmonic projection. The more the light is concentrated in one direction, the more it is
  /// windowed.
  [[nodiscard]] const ColourHarmonics& harmonics() const { return harmonics_; }

  /// Returns the reduced image that is used for sampling, which is at most 1024 wide.
  [[nodiscard]] const Plane<vec3>& cells() const { return cells_; }
  /// Returns the prefiltered map, which is built on the first call. Any thread may call this.
  [[nodiscard]] const PrefilteredMap& prefiltered(ThreadPool& pool) const;

  /// Returns the bilinearly filtered radiance, for directions that are seen directly.
  [[nodiscard]] vec3 sharp_radiance(const vec3& direction) const;
  /// Returns radiance that is constant over each cell that sample() picks from, so that all samples of a sun have the
  /// same weight.
  [[nodiscard]] vec3 radiance(const vec3& direction) const;

  struct Sample {
    vec3 direction;
    vec3 radiance;
    /// The probability density per solid angle.
    float density;
  };
  /// Samples a direction in proportion to its brightness.
  [[nodiscard]] Sample sample(const vec2& u) const;
  /// Samples a direction in proportion to its brightness above the mean, because BSDF sampling finds the rest better
  /// (Karlik et al., "MIS Compensation", 2019). The density is 0 if nothing is above the mean.
  [[nodiscard]] Sample sample_peaks(const vec2& u) const;
  /// Returns the density of sample_peaks() for a direction that has this radiance().
  [[nodiscard]] float peak_density(const vec3& radiance) const;

 private:
  void project();

  std::filesystem::path file_;
  Plane<vec4> image_;
  Plane<vec3> cells_;
  CellPicker all_;
  CellPicker peaks_;
  float peaks_from_ = 0;
  ColourHarmonics harmonics_{};
  mutable std::mutex mutex_;
  mutable std::optional<PrefilteredMap> prefiltered_;
};

}  // namespace durer
