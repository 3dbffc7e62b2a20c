#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_ply(const FileStart& start);
AssetReader read_ply;

}  // namespace durer
