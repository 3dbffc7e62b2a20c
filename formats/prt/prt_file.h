// The .prt file format for baked transfer. docs/formats.md has the layout.
#pragma once

#include <string>

#include "renderer/lighting/fingerprint.h"
#include "renderer/lighting/transfer.h"

namespace durer {

inline constexpr uint32_t kPrtVersion = 1;

std::string encode_prt(const Transfer& transfer, const Fingerprint& scene);

/// Throws FileError unless the file is whole, sound, and was baked for this very scene.
Transfer decode_prt(std::string_view bytes, const std::string& file, const Fingerprint& scene);

}  // namespace durer
