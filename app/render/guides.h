// Lines that explain a picture: light vectors and normal vectors. Both models are in world coordinates.
#pragma once

#include "renderer/scene/light.h"
#include "renderer/scene/scene.h"

namespace durer {

/// An arrow toward the scene for each directional light, and a star for each point light, in the light's hue.
Model light_vectors(std::span<const Light> lights, const DBox& scene, ThreadPool& pool);

/// A short line from each vertex, or from an even sample of them in a dense mesh.
Model normal_vectors(const Scene& scene, ThreadPool& pool);

}  // namespace durer
