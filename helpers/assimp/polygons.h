#pragma once

#include <assimp/mesh.h>

namespace durer::helper {

/// Triangulates with Durer's own ear clipping, because some versions of assimp drop triangles of concave polygons.
void triangulate_faces(aiMesh& mesh);

}  // namespace durer::helper
