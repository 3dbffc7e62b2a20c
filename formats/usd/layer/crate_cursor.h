// Reads the numbers and the compressed arrays of USD's binary format.
#pragma once

#include <string>
#include <string_view>
#include <vector>
#include "formats/files/little_endian.h"

namespace durer {

/// Everything here throws FileError if the data is damaged.
class CrateCursor {
 public:
  CrateCursor(std::string_view bytes, uint64_t offset, const std::string& file)
      : bytes_(bytes), offset_(offset), file_(file) {}

  void require(bool holds) const;
  std::string_view take(uint64_t size);
  template <class T>
  T read() {
    return little_endian<T>(take(sizeof(T)), 0);
  }
  /// Reads a 64-bit count of elements that must fit in the rest of the file.
  size_t read_count(size_t element_bytes);
  /// Reads an offset that counts from its own position, and moves there.
  void jump();

  /// Reads a packed size and that many bytes of LZ4, which give at most `max_size` bytes.
  std::string read_lz4(uint64_t max_size);
  /// Reads integers that are stored as compressed differences. `width` is 4 or 8 bytes.
  std::vector<int64_t> read_integers(uint64_t count, size_t width = 4);

 private:
  std::string_view bytes_;
  uint64_t offset_;
  const std::string& file_;
};

}  // namespace durer
