// Draws Gaussian splats into a layer, which is then composited over a finished image in sRGB values.
#pragma once

#include <vector>
#include "renderer/core/thread_pool.h"
#include "renderer/raster/job.h"
#include "renderer/splat/splat_frame.h"

namespace durer {

class SplatRenderer {
 public:
  explicit SplatRenderer(ThreadPool& pool) : pool_(pool), spaces_(static_cast<size_t>(pool.size())) {}

  /// Draws the layer. If `depth` is given, it is raised to the z / w at which the splats cover half of each pixel.
  RasterStats draw(const SplatJob& job, View<float> depth = {});

  /// These composite the last layer over an image of the job's size. An sRGB image has straight alpha, or is opaque.
  void composite(View<Rgba> image, bool is_opaque) const;
  void composite(LinearImage& image) const;

 private:
  void set_up(const SplatJob& job, View<float> depth);
  void bin_nodes();
  /// Calls visit(y, row) in parallel, with the layer's value for each pixel of the row.
  template <class Visit>
  void for_each_layer_row(const Visit& visit) const;

  ThreadPool& pool_;
  SplatFrame frame_;
  std::vector<SplatSortSpace> spaces_;
};

}  // namespace durer
