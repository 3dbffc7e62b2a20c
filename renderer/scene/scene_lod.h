// Builds the LOD hierarchies of a scene's meshes. Instances of a mesh share its hierarchy.
#pragma once

#include "renderer/scene/scene.h"

namespace durer {

bool lacks_lods(const Scene& scene);
/// Returns the scene with LODs for each mesh whose instances together have enough primitives to need them.
Scene with_lods(Scene scene, ThreadPool& pool, Progress& progress);

/// Returns true if the scene is too slow to navigate without LODs, or if its meshes are instanced so often that one
/// frame at full detail would take longer than simplifying them.
bool needs_lods_first(const Scene& scene);

}  // namespace durer
