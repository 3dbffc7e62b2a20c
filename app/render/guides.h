// Lines that explain a picture: light vectors, normal vectors and the grid. The models are in world coordinates.
#pragma once

#include "renderer/scene/light.h"
#include "renderer/scene/scene.h"

namespace durer {

/// An arrow toward the scene for each directional light, and a star for each point light, in the light's hue.
Model light_vectors(std::span<const Light> lights, const DBox& scene, ThreadPool& pool);

/// A short line from each vertex, or from an even sample of them in a dense mesh.
Model normal_vectors(const Scene& scene, ThreadPool& pool);

/// A power of ten, so that the grid is also a scale.
double grid_step(const DBox& scene);
/// Under the scene, with its lines at whole steps of the scene's own coordinates.
Model ground_grid(const DBox& scene, const dvec3& up, ThreadPool& pool);

}  // namespace durer
