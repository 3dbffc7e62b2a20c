// Code that the modes that store light on surfaces share.
#pragma once

#include "engine/core/precomputed_lighting.h"
#include "engine/passes/pipeline.h"

namespace durer {

/// Every instance of a triangle needs its own light, and a bake takes about 300 bytes for each.
inline constexpr uint64_t kMaxLatticeTriangles = 50'000'000;

/// Returns the request's scene, flattened(). It reuses the geometry of request.precomputed if possible. Throws
/// LimitExceeded.
std::shared_ptr<const Scene> flat_scene_of(const RenderRequest& request, ThreadPool& pool, const Progress& progress);

/// Flattens the scene into made.flat_scene, and returns its surfaces.
Surfaces flat_surfaces(PrecomputeJob& job);

/// Builds the lattice, as a progress stage that ends at `until`. A `density` of 1 gives 30,000 to 100,000 grid nodes.
SitedLattice make_lattice(PrecomputeJob& job, const Surfaces& surfaces, uint32_t density, float until);

/// Sets key.max_distance, which lets distant light into a closed room.
void describe_max_distance(const RenderRequest& request, LightingKey& key);

/// Draws PrecomputedLighting::light or, where there is none, PrecomputedLighting::transfer under the request's lights.
std::unique_ptr<Drawing> make_stored_light_drawing();

}  // namespace durer
