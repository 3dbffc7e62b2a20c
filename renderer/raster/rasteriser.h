// The pipeline: cull, bin, then for each tile transform, scan, shade and store.
#pragma once

#include "renderer/core/thread_pool.h"
#include "renderer/raster/bins.h"
#include "renderer/raster/draw_setup.h"
#include "renderer/raster/tile.h"

namespace durer {

/// The rasteriser keeps its working memory between frames, so that it does not allocate once the view is steady.
class Rasteriser {
 public:
  explicit Rasteriser(ThreadPool& pool);

  /// Writes every pixel of the target. The image does not depend on the number of threads. Throws LimitExceeded.
  RasterStats draw(const RasterJob& job, const RasterTarget& target);

 private:
  void set_up(const RasterJob& job, const RasterTarget& target);
  void cull();
  void draw_tile(size_t index, Tile& tile) const;

  ThreadPool& pool_;
  Frame frame_;
  DrawSetup draw_setup_;
  std::vector<ClusterRange> cull_tasks_;
  Bins bins_;
  std::vector<std::unique_ptr<Tile>> tiles_;  ///< There is one tile for each thread.
};

}  // namespace durer
