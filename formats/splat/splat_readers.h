// The containers that hold only Gaussian splats.
#pragma once

#include "formats/reader/format.h"

namespace durer {

/// The 32-byte records of antimatter15's viewer.
AssetReader read_raw_splats;

/// Niantic's SPZ, versions 2 to 4. The loader has already unpacked the gzip stream of versions 2 and 3.
bool is_spz(const FileStart& start);
AssetReader read_spz;

/// PlayCanvas's SOG, version 2, as one archive or as a meta.json with its images beside it.
bool is_sog(const FileStart& start);
AssetReader read_sog;

}  // namespace durer
