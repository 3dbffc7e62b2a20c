#pragma once

#include <optional>

#include "renderer/scene/scene.h"

namespace durer {

/// The box of nearly all of a scene, if a few stray points or slivers make the whole many times as large.
std::optional<DBox> bulk_of(const Scene& scene);

}  // namespace durer
