#include "platform/memory.h"

#include <cstdint>

#ifdef _WIN32
#include <windows.h>
#else
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace durer::platform {

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef __linux__
  madvise(memory, bytes, MADV_HUGEPAGE);
#endif
}

void discard_pages(void* memory, std::size_t bytes) {
#ifdef _WIN32
  constexpr std::size_t kPage = 4096;
#else
  static const auto kPage = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
#endif
  if (std::align(kPage, kPage, memory, bytes) == nullptr) return;
  bytes -= bytes % kPage;
#ifdef _WIN32
  VirtualAlloc(memory, bytes, MEM_RESET, PAGE_NOACCESS);
#elif defined(__APPLE__)
  madvise(memory, bytes, MADV_FREE);
#elif defined(__linux__)
  madvise(memory, bytes, MADV_DONTNEED);
#endif
}

#ifdef _WIN32

MappedFile::MappedFile(const std::filesystem::path& path) {
  const HANDLE file = CreateFileW(path.c_str(), GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE,
                                  nullptr, OPEN_EXISTING, 0, nullptr);
  if (file == INVALID_HANDLE_VALUE) return;
  LARGE_INTEGER length{};
  const HANDLE mapping =
      GetFileSizeEx(file, &length) != 0 ? CreateFileMappingW(file, nullptr, PAGE_READONLY, 0, 0, nullptr) : nullptr;
  CloseHandle(file);
  if (mapping == nullptr) return;
  const void* view = MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, 0);
  CloseHandle(mapping);
  if (view == nullptr) return;
  size = static_cast<std::size_t>(length.QuadPart);
  bytes.reset(static_cast<const char*>(view), UnmapViewOfFile);
}

/// Unlocking pages that are not locked takes them out of the working set.
void MappedFile::drop(std::size_t offset, std::size_t count) const {
  VirtualUnlock(const_cast<char*>(bytes.get()) + offset, count);
}

#else

MappedFile::MappedFile(const std::filesystem::path& path) {
  const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (file < 0) return;
  struct stat status {};
  const bool fits =
      fstat(file, &status) == 0 && S_ISREG(status.st_mode) && static_cast<std::uint64_t>(status.st_size) <= SIZE_MAX;
  const auto length = static_cast<std::size_t>(status.st_size);
  void* view = fits ? mmap(nullptr, length, PROT_READ, MAP_SHARED, file, 0) : MAP_FAILED;
  close(file);
  if (view == MAP_FAILED) return;
  size = length;
  bytes.reset(static_cast<const char*>(view), [view, length](const char* /*first*/) { munmap(view, length); });
}

void MappedFile::drop([[maybe_unused]] std::size_t offset, [[maybe_unused]] std::size_t count) const {
#ifndef __EMSCRIPTEN__
  madvise(const_cast<char*>(bytes.get()) + offset, count, MADV_DONTNEED);
#endif
}

#endif

}  // namespace durer::platform
