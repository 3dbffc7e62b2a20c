// The JSON that the headless calls print.
#pragma once

#include <string>

#include "renderer/raster/job.h"
#include "renderer/scene/scene.h"

namespace durer {

std::string info_json(const Scene& scene);

struct BenchmarkResult {
  std::vector<double> frame_ms;
  RasterStats stages;  ///< The stage times are summed over the frames.
  double load_ms = 0;
  int threads = 0;
  ivec2 size{0};
};

std::string benchmark_json(const BenchmarkResult& result);

struct WindowResult {
  ivec2 size{0};
  /// These times are measured from before the window was created.
  double first_image_ms = 0;
  double prepared_ms = 0;
  double orbit_ms = 0;
  /// This time is measured from the end of the orbit.
  double refine_ms = 0;
  /// These have one entry for each new frame that was shown during the orbit.
  std::vector<double> render_ms;
  std::vector<double> present_ms;
  std::vector<double> scales;
};

std::string window_json(const WindowResult& result);

/// Both return 0 if there are no values.
double median_of(std::vector<double> values);
double largest_of(const std::vector<double>& values);

}  // namespace durer
