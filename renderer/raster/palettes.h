#pragma once

#include <array>

#include "renderer/raster/job.h"

namespace durer {

using Palette = std::array<Rgba, 256>;

/// Returns a colour ramp for heights, a grey ramp for intensities, or a colour for each ASPRS class.
const Palette& palette_of(PointColouring colouring);

}  // namespace durer
