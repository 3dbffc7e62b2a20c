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

std::string benchmark_json(const BenchmarkResult& result);

struct WindowResult {
  ivec2 size{0};
  /// From before the window was made.
  double first_picture_ms = 0;
  double prepared_ms = 0;
  double orbit_ms = 0;
  /// From the end of the orbit.
  double refine_ms = 0;
  /// One for each new picture shown during the orbit.
  std::vector<double> render_ms;
  std::vector<double> present_ms;
  std::vector<double> scales;
};

std::string window_json(const WindowResult& result);

/// Both give 0 for no values.
double median_of(std::vector<double> values);
double largest_of(const std::vector<double>& values);

}  // namespace durer
