// AMF (ISO/ASTM 52915), plain or zipped.
#pragma once

#include "formats/reader/format.h"

namespace durer {

bool is_amf(const FileStart& start);
AssetReader read_amf;

}  // namespace durer
