// The central directory of a ZIP archive, with Zip64, by PKWARE's APPNOTE.TXT. MiniZip is not used for this, because
// the version in Debian 12 misreads Zip64 fields.
#pragma once

#include <cstdint>
#include <istream>
#include <optional>
#include <string>
#include <vector>

namespace durer {

struct ZipEntry {
  static constexpr uint16_t kStored = 0;
  static constexpr uint16_t kDeflated = 8;

  std::string name;
  uint64_t size = 0;
  uint64_t packed_size = 0;
  /// The offset of the entry's local header.
  uint64_t offset = 0;
  uint32_t crc = 0;
  uint16_t method = kStored;
  bool is_encrypted = false;
};

/// These return nothing if the archive is damaged.
std::optional<std::vector<ZipEntry>> read_zip_directory(std::istream& stream);
/// The entry must be stored or deflated.
std::optional<std::string> read_zip_entry(std::istream& stream, const ZipEntry& entry);

}  // namespace durer
