// The Point Cloud Library's PCD: text, binary, or packed by LZF.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_pcd(const FileStart& start);
AssetReader read_pcd;

}  // namespace durer
