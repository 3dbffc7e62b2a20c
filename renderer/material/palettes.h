// The colour maps for scalars.
#pragma once

#include <array>
#include "renderer/core/colour.h"

namespace durer {

using Palette = std::array<Rgba, 256>;

/// A ramp from blue through green and yellow to red.
const Palette& colour_ramp();
const Palette& grey_ramp();
/// The colour of each ASPRS class of lidar points.
const Palette& class_palette();
/// Returns the name of an ASPRS class, or null if the standard gives it none.
const char* class_name(int number);

}  // namespace durer
