#pragma once

#include "formats/format.h"

namespace durer {

bool is_glb(const FileStart& start);
bool is_gltf(const FileStart& start);
/// Text or binary, by its content.
AssetReader read_gltf;
/// For what a helper has made, which keeps its own file's up axis and units.
AssetReader read_converted_gltf;

}  // namespace durer
