// assimp's nodes, meshes, skins, morph targets, clips and cameras as glTF's.
#pragma once

#include <assimp/scene.h>

#include "helpers/assimp/node_facts.h"
#include "helpers/glb_writer.h"

namespace durer::helper {

void write_scene(const aiScene& scene, const SceneFacts& facts, bool is_fbx, GlbWriter& glb);

}  // namespace durer::helper
