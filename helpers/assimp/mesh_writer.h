// assimp's meshes as glTF primitives.
#pragma once

#include "helpers/assimp/materials.h"

namespace durer::helper {

/// Returns an array of primitives for each mesh of the scene.
std::vector<json> write_primitives(const aiScene& scene, bool is_fbx, GlbWriter& glb);

}  // namespace durer::helper
