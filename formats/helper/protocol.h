// What Durer and a helper say to each other. A message is its kind, its length in 8 bytes, and that many bytes.
#pragma once

#include <cstdint>
#include <string>

namespace durer {

enum class Message : char {
  /// From the helper: the name of a file that the model refers to or, if empty, the model itself.
  Request = 'R',
  /// The two answers to that.
  File = 'F',
  NoFile = 'N',
  Warning = 'W',
  /// The helper's last: why it cannot read the model, or the model as GLB. That has "up" and "units" in asset.extras.
  Refusal = 'E',
  Model = 'M',
};

inline constexpr size_t kMessageHeadBytes = 9;

inline std::string head_of_message(Message kind, uint64_t length) {
  return static_cast<char>(kind) + std::string(reinterpret_cast<const char*>(&length), sizeof length);
}

}  // namespace durer
