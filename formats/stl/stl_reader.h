#pragma once

#include "formats/format.h"

namespace durer {

bool is_stl(const FileStart& start);
AssetReader read_stl;

}  // namespace durer
