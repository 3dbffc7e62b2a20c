// Gives a scene's meshes their detail levels. Copies of a mesh share them.
#pragma once

#include "renderer/scene/scene.h"

namespace durer {

bool lacks_detail_levels(const Scene& scene);
/// The same scene, with detail levels for each mesh whose copies are together large enough to need them.
Scene with_detail_levels(Scene scene, ThreadPool& pool, Progress& progress);

/// Whether it could hardly be moved without them, or its meshes are repeated so often that one frame at full detail
/// would take longer than simplifying them.
bool needs_detail_levels_first(const Scene& scene);

}  // namespace durer
