#pragma once

#include <assimp/scene.h>

#include <vector>

namespace durer::helper {

/// SketchUp exports each face twice, once for the paint of each side. Returns, for each face of each mesh, whether a
/// face of the same node lies on it and faces the other way. Such faces must be single-sided, or they would z-fight.
std::vector<std::vector<bool>> find_doubled_faces(const aiScene& scene);

}  // namespace durer::helper
