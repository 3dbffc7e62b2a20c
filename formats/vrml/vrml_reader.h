// VRML 1.0 and 2.0, and X3D as XML or in VRML's syntax.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_vrml(const FileStart& start);
bool is_x3d(const FileStart& start);
AssetReader read_vrml;

}  // namespace durer
