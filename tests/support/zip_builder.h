// Makes ZIP archives, with nothing compressed.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace durer::test {

inline std::string zip_of(const std::map<std::string, std::string>& files) {
  const auto field = [](size_t value, size_t bytes) {
    return std::string(reinterpret_cast<const char*>(&value), bytes);
  };
  std::string entries;
  std::string directory;
  for (const auto& [name, bytes] : files) {
    uint32_t crc = ~0U;
    for (const char byte : bytes) {
      crc ^= static_cast<uint8_t>(byte);
      for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (0xEDB88320 * (crc & 1));
    }
    const std::string common = std::string(10, '\0') + field(~crc, 4) + field(bytes.size(), 4) +
                               field(bytes.size(), 4) + field(name.size(), 4);
    directory.append("PK\1\2")
        .append(2, '\0')
        .append(common)
        .append(10, '\0')
        .append(field(entries.size(), 4))
        .append(name);
    entries.append("PK\3\4").append(common).append(name).append(bytes);
  }
  return entries + directory + "PK\5\6" + field(0, 4) + field(files.size() * 0x10001, 4) + field(directory.size(), 4) +
         field(entries.size(), 4) + field(0, 2);
}

}  // namespace durer::test
