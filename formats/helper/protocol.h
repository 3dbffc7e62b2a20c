// The protocol between Durer and a helper. A message is its kind, its length in 8 bytes, and that many bytes.
#pragma once

#include <cstdint>
#include <string>

namespace durer {

enum class Message : char {
  /// The helper requests a file that the model refers to, or the model itself if the name is empty.
  Request = 'R',
  /// Durer answers a request with one of these two.
  File = 'F',
  NoFile = 'N',
  Warning = 'W',
  /// The helper's last message is either the reason that it cannot read the model, or the model as GLB with "up" and
  /// "units" in asset.extras.
  Refusal = 'E',
  Model = 'M',
};

inline constexpr size_t kMessageHeadBytes = 9;

inline std::string head_of_message(Message kind, uint64_t length) {
  return static_cast<char>(kind) + std::string(reinterpret_cast<const char*>(&length), sizeof length);
}

}  // namespace durer
