#include "formats/zip/zip_archive.h"

#include <algorithm>
#include <utility>

#include "formats/files/limits.h"
#include "formats/files/names.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

constexpr const char* kDamagedArchive = "the archive is damaged or cut short";

/// Removes empty components, dots and roots from a name, so that it stays within the archive.
std::string name_within(std::string_view name) {
  std::vector<std::string> parts;
  for (const std::string_view part : split(name, '/')) {
    if (part == ".." && !parts.empty()) parts.pop_back();
    if (!part.empty() && part != "." && part != ".." && !part.ends_with(':')) parts.emplace_back(part);
  }
  return join(parts, "/");
}

/// Lists the loose forms of a path's last few components, with the longest first and the file's own name last.
std::vector<std::string> suffixes_of(std::string_view path) {
  constexpr size_t kMaxComponents = 8;
  std::vector<std::string> suffixes;
  const std::string name = std::string(1, '/').append(loose_form(name_within(path)));
  for (size_t at = name.size(); at > 0 && suffixes.size() < kMaxComponents;) {
    at = name.rfind('/', at - 1);
    suffixes.insert(suffixes.begin(), name.substr(at + 1));
  }
  return suffixes;
}

}  // namespace

ZipArchive::ZipArchive(std::unique_ptr<std::istream> stream, std::filesystem::path path, FileSource* beside)
    : stream_(std::move(stream)), path_(std::move(path)), beside_(beside) {
  if (beside != nullptr) preview = beside->preview;
  std::optional<std::vector<Entry>> entries = read_zip_directory(*stream_);
  if (!entries) throw FileError(display_name(path_), kDamagedArchive);
  for (Entry& entry : *entries) {
    if (!entry.name.ends_with('/') && !entry.name.ends_with('\\')) add(std::move(entry));
  }
}

void ZipArchive::add(Entry entry) {
  std::vector<std::string> readings = is_utf8(entry.name) ? std::vector{entry.name} : readings_of(entry.name);
  for (std::string& reading : readings) {
    std::replace(reading.begin(), reading.end(), '\\', '/');
    reading = name_within(reading);
    by_name_.try_emplace(loose_form(reading), entries_.size());
    const std::vector<std::string> suffixes = suffixes_of(reading);
    for (const std::string& suffix : suffixes) by_suffix_.try_emplace(suffix, entries_.size());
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
  const auto refuse = [&](const std::string& cause) { return FileError(display_name(path_of(entry)), cause); };
  if (entry.is_encrypted) throw refuse("it has a password; unpack the archive first");
  if (entry.method != Entry::kStored && entry.method != Entry::kDeflated)
    throw refuse("it is packed by a method other than Deflate; unpack the archive first");
  if (entry.size > kLargestUnpackedFile) throw refuse("a file in an archive can be at most 2 GiB; unpack it first");
  if (entry.size > entry.packed_size * kMaxDeflateRatio) throw refuse(kDamagedArchive);
  const std::lock_guard lock(mutex_);
  if ((unpacked_ += entry.size) > kMaxUnpackedBytes)
    throw refuse("more than the limit of " + std::to_string(kMaxUnpackedBytes >> 30) + " GiB would be unpacked");
  std::optional<std::string> bytes = read_zip_entry(*stream_, entry);
  if (!bytes) throw refuse(kDamagedArchive);
  return std::move(*bytes);
}

std::optional<std::filesystem::path> ZipArchive::find(std::string_view written, const std::filesystem::path& named_in) {
  constexpr size_t kLongestName = 4096;
  if (written.size() > kLongestName) return std::nullopt;
  const auto naming = by_path_.find(named_in);
  const std::string own = naming == by_path_.end() ? "" : entries_[naming->second].name;
  const std::vector<std::string> spellings = spellings_of(written);
  const std::string folder = own.substr(0, own.rfind('/') + 1);
  for (const std::string& spelling : spellings) {
    if (const Entry* entry = entry_named(folder + spelling)) return path_of(*entry);
  }
  // The longest suffix that matches wins: first from the naming file's folder, and then anywhere in the archive.
  for (const std::string& spelling : spellings) {
    for (const std::string& suffix : is_utf8(spelling) ? suffixes_of(spelling) : std::vector<std::string>()) {
      if (const Entry* entry = entry_named(folder + suffix)) return path_of(*entry);
      if (const auto found = by_suffix_.find(suffix); found != by_suffix_.end())
        return path_of(entries_[found->second]);
    }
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
