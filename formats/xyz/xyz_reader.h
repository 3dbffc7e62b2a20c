// Points as text, one a line: XYZ, and PTS with its counts.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_xyz(const FileStart& start);
AssetReader read_xyz;

}  // namespace durer
