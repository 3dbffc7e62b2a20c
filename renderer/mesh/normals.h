#pragma once

#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"
#include "renderer/mesh/mesh.h"

namespace durer {

/// Faces with no smoothing group stay sharp where they meet at more than this many degrees.
inline constexpr float kCreaseAngle = 44;

/// Gives a normal to every triangle corner that lacks one: the area-weighted mean over the faces at that position
/// that are in its smoothing group, or within the crease angle where there are no groups.
void generate_normals(Mesh& mesh, ThreadPool& pool, Progress& progress);

}  // namespace durer
