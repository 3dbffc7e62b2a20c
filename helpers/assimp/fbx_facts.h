#pragma once

#include "helpers/assimp/node_facts.h"

namespace durer::helper {

/// Reads the visibility, cameras and blend shape weights of the file that `scene` came from, and warns of the features
/// that are not applied.
SceneFacts read_fbx_facts(std::string_view bytes, const aiScene& scene);

}  // namespace durer::helper
