#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_stl(const FileStart& start);
AssetReader read_stl;

}  // namespace durer
