// What the modes that store light on surfaces have in common.
#pragma once

#include "engine/pipeline.h"
#include "engine/preparation.h"

namespace durer {

/// Every copy of a triangle needs light of its own, and a bake takes some 300 bytes for each.
inline constexpr uint64_t kMostLatticeTriangles = 50'000'000;

/// The shot's scene, flattened(). Reuses the geometry of shot.prepared where it can. Throws Declined past the limit.
std::shared_ptr<const Scene> flat_scene_of(const Shot& shot, ThreadPool& pool, const Progress& progress);

/// Sets made.flat_scene.
Surfaces flat_surfaces(Preparation& preparation);

/// As a stage that ends at `until`. A `density` of 1 gives 30,000 to 100,000 nodes in grids.
SitedLattice make_lattice(Preparation& preparation, const Surfaces& surfaces, uint32_t density, float until);

/// Sets recipe.bake.reach, which lets distant light into a closed room.
void describe_reach(const Shot& shot, Recipe& recipe);

/// Draws Prepared::light or, where there is none, Prepared::transfer under the shot's lights.
std::unique_ptr<Drawing> make_stored_light_drawing();

}  // namespace durer
