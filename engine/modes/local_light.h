#pragma once

#include "engine/passes/pipeline.h"

namespace durer {

/// Draws the faces with the settings' shading.
std::unique_ptr<Drawing> make_shading_drawing();

}  // namespace durer
