// A ZIP archive (PKWARE's APPNOTE 6.3), with 64-bit sizes. Entries are inflated into memory by stb_image's decoder.
#pragma once

#include <mutex>
#include <vector>

#include "formats/files/file_source.h"

namespace durer {

inline bool is_zip(std::string_view first_bytes) {
  return first_bytes.starts_with("PK\3\4") || first_bytes.starts_with("PK\5\6");
}

/// Its files have paths under its own, as if it were a folder. Everything here throws FileError.
class ZipArchive final : public FileSource {
 public:
  struct Entry {
    /// In UTF-8, with forward slashes.
    std::string name;
    uint64_t size = 0;
    uint64_t packed_size = 0;
    uint64_t offset = 0;
    uint32_t checksum = 0;
    uint16_t method = 0;
    bool is_encrypted = false;
  };

  /// A file that it lacks is looked for among `beside`, if that is given, and must outlive it.
  ZipArchive(std::unique_ptr<std::istream> stream, std::filesystem::path path, FileSource* beside = nullptr);

  [[nodiscard]] const std::vector<Entry>& entries() const { return entries_; }
  /// By its whole name, in any letter case. Null if there is none.
  [[nodiscard]] const Entry* entry_named(std::string_view name) const;
  [[nodiscard]] std::filesystem::path path_of(const Entry& entry) const { return path_ / path_from_utf8(entry.name); }
  [[nodiscard]] std::string unpack(const Entry& entry) const;

  std::optional<std::filesystem::path> find(std::string_view written, const std::filesystem::path& named_in) override;
  [[nodiscard]] std::unique_ptr<std::istream> open(const std::filesystem::path& path) const override;

 private:
  [[nodiscard]] std::string read(uint64_t offset, uint64_t count) const;
  [[nodiscard]] std::string read_directory() const;
  void add(Entry entry);

  std::unique_ptr<std::istream> stream_;
  std::filesystem::path path_;
  FileSource* beside_;
  uint64_t size_;
  std::vector<Entry> entries_;
  std::map<std::filesystem::path, size_t> by_path_;
  /// By the loose form of the whole name, and of its last part.
  std::map<std::string, size_t> by_name_;
  std::map<std::string, size_t> by_last_part_;
  mutable std::mutex mutex_;
  mutable uint64_t unpacked_ = 0;
};

}  // namespace durer
