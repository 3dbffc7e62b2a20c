#include "formats/zip/zip_directory.h"

#include <algorithm>

#include "formats/files/files.h"
#include "formats/files/little_endian.h"
#include "formats/zip/inflate.h"

namespace durer {
namespace {

constexpr size_t kEndBytes = 22;
constexpr size_t kLocatorBytes = 20;
constexpr size_t kEnd64Bytes = 56;
constexpr size_t kHeaderBytes = 46;
constexpr size_t kLocalHeaderBytes = 30;

/// Reads a range of the stream, or as much of it as exists.
std::string bytes_at(std::istream& stream, uint64_t offset, uint64_t count) {
  const uint64_t size = size_of(stream);
  if (offset > size) return "";
  std::string bytes(static_cast<size_t>(std::min(count, size - offset)), '\0');
  stream.seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), std::ssize(bytes));
  return bytes;
}

/// The Zip64 field has a 64-bit value for each 32-bit one that is all ones, in this order (4.5.3).
void apply_extra_fields(std::string_view extra, ZipEntry& entry) {
  constexpr uint16_t kZip64 = 1;
  while (extra.size() >= 4) {
    const std::string_view field = extra.substr(4, little_endian<uint16_t>(extra, 2));
    size_t at = 0;
    for (uint64_t* value : {&entry.size, &entry.packed_size, &entry.offset}) {
      if (little_endian<uint16_t>(extra, 0) != kZip64 || *value != UINT32_MAX) continue;
      *value = little_endian<uint64_t>(field, at);
      at += 8;
    }
    extra.remove_prefix(4 + field.size());
  }
}

std::optional<std::string> directory_bytes(std::istream& stream) {
  // The end record is followed only by a comment.
  const uint64_t file_size = size_of(stream);
  const uint64_t tail_size = std::min<uint64_t>(file_size, UINT16_MAX + kEndBytes + kLocatorBytes);
  const std::string tail = bytes_at(stream, file_size - tail_size, tail_size);
  const size_t end = tail.size() < kEndBytes ? std::string::npos : tail.rfind("PK\5\6", tail.size() - kEndBytes);
  if (end == std::string::npos) return std::nullopt;
  uint64_t size = little_endian<uint32_t>(tail, end + 12);
  uint64_t offset = little_endian<uint32_t>(tail, end + 16);
  if (end >= kLocatorBytes && tail.compare(end - kLocatorBytes, 4, "PK\6\7") == 0) {
    const std::string end64 = bytes_at(stream, little_endian<uint64_t>(tail, end - kLocatorBytes + 8), kEnd64Bytes);
    if (!end64.starts_with("PK\6\6")) return std::nullopt;
    size = little_endian<uint64_t>(end64, 40);
    offset = little_endian<uint64_t>(end64, 48);
  }
  if (offset > file_size || size > file_size - offset) return std::nullopt;
  return bytes_at(stream, offset, size);
}

}  // namespace

std::optional<std::vector<ZipEntry>> read_zip_directory(std::istream& stream) {
  const std::optional<std::string> directory = directory_bytes(stream);
  if (!directory) return std::nullopt;
  const uint64_t file_size = size_of(stream);
  std::vector<ZipEntry> entries;
  std::string_view rest = *directory;
  while (rest.starts_with("PK\1\2")) {
    const size_t name_bytes = little_endian<uint16_t>(rest, 28);
    const size_t extra_bytes = little_endian<uint16_t>(rest, 30);
    const size_t whole = kHeaderBytes + name_bytes + extra_bytes + little_endian<uint16_t>(rest, 32);
    if (whole > rest.size()) return std::nullopt;
    ZipEntry entry{.name = std::string(rest.substr(kHeaderBytes, name_bytes)),
                   .size = little_endian<uint32_t>(rest, 24),
                   .packed_size = little_endian<uint32_t>(rest, 20),
                   .offset = little_endian<uint32_t>(rest, 42),
                   .crc = little_endian<uint32_t>(rest, 16),
                   .method = little_endian<uint16_t>(rest, 10),
                   .is_encrypted = (little_endian<uint16_t>(rest, 8) & 1) != 0};
    apply_extra_fields(rest.substr(kHeaderBytes + name_bytes, extra_bytes), entry);
    if (entry.packed_size > file_size) return std::nullopt;
    entries.push_back(std::move(entry));
    rest.remove_prefix(whole);
  }
  // Only a digital signature may follow the entries.
  if (!rest.empty() && !rest.starts_with("PK\5\5")) return std::nullopt;
  return entries;
}

std::optional<std::string> read_zip_entry(std::istream& stream, const ZipEntry& entry) {
  const std::string header = bytes_at(stream, entry.offset, kLocalHeaderBytes);
  if (!header.starts_with("PK\3\4")) return std::nullopt;
  const uint64_t start =
      entry.offset + kLocalHeaderBytes + little_endian<uint16_t>(header, 26) + little_endian<uint16_t>(header, 28);
  std::optional<std::string> bytes =
      entry.method == ZipEntry::kStored
          ? bytes_at(stream, start, entry.size)
          : inflate_raw(stream.seekg(static_cast<std::streamoff>(start)), static_cast<size_t>(entry.size));
  if (!bytes || bytes->size() != entry.size || crc32_of(*bytes) != entry.crc) return std::nullopt;
  return bytes;
}

}  // namespace durer
