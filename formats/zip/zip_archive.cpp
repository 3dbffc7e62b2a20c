#include "formats/zip/zip_archive.h"

#include <stb_image.h>

#include <algorithm>
#include <array>
#include <utility>

#include "formats/files/limits.h"
#include "formats/files/little_endian.h"
#include "formats/files/names.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

constexpr const char* kDamagedArchive = "the archive is damaged or cut short";

uint32_t crc32_of(std::string_view bytes) {
  static constexpr auto kTable = [] {
    std::array<uint32_t, 256> table{};
    for (uint32_t i = 0; i < table.size(); ++i) {
      table[i] = i;
      for (int bit = 0; bit < 8; ++bit) table[i] = table[i] >> 1 ^ ((table[i] & 1) != 0 ? 0xEDB88320 : 0);
    }
    return table;
  }();
  uint32_t crc = ~0U;
  for (const char byte : bytes) crc = kTable[(crc ^ static_cast<uint8_t>(byte)) & 255] ^ crc >> 8;
  return ~crc;
}

/// With no empty parts, dots or roots, so that it stays within the archive.
std::string name_within(std::string_view name) {
  std::vector<std::string> parts;
  for (const std::string_view part : split(name, '/')) {
    if (part == ".." && !parts.empty()) parts.pop_back();
    if (!part.empty() && part != "." && part != ".." && !part.ends_with(':')) parts.emplace_back(part);
  }
  return join(parts, "/");
}

/// A field that is all ones has its value among the extra ones.
void read_large_sizes(std::string_view extra, ZipArchive::Entry& entry) {
  while (extra.size() >= 4 && little_endian<uint16_t>(extra, 0) != 1)
    extra.remove_prefix(std::min<size_t>(4 + little_endian<uint16_t>(extra, 2), extra.size()));
  size_t at = 4;
  for (uint64_t* field : {&entry.size, &entry.packed_size, &entry.offset}) {
    if (*field == UINT32_MAX) *field = little_endian<uint64_t>(extra, std::exchange(at, at + 8));
  }
}

}  // namespace

ZipArchive::ZipArchive(std::unique_ptr<std::istream> stream, std::filesystem::path path, FileSource* beside)
    : stream_(std::move(stream)), path_(std::move(path)), beside_(beside), size_(size_of(*stream_)) {
  constexpr size_t kFixedBytes = 46;
  const std::string directory = read_directory();
  for (std::string_view rest = directory; rest.starts_with("PK\1\2");) {
    const size_t name_bytes = little_endian<uint16_t>(rest, 28);
    const size_t extra_bytes = little_endian<uint16_t>(rest, 30);
    const size_t whole = kFixedBytes + name_bytes + extra_bytes + little_endian<uint16_t>(rest, 32);
    if (whole > rest.size()) throw FileError(display_name(path_), kDamagedArchive);
    Entry entry{std::string(rest.substr(kFixedBytes, name_bytes)),
                little_endian<uint32_t>(rest, 24),
                little_endian<uint32_t>(rest, 20),
                little_endian<uint32_t>(rest, 42),
                little_endian<uint32_t>(rest, 16),
                little_endian<uint16_t>(rest, 10),
                (little_endian<uint16_t>(rest, 8) & 1) != 0};
    read_large_sizes(rest.substr(kFixedBytes + name_bytes, extra_bytes), entry);
    if (!entry.name.ends_with('/') && !entry.name.ends_with('\\')) add(std::move(entry));
    rest.remove_prefix(whole);
  }
}

void ZipArchive::add(Entry entry) {
  std::vector<std::string> readings = is_utf8(entry.name) ? std::vector{entry.name} : readings_of(entry.name);
  for (std::string& reading : readings) {
    std::replace(reading.begin(), reading.end(), '\\', '/');
    reading = name_within(reading);
    by_name_.try_emplace(loose_form(reading), entries_.size());
    by_last_part_.try_emplace(loose_form(reading.substr(reading.rfind('/') + 1)), entries_.size());
  }
  entry.name = readings.empty() ? "" : readings.front();
  by_path_.try_emplace(path_of(entry), entries_.size());
  entries_.push_back(std::move(entry));
}

std::string ZipArchive::read(uint64_t offset, uint64_t count) const {
  if (offset > size_ || count > size_ - offset) throw FileError(display_name(path_), kDamagedArchive);
  std::string bytes(static_cast<size_t>(count), '\0');
  const std::lock_guard lock(mutex_);
  stream_->clear();
  if (!stream_->seekg(static_cast<std::streamoff>(offset)).read(bytes.data(), static_cast<std::streamsize>(count)))
    throw FileError(display_name(path_), kDamagedArchive);
  return bytes;
}

