#pragma once

#include <optional>

#include "renderer/scene/scene.h"

namespace durer {

/// Returns the scene's bounds without outliers, if a few distant points or slivers make the full bounds many times
/// larger. For Gaussian splats it returns the bounds of their subject.
std::optional<DBox> bounds_without_outliers(const Scene& scene);

}  // namespace durer
