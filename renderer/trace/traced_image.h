// Sends a ray through each pixel in each pass, and keeps the sums. A ray that meets nothing leaves its pixel clear.
#pragma once

#include "renderer/core/cancel_flag.h"
#include "renderer/post/denoise.h"
#include "renderer/scene/camera.h"
#include "renderer/trace/integrator.h"

namespace durer {

struct TraceView {
  Camera camera;  ///< The camera is in shading space.
  ivec2 size{0};
  /// The faces that rays from the eye pass through.
  Culling culling = Culling::None;
  /// The fraction of a pixel's width over which textures are filtered.
  float texture_blur = 1;
  /// If set, this replaces the camera's view angle. See ViewVolume::window_at_unit_distance().
  std::optional<dvec4> window;
};

/// A sample depends only on its pixel and its pass, so the image does not depend on the threads.
class TracedImage {
 public:
  explicit TracedImage(ThreadPool& pool) : pool_(pool), denoiser_(pool) {}

  void start(const TraceView& view);
  /// Adds one sample to each pixel. Once `interrupt` is set, it returns within a tile's time and the image must not be
  /// used.
  void add_pass(const RayScene& scene, Integrator& integrator, const CancelFlag* interrupt);
  void resolve(bool denoise, LinearImage& image, const CancelFlag* interrupt);

 private:
  ThreadPool& pool_;
  TraceView view_;
  Plane<SampleSums> sums_;
  int passes_ = 0;
  Denoiser denoiser_;
};

}  // namespace durer
