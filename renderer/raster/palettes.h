#pragma once

#include <array>

#include "renderer/raster/job.h"

namespace durer {

using Palette = std::array<Rgba, 256>;

/// A ramp for heights, greys for intensities, or a colour for each of ASPRS's classes.
const Palette& palette_of(PointColouring colouring);

}  // namespace durer
