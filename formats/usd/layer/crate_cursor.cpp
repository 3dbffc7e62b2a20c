#include "formats/usd/layer/crate_cursor.h"

#include <lz4.h>
#include <algorithm>
#include "renderer/core/error.h"

namespace durer {

void CrateCursor::require(bool holds) const {
  if (!holds) throw FileError(file_, "its binary USD data is damaged or cut short");
}

std::string_view CrateCursor::take(uint64_t size) {
  require(offset_ <= bytes_.size() && size <= bytes_.size() - offset_);
  offset_ += size;
  return bytes_.substr(static_cast<size_t>(offset_ - size), static_cast<size_t>(size));
}

size_t CrateCursor::read_count(size_t element_bytes) {
  const auto count = read<uint64_t>();
  require(count <= (bytes_.size() - offset_) / element_bytes);
  return static_cast<size_t>(count);
}

void CrateCursor::jump() {
  const uint64_t from = offset_;
  offset_ = from + read<uint64_t>();
}

std::string CrateCursor::read_lz4(uint64_t max_size) {
  constexpr uint64_t kMaxLz4Ratio = 255;
  const std::string_view packed = take(read<uint64_t>());
  std::string bytes(static_cast<size_t>(std::min(max_size, packed.size() * kMaxLz4Ratio)), '\0');
  // The first byte counts the chunks, each of which starts with its size. With 0 there is one, without a size.
  CrateCursor rest(packed, 0, file_);
  const int chunks = rest.read<uint8_t>();
  size_t size = 0;
  for (int i = 0; i < std::max(chunks, 1); ++i) {
    const std::string_view chunk = rest.take(chunks == 0 ? packed.size() - 1 : rest.read<uint32_t>());
    require(chunk.size() <= INT32_MAX);
    const int added = LZ4_decompress_safe(chunk.data(), bytes.data() + size, static_cast<int>(chunk.size()),
                                          static_cast<int>(std::min<size_t>(bytes.size() - size, INT32_MAX)));
    require(added >= 0);
    size += static_cast<size_t>(added);
  }
  bytes.resize(size);
  return bytes;
}

std::vector<int64_t> CrateCursor::read_integers(uint64_t count, size_t width) {
  require(count <= UINT32_MAX);
  const uint64_t code_bytes = (count + 3) / 4;
  const std::string bytes = read_lz4(width + code_bytes + count * width);
  if (count == 0) return {};
  CrateCursor stream(bytes, 0, file_);
  const auto read_signed = [&](size_t size) -> int64_t {
    switch (size) {
      case 1: return stream.read<int8_t>();
      case 2: return stream.read<int16_t>();
      case 4: return stream.read<int32_t>();
      default: return stream.read<int64_t>();
    }
  };
  const int64_t common = read_signed(width);
  const std::string_view codes = stream.take(code_bytes);
  std::vector<int64_t> values(static_cast<size_t>(count));
  uint64_t sum = 0;
  for (size_t i = 0; i < values.size(); ++i) {
    // The codes from 1 to 3 stand for a difference of a quarter, half and all of the width.
    const int code = codes[i / 4] >> i % 4 * 2 & 3;
    sum += static_cast<uint64_t>(code == 0 ? common : read_signed(width >> (3 - code)));
    values[i] = width == 4 ? static_cast<int32_t>(sum) : static_cast<int64_t>(sum);
  }
  return values;
}

}  // namespace durer
