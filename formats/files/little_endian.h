#pragma once

#include <string_view>

namespace durer {

/// Reads a little-endian value. Bytes past the end count as 0. Every processor that Durer builds for is little-endian.
template <class T>
T little_endian(std::string_view bytes, size_t offset) {
  T value{};
  if (offset < bytes.size()) bytes.copy(reinterpret_cast<char*>(&value), sizeof value, offset);
  return value;
}

}  // namespace durer
