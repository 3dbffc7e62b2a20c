// Reads bits from the least significant bit of each byte up.
#pragma once

#include <cstdint>
#include <cstring>
#include <string_view>
#include "formats/files/little_endian.h"

namespace durer {

/// Bits past the end read as 0.
class BitReader {
 public:
  explicit BitReader(std::string_view bytes) : bytes_(bytes) {}

  /// Returns at least the next 32 bits.
  [[nodiscard]] uint32_t peek() const {
    const size_t at = place_ / 8;
    uint64_t word = 0;
    if (at + sizeof word <= bytes_.size()) {
      std::memcpy(&word, &bytes_[at], sizeof word);
    } else {
      word = little_endian<uint64_t>(bytes_, at);
    }
    return static_cast<uint32_t>(word >> place_ % 8);
  }
  void skip(size_t count) { place_ += count; }
  /// `count` must be below 32.
  uint32_t take(size_t count) {
    const uint32_t value = peek() & ((1U << count) - 1);
    skip(count);
    return value;
  }
  [[nodiscard]] bool ran_out() const { return place_ > 8 * bytes_.size(); }

 private:
  std::string_view bytes_;
  size_t place_ = 0;
};

}  // namespace durer
