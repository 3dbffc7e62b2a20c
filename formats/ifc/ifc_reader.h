// Industry Foundation Classes (ISO 16739) in versions 2x3, 4 and 4.3. The spatial structure becomes the tree of parts.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_ifc(const FileStart& start);
AssetReader read_ifc;

}  // namespace durer
