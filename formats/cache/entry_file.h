// The container of a cached model: bytes, with large arrays aligned so that they can be used where they are mapped, and
// then a trailer with a checksum of it all. It is in the machine's own byte order, and is never shared between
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

/// Of an entry that cannot be written, or that does not read as it should.
class BadEntry : public std::exception {};

class EntryWriter {
 public:
  static constexpr bool kReads = false;

  /// With no path, it only counts.
  EntryWriter(const std::filesystem::path& path, uint64_t expected_bytes, Progress& progress);

  /// Throws BadEntry, as when the disk is full, or Cancelled.
  void copy(const void* bytes, size_t count);
  void align();
  void finish();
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

  /// Reads all of it, and leaves none of it resident. Throws BadEntry or Cancelled.
  void verify(ThreadPool& pool, Progress& progress) const;

  /// These throw BadEntry past the end.
  void copy(void* bytes, size_t count) { std::copy_n(lend(count).get(), count, static_cast<char*>(bytes)); }
  std::shared_ptr<const char> lend(size_t count);
  void align();
  [[nodiscard]] size_t left() const { return end_ - at_; }

 private:
  platform::MappedFile file_;
  size_t at_ = 0;
  size_t end_ = 0;
  uint64_t checksum_ = 0;
};

}  // namespace durer
