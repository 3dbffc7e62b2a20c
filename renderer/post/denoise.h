// An edge-avoiding à-trous filter (Dammertz et al., 2010), guided by each pixel's variance (Schied et al.,
// "Spatiotemporal Variance-Guided Filtering", 2017). It smooths light divided by albedo, so textures stay sharp, and it
// does less as samples add up, so the image still converges.
#pragma once

#include "renderer/core/cancel_flag.h"
#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

/// Sums over the samples of one pixel. Normal and position are weighted by coverage.
struct SampleSums {
  vec3 light;
  float coverage;
  float brightness_squared;  ///< The sum of the squares of red plus green plus blue.
  vec3 albedo;
  vec3 normal;
  vec3 position;
};

class Denoiser {
 public:
  /// The border is as wide as the widest filter.
  static constexpr int kBorder = 32;

  explicit Denoiser(ThreadPool& pool) : pool_(pool) {}

  /// Replaces the colours of `image`, unless it is interrupted.
  void smooth(const Plane<SampleSums>& sums, int samples, LinearImage& image, const CancelFlag* interrupt);

  /// Red, green, blue and variance.
  using Signal = std::array<Plane<float>, 4>;
  /// Normal and position.
  using Shape = std::array<Plane<float>, 6>;

 private:
  void separate(const Plane<SampleSums>& sums, int samples);

  ThreadPool& pool_;
  Signal signal_;
  Signal next_;
  Shape shape_;
};

}  // namespace durer
