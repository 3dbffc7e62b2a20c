// The input of SplatRenderer.
#pragma once

#include <optional>
#include <span>
#include "renderer/core/cancel_flag.h"
#include "renderer/core/image.h"
#include "renderer/geometry/geometry_filter.h"
#include "renderer/geometry/splat_cloud.h"
#include "renderer/scene/camera.h"

namespace durer {

/// One instance of a cloud of splats.
struct SplatDraw {
  const SplatCloud* cloud = nullptr;
  /// The transform from stored coordinates to view space.
  dmat4 to_view{1};
  /// The section plane removes the splats whose centres lie above it.
  GeometryFilter filter;
};

struct SplatJob {
  std::span<const SplatDraw> draws;
  ViewVolume volume;
  ivec2 size{0};
  /// In a perspective view, splats that are nearer than this are not drawn, because they would fog the whole image.
  double min_distance = 0;
  /// The LOD error tolerance in pixels. With 0, every splat is drawn. Otherwise the number of splats is also limited by
  /// the number of pixels.
  float tolerance = 0;
  /// Blends at every second pixel in x and y, and interpolates the others.
  bool is_half_rate = false;
  /// The z / w of opaque surfaces, which hide the splats behind them. It may be empty.
  View<const float> occluders;
  /// If this is set, a splat's colour is a grey that runs from black to white between these two distances.
  std::optional<vec2> grey_range;
  const CancelFlag* interrupt = nullptr;
};

}  // namespace durer