std::string ZipArchive::read_directory() const {
  constexpr uint64_t kLongestEnd = 65535 + 22 + 20;  // a comment, the end record, and the pointer to a 64-bit one
  const std::string tail = read(size_ - std::min(size_, kLongestEnd), std::min(size_, kLongestEnd));
  const size_t end = tail.rfind("PK\5\6");
  if (end == std::string::npos) throw FileError(display_name(path_), kDamagedArchive);
  if (end < 20 || tail.compare(end - 20, 4, "PK\6\7") != 0)
    return read(little_endian<uint32_t>(tail, end + 16), little_endian<uint32_t>(tail, end + 12));
  const std::string large = read(little_endian<uint64_t>(tail, end - 12), 56);
  return read(little_endian<uint64_t>(large, 48), little_endian<uint64_t>(large, 40));
}

const ZipArchive::Entry* ZipArchive::entry_named(std::string_view name) const {
  const auto found = is_utf8(name) ? by_name_.find(loose_form(name_within(name))) : by_name_.end();
  return found == by_name_.end() ? nullptr : &entries_[found->second];
}

std::string ZipArchive::unpack(const Entry& entry) const {
  constexpr uint16_t kStored = 0;
  constexpr uint16_t kDeflated = 8;
  constexpr uint64_t kBestRatio = 1032;  // of Deflate
  const auto refuse = [&](const std::string& cause) { return FileError(display_name(path_of(entry)), cause); };
  if (entry.is_encrypted) throw refuse("it has a password; unpack the archive first");
  if (entry.method != kStored && entry.method != kDeflated)
    throw refuse("it is packed by a method other than Deflate; unpack the archive first");
  if (std::max(entry.size, entry.packed_size + 8) > kLargestUnpackedFile)
    throw refuse("a file in an archive can be at most 2 GiB; unpack it first");
  if (entry.size > entry.packed_size * kBestRatio) throw refuse(kDamagedArchive);
  if (const std::lock_guard lock(mutex_); (unpacked_ += entry.size) > kMostUnpackedBytes)
    throw refuse("more than the limit of " + std::to_string(kMostUnpackedBytes >> 30) + " GiB would be unpacked");
  const std::string header = read(entry.offset, 30);
  std::string bytes =
      read(entry.offset + header.size() + little_endian<uint16_t>(header, 26) + little_endian<uint16_t>(header, 28),
           entry.packed_size);
  if (entry.method == kDeflated && entry.size > 0) {
    const std::string packed = std::move(bytes.append(8, '\0'));  // the decoder reads a little ahead
    bytes.assign(static_cast<size_t>(entry.size), '\0');
    if (stbi_zlib_decode_noheader_buffer(bytes.data(), static_cast<int>(bytes.size()), packed.data(),
                                         static_cast<int>(packed.size())) < 0)
      throw refuse(kDamagedArchive);
  }
  if (entry.size == 0) bytes.clear();
  if (crc32_of(bytes) != entry.checksum) throw refuse(kDamagedArchive);
  return bytes;
}

std::optional<std::filesystem::path> ZipArchive::find(std::string_view written, const std::filesystem::path& named_in) {
  constexpr size_t kLongestName = 4096;
  if (written.size() > kLongestName) return std::nullopt;
  const auto naming = by_path_.find(named_in);
  const std::string own = naming == by_path_.end() ? "" : entries_[naming->second].name;
  const std::vector<std::string> spellings = spellings_of(written);
  for (const std::string& spelling : spellings) {
    if (const Entry* entry = entry_named(own.substr(0, own.rfind('/') + 1) + spelling)) return path_of(*entry);
  }
  for (const std::string& spelling : spellings) {
    const auto found = by_last_part_.find(loose_form(spelling.substr(spelling.rfind('/') + 1)));
    if (found != by_last_part_.end()) return path_of(entries_[found->second]);
  }
  return beside_ != nullptr ? beside_->find(written, path_) : std::nullopt;
}

std::unique_ptr<std::istream> ZipArchive::open(const std::filesystem::path& path) const {
  if (const auto found = by_path_.find(path); found != by_path_.end())
    return open_own_memory(unpack(entries_[found->second]));
  if (beside_ == nullptr) throw FileError(display_name(path), "the archive has no such file");
  return beside_->open(path);
}

}  // namespace durer
