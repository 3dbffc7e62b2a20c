// Zstandard streams (RFC 8878), through libzstd.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include "renderer/core/buffer.h"

namespace durer {

/// Throws FileError unless the stream gives exactly `size` bytes.
Buffer<char> unpack_zstd(std::string_view packed, uint64_t size, const std::string& file);

}  // namespace durer
