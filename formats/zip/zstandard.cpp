#include "formats/zip/zstandard.h"

#include <zstd.h>
#include "renderer/core/error.h"

namespace durer {

Buffer<char> unpack_zstd(std::string_view packed, uint64_t size, const std::string& file) {
  // A block of 128 KiB takes at least four bytes, so a larger size is false and is not allocated.
  constexpr uint64_t kMaxZstdRatio = 32768;
  Buffer<char> bytes(size / kMaxZstdRatio > packed.size() || size > SIZE_MAX / 2 ? 0 : static_cast<size_t>(size));
  if (ZSTD_decompress(bytes.data(), bytes.size(), packed.data(), packed.size()) != size || bytes.size() != size)
    throw FileError(file, "its Zstandard data is damaged or cut short");
  return bytes;
}

}  // namespace durer
