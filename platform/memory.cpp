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
  const void* view = mapping != nullptr ? MapViewOfFile(mapping, FILE_MAP_READ, 0, 0, 0) : nullptr;
  if (mapping != nullptr) CloseHandle(mapping);
  bytes.reset(static_cast<const char*>(view), [file](const char* first) {
    if (first != nullptr) UnmapViewOfFile(first);
    CloseHandle(file);
  });
  size = view != nullptr ? static_cast<std::size_t>(length.QuadPart) : 0;
  handle_ = reinterpret_cast<std::intptr_t>(file);
}

bool MappedFile::read(std::size_t offset, std::size_t count, char* to) const {
  OVERLAPPED place{};
  place.Offset = static_cast<DWORD>(offset);
  place.OffsetHigh = static_cast<DWORD>(std::uint64_t{offset} >> 32);
  DWORD got = 0;
  return ReadFile(reinterpret_cast<HANDLE>(handle_), to, static_cast<DWORD>(count), &got, &place) != 0 && got == count;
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
  if (view == MAP_FAILED) {
    close(file);
    return;
  }
  size = length;
  handle_ = file;
  bytes.reset(static_cast<const char*>(view), [view, length, file](const char* /*first*/) {
    munmap(view, length);
    close(file);
  });
}

bool MappedFile::read(std::size_t offset, std::size_t count, char* to) const {
  return pread(static_cast<int>(handle_), to, count, static_cast<off_t>(offset)) == static_cast<ssize_t>(count);
}

#endif

}  // namespace durer::platform
