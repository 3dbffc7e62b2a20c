#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_glb(const FileStart& start);
bool is_gltf(const FileStart& start);
/// Reads a .gltf or a .glb file, which it distinguishes by content.
AssetReader read_gltf;
/// Reads the output of a helper, which records the up axis and the units of the original file.
AssetReader read_converted_gltf;

}  // namespace durer
