// Makes ZIP archives, with nothing compressed.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace durer::test {

inline std::string field(uint64_t value, size_t bytes) { return {reinterpret_cast<const char*>(&value), bytes}; }

inline uint32_t crc_of(const std::string& bytes) {
  uint32_t crc = ~0U;
  for (const char byte : bytes) {
    crc ^= static_cast<uint8_t>(byte);
    for (int bit = 0; bit < 8; ++bit) crc = crc >> 1 ^ (0xEDB88320 * (crc & 1));
  }
  return ~crc;
}

/// Wraps fewer than 65,536 bytes as one stored block of a gzip member.
inline std::string gzip_of(const std::string& bytes) {
  return field(0x088B1F, 8) + field(0x010000, 3) + field(bytes.size(), 2) + field(~bytes.size(), 2) + bytes +
         field(crc_of(bytes), 4) + field(bytes.size(), 4);
}

/// Wraps fewer than 256 bytes as one raw block of a Zstandard frame.
inline std::string zstd_of(const std::string& bytes) {
  return field(0x20FD2FB528, 5) + field(bytes.size(), 1) + field(bytes.size() << 3 | 1, 3) + bytes;
}

inline std::string zip_of(const std::map<std::string, std::string>& files, bool is_zip64 = false) {
  const auto narrow = [&](size_t value) { return field(is_zip64 ? UINT32_MAX : value, 4); };
  std::string entries;
  std::string directory;
  for (const auto& [name, bytes] : files) {
    const std::string extra =
        is_zip64 ? field(0x180001, 4) + field(bytes.size(), 8) + field(bytes.size(), 8) + field(entries.size(), 8) : "";
    const std::string common = std::string(10, '\0') + field(crc_of(bytes), 4) + narrow(bytes.size()) +
                               narrow(bytes.size()) + field(name.size(), 2) + field(extra.size(), 2);
    directory.append("PK\1\2")
        .append(2, '\0')
        .append(common)
        .append(10, '\0')
        .append(narrow(entries.size()))
        .append(name)
        .append(extra);
    entries.append("PK\3\4").append(common).append(name).append(extra).append(bytes);
  }
  std::string end;
  if (is_zip64) {
    end.append("PK\6\6")
        .append(field(44, 8))
        .append(12, '\0')
        .append(field(files.size(), 8))
        .append(field(files.size(), 8));
    end.append(field(directory.size(), 8)).append(field(entries.size(), 8));
    end.append("PK\6\7").append(4, '\0').append(field(entries.size() + directory.size(), 8)).append(field(1, 4));
  }
  return entries + directory + end + "PK\5\6" + field(0, 4) + field(files.size() * 0x10001, 4) +
         narrow(directory.size()) + narrow(entries.size()) + field(0, 2);
}

}  // namespace durer::test
