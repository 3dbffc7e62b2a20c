// Runs a shader's own vertex stage, ahead of culling, so that what is culled is where the vertices really went.
#pragma once

#include "renderer/core/thread_pool.h"
#include "renderer/raster/frame.h"

namespace durer {

/// The outputs of a vertex stage for each vertex of a mesh.
struct ShadedVertices {
  Buffer<vec4> clip;
  Buffer<vec4> varyings;
};

/// Fills `output`, and points the draw at it.
void run_vertex_stage(Draw& draw, const dmat4* to_asset, ThreadPool& pool, ShadedVertices& output);

}  // namespace durer
