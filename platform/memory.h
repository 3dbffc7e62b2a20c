// Pages of memory, and files mapped into it.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>

namespace durer::platform {

/// Asks for huge pages, where the system gives them on request. In a virtual machine, the faults of ordinary pages can
/// take longer than filling them.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// The whole pages within the range stay usable, but lose their contents and take no memory.
void discard_pages(void* memory, std::size_t bytes);

/// A read-only memory-mapped file. Its pages are read when they are first touched, and the system may evict them. It
/// stays valid if the file is renamed or deleted.
struct MappedFile {
  /// This is null if the file could not be mapped.
  std::shared_ptr<const char> bytes;
  std::size_t size = 0;

  explicit MappedFile(const std::filesystem::path& path);
  /// Copies bytes without the mapping, which is faster for one pass and leaves nothing resident. Any thread may call
  /// this.
  [[nodiscard]] bool read(std::size_t offset, std::size_t count, char* to) const;

 private:
  /// The handle stays open for as long as `bytes` exists.
  std::intptr_t handle_ = -1;
};

}  // namespace durer::platform
