// AutoCAD's Drawing Exchange Format. Each layer is a part, and so is each block.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_dxf(const FileStart& start);
AssetReader read_dxf;

}  // namespace durer
