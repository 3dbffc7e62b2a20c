// The container format of a cached model. Large arrays are aligned so that they can be used directly from a memory
// mapping, and a trailer holds a checksum of everything. It uses the machine's byte order, and is never shared between
// machines.
#pragma once

#include <cstring>
#include <fstream>
#include <optional>

#include "platform/memory.h"
#include "renderer/core/buffer.h"
#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"

namespace durer {

/// Is thrown if an entry cannot be written, or is invalid when it is read.
class BadEntry : public std::exception {};

class EntryWriter {
 public:
  static constexpr bool kReads = false;

  /// If the path is empty, the writer only counts bytes.
  EntryWriter(const std::filesystem::path& path, uint64_t expected_bytes, Progress& progress);

  /// Appends bytes. Throws BadEntry if writing fails, for example on a full disk, or Cancelled.
  void copy(const void* bytes, size_t count);
  void align();
  void finish(uint64_t version);
  [[nodiscard]] uint64_t size() const { return size_; }

 private:
  void flush();

  std::optional<std::ofstream> file_;
  uint64_t expected_bytes_;
  Progress& progress_;
  std::string chunk_;
  uint64_t size_ = 0;
  uint64_t checksum_ = 0;
};

class EntryReader {
 public:
  static constexpr bool kReads = true;

  /// Throws BadEntry unless it is an entry of this version.
  explicit EntryReader(const std::filesystem::path& path);

  /// Verifies the checksum, without leaving the file resident in memory. Throws BadEntry or Cancelled.
  void verify(ThreadPool& pool, Progress& progress) const;

  /// These throw BadEntry if they would read past the end.
  void copy(void* bytes, size_t count) { std::copy_n(lend(count).get(), count, static_cast<char*>(bytes)); }
  std::shared_ptr<const char> lend(size_t count);
  void align();
  [[nodiscard]] uint64_t version() const { return version_; }
  [[nodiscard]] size_t left() const { return end_ - at_; }

 private:
  platform::MappedFile file_;
  size_t at_ = 0;
  size_t end_ = 0;
  uint64_t version_ = 0;
  uint64_t checksum_ = 0;
};

}  // namespace durer
