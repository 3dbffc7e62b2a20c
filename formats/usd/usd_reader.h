// Pixar's Universal Scene Description, as text, binary or a USDZ package. `layer` parses the files, `stage` composes
// them, and `convert` makes an asset of the result.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_usd(const FileStart& start);
AssetReader read_usd;

}  // namespace durer
