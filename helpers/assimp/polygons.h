#pragma once

#include <assimp/mesh.h>

namespace durer::helper {

/// With Durer's own ear clipping, since some versions of assimp's drop triangles of concave polygons.
void triangulate_faces(aiMesh& mesh);

}  // namespace durer::helper
