// The JSON that the headless calls print.
#pragma once

#include <string>

#include "renderer/raster/job.h"
#include "renderer/scene/scene.h"

namespace durer {

std::string info_json(const Scene& scene);

struct BenchmarkResult {
  std::vector<double> frame_ms;
  RasterStats stages;  ///< summed over the frames
  double load_ms = 0;
  int threads = 0;
  ivec2 size{0};
};

std::string benchmark_json(BenchmarkResult result);

}  // namespace durer
