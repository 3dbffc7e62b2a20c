// Deflate streams, through zlib.
#pragma once

#include <cstdint>
#include <istream>
#include <optional>
#include <string>

#include "renderer/core/progress.h"

namespace durer {

/// Deflate cannot compress by more than this ratio, so a larger stated size shows damage.
constexpr uint64_t kMaxDeflateRatio = 1032;

inline bool is_gzip(std::string_view first_bytes) { return first_bytes.starts_with("\x1F\x8B\x08"); }

/// Unpacks every member of a gzip file (RFC 1952). Throws FileError or Cancelled.
std::string unpack_gzip(std::istream& stream, const std::string& file, const Progress& progress);

/// Inflates a raw Deflate stream from the current position. Returns nothing unless it gives exactly `size` bytes.
std::optional<std::string> inflate_raw(std::istream& stream, size_t size);

uint32_t crc32_of(std::string_view bytes);

}  // namespace durer
