// Finds what lies under the cursor. One ray at a time, with no preparation.
#pragma once

#include <optional>

#include "renderer/scene/camera.h"
#include "renderer/scene/scene.h"

namespace durer {

/// The nearest point at which `ray` meets a triangle of the scene.
std::optional<dvec3> pick_point(const Scene& scene, const Ray& ray);

}  // namespace durer
