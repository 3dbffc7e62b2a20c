// A ZIP archive. Entries are inflated into memory.
#pragma once

#include <mutex>
#include <vector>

#include "formats/files/file_source.h"
#include "formats/zip/zip_directory.h"

namespace durer {

inline bool is_zip(std::string_view first_bytes) {
  return first_bytes.starts_with("PK\3\4") || first_bytes.starts_with("PK\5\6");
}

/// Its files have paths under its own, as if it were a folder. Everything here throws FileError.
class ZipArchive final : public FileSource {
 public:
  /// Here, its name is in UTF-8, with forward slashes.
  using Entry = ZipEntry;

  /// Opens an archive. A file that it lacks is looked for in `beside`, which may be null and must outlive the archive.
  ZipArchive(std::unique_ptr<std::istream> stream, std::filesystem::path path, FileSource* beside = nullptr);

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// Returns the entry with this whole name in any letter case, or null.
  [[nodiscard]] const Entry* entry_named(std::string_view name) const;
  [[nodiscard]] std::filesystem::path path_of(const Entry& entry) const { return path_ / path_from_utf8(entry.name); }
  [[nodiscard]] std::string unpack(const Entry& entry) const;

  std::optional<std::filesystem::path> find(std::string_view written, const std::filesystem::path& named_in) override;
  [[nodiscard]] std::unique_ptr<std::istream> open(const std::filesystem::path& path) const override;
  [[nodiscard]] std::vector<std::filesystem::path> sources() const override {
    return beside_ != nullptr ? beside_->sources() : std::vector<std::filesystem::path>();
  }

 private:
  void add(Entry entry);

  std::unique_ptr<std::istream> stream_;
  std::filesystem::path path_;
  FileSource* beside_;

  std::vector<Entry> entries_;
  std::map<std::filesystem::path, size_t> by_path_;
  /// The entries are indexed by the loose form of their whole name, and of each suffix that follows a slash.
  std::map<std::string, size_t> by_name_;
  std::map<std::string, size_t> by_suffix_;
  mutable std::mutex mutex_;
  mutable uint64_t unpacked_ = 0;
};

}  // namespace durer
