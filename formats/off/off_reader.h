// Geomview's OFF, as text, with normals, colours and texture coordinates.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_off(const FileStart& start);
AssetReader read_off;

}  // namespace durer
