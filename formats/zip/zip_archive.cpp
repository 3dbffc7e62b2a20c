#include "formats/zip/zip_archive.h"

#include <unzip.h>

#include <algorithm>
#include <utility>

#include "formats/files/limits.h"
#include "formats/files/names.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

constexpr const char* kDamagedArchive = "the archive is damaged or cut short";

std::istream& stream_at(voidpf stream) { return *static_cast<std::istream*>(stream); }

/// Opens the archive, or returns null if the stream has no central directory.
unzFile open_zip(std::istream& source) {
  zlib_filefunc64_def functions{};
  functions.opaque = &source;
  functions.zopen64_file = [](voidpf stream, const void* /*name*/, int /*mode*/) { return stream; };
  functions.zread_file = [](voidpf /*opaque*/, voidpf stream, void* bytes, uLong count) {
    return static_cast<uLong>(
        stream_at(stream).read(static_cast<char*>(bytes), static_cast<std::streamsize>(count)).gcount());
  };
  functions.ztell64_file = [](voidpf /*opaque*/, voidpf stream) {
    return static_cast<ZPOS64_T>(std::streamoff{stream_at(stream).tellg()});
  };
  functions.zseek64_file = [](voidpf /*opaque*/, voidpf stream, ZPOS64_T offset, int origin) {
    const auto from = origin == ZLIB_FILEFUNC_SEEK_SET   ? std::ios::beg
                      : origin == ZLIB_FILEFUNC_SEEK_END ? std::ios::end
                                                         : std::ios::cur;
    stream_at(stream).clear();
    return offset <= kLargestModelFile && stream_at(stream).seekg(static_cast<std::streamoff>(offset), from) ? 0L : -1L;
  };
  functions.zclose_file = [](voidpf /*opaque*/, voidpf /*stream*/) { return 0; };
  functions.zerror_file = [](voidpf /*opaque*/, voidpf stream) { return stream_at(stream).fail() ? 1 : 0; };
  return unzOpen2_64("", &functions);
}

/// Removes empty components, dots and roots from a name, so that it stays within the archive.
std::string name_within(std::string_view name) {
  std::vector<std::string> parts;
  for (const std::string_view part : split(name, '/')) {
    if (part == ".." && !parts.empty()) parts.pop_back();
    if (!part.empty() && part != "." && part != ".." && !part.ends_with(':')) parts.emplace_back(part);
  }
  return join(parts, "/");
}

}  // namespace

ZipArchive::ZipArchive(std::unique_ptr<std::istream> stream, std::filesystem::path path, FileSource* beside)
    : stream_(std::move(stream)), path_(std::move(path)), beside_(beside), zip_(open_zip(*stream_), unzClose) {
  if (beside != nullptr) preview = beside->preview;
  unz_global_info64 whole{};
  if (!zip_ && first_bytes(*stream_, 4) == "PK\5\6") return;  // MiniZip rejects an empty archive.
  if (unzGetGlobalInfo64(zip_.get(), &whole) != UNZ_OK) throw FileError(display_name(path_), kDamagedArchive);
  const uint64_t archive_bytes = size_of(*stream_);
  std::string name(UINT16_MAX, '\0');
  for (uint64_t i = 0; i < whole.number_entry; ++i) {
    unz_file_info64 info{};
    unz64_file_pos place{};
    if ((i == 0 ? unzGoToFirstFile(zip_.get()) : unzGoToNextFile(zip_.get())) != UNZ_OK ||
        unzGetCurrentFileInfo64(zip_.get(), &info, name.data(), UINT16_MAX, nullptr, 0, nullptr, 0) != UNZ_OK ||
        unzGetFilePos64(zip_.get(), &place) != UNZ_OK || info.compressed_size > archive_bytes)
      throw FileError(display_name(path_), kDamagedArchive);
    Entry entry{name.substr(0, info.size_filename),
                info.uncompressed_size,
                info.compressed_size,
                place.pos_in_zip_directory,
                place.num_of_file,
                info.compression_method == 0 || info.compression_method == Z_DEFLATED,
                (info.flag & 1) != 0};
    if (!entry.name.ends_with('/') && !entry.name.ends_with('\\')) add(std::move(entry));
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

const ZipArchive::Entry* ZipArchive::entry_named(std::string_view name) const {
  const auto found = is_utf8(name) ? by_name_.find(loose_form(name_within(name))) : by_name_.end();
  return found == by_name_.end() ? nullptr : &entries_[found->second];
}

std::string ZipArchive::unpack(const Entry& entry) const {
  constexpr uint64_t kBestRatio = 1032;  // This is the maximum compression ratio of Deflate.
  const auto refuse = [&](const std::string& cause) { return FileError(display_name(path_of(entry)), cause); };
  if (entry.is_encrypted) throw refuse("it has a password; unpack the archive first");
  if (!entry.is_deflated_or_stored)
    throw refuse("it is packed by a method other than Deflate; unpack the archive first");
  if (entry.size > kLargestUnpackedFile) throw refuse("a file in an archive can be at most 2 GiB; unpack it first");
  if (entry.size > entry.packed_size * kBestRatio) throw refuse(kDamagedArchive);
  const std::lock_guard lock(mutex_);
  if ((unpacked_ += entry.size) > kMaxUnpackedBytes)
    throw refuse("more than the limit of " + std::to_string(kMaxUnpackedBytes >> 30) + " GiB would be unpacked");
  std::string bytes(static_cast<size_t>(entry.size), '\0');
  const unz64_file_pos place{entry.offset, entry.number};
  // Closing it tests the checksum.
  if (unzGoToFilePos64(zip_.get(), &place) != UNZ_OK || unzOpenCurrentFile(zip_.get()) != UNZ_OK ||
      unzReadCurrentFile(zip_.get(), bytes.data(), static_cast<unsigned>(bytes.size())) !=
          static_cast<int>(bytes.size()) ||
      unzCloseCurrentFile(zip_.get()) != UNZ_OK)
    throw refuse(kDamagedArchive);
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
