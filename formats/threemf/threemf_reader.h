// 3MF: the core specification, with the materials and production extensions.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_3mf(const FileStart& start);
AssetReader read_3mf;

}  // namespace durer
