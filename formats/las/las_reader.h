// Reads ASPRS LAS 1.0 to 1.4, in every point format.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_las(const FileStart& start);
bool is_laz(const FileStart& start);
AssetReader read_las;

}  // namespace durer
