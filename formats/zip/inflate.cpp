#include "formats/zip/inflate.h"

#include <zlib.h>

#include <algorithm>
#include <vector>

#include "formats/files/limits.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

class Inflater {
 public:
  Inflater(std::istream& source, int window_bits) : source_(source) {
    if (inflateInit2(&state_, window_bits) != Z_OK) throw std::bad_alloc();
  }
  ~Inflater() { inflateEnd(&state_); }
  Inflater(const Inflater&) = delete;
  Inflater& operator=(const Inflater&) = delete;

  /// Appends up to `count` bytes, and returns zlib's status. Z_OK means that more may follow.
  int append_to(std::string& output, size_t count) {
    output.resize(output.size() + count);
    state_.next_out = reinterpret_cast<Bytef*>(output.data() + output.size() - count);
    state_.avail_out = static_cast<uInt>(count);
    int status = Z_OK;
    while (status == Z_OK && state_.avail_out > 0) {
      fill_input();
      status = inflate(&state_, Z_NO_FLUSH);
    }
    output.erase(output.end() - state_.avail_out, output.end());
    return status;
  }

  /// Returns true if another gzip member follows. Anything else after a member is padding.
  bool begin_next_member() {
    fill_input();
    return state_.avail_in > 0 && *state_.next_in == 0x1F && inflateReset(&state_) == Z_OK;
  }

 private:
  void fill_input() {
    if (state_.avail_in > 0) return;
    state_.next_in = reinterpret_cast<Bytef*>(input_.data());
    state_.avail_in = static_cast<uInt>(source_.read(input_.data(), std::ssize(input_)).gcount());
  }

  std::istream& source_;
  std::vector<char> input_ = std::vector<char>(1 << 14);
  z_stream state_{};
};

}  // namespace

std::string unpack_gzip(std::istream& stream, const std::string& file, const Progress& progress) {
  constexpr int kGzipWrapper = 16;
  constexpr size_t kSmallestStep = 1 << 12;
  constexpr size_t kLargestStep = 1 << 22;
  Inflater inflater(stream, MAX_WBITS + kGzipWrapper);
  for (std::string bytes;;) {
    progress.throw_if_cancelled();
    const int status = inflater.append_to(bytes, kSmallestStep + std::min(bytes.size() / 64, kLargestStep));
    if (bytes.size() > kLargestUnpackedFile - 2 * kLargestStep)
      throw FileError(file, "a gzip file can hold at most 2 GiB; unpack it first");
    if (status == Z_STREAM_END && !inflater.begin_next_member()) return bytes;
    if (status != Z_OK && status != Z_STREAM_END) throw FileError(file, "its gzip data is damaged or cut short");
  }
}

std::optional<std::string> inflate_raw(std::istream& stream, size_t size) {
  std::string bytes;
  // The extra byte lets zlib reach the end of the stream, and shows a stream that is too long.
  if (Inflater(stream, -MAX_WBITS).append_to(bytes, size + 1) != Z_STREAM_END || bytes.size() != size)
    return std::nullopt;
  return bytes;
}

uint32_t crc32_of(std::string_view bytes) {
  return static_cast<uint32_t>(crc32(0, reinterpret_cast<const Bytef*>(bytes.data()), static_cast<uInt>(bytes.size())));
}

}  // namespace durer
