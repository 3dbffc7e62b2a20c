#pragma once

#include "formats/text/text_reader.h"
#include "renderer/core/progress.h"

namespace durer {

/// The lines of a whole stream, one after another, in any encoding and with any line ending.
class TextLines {
 public:
  TextLines(std::istream& stream, const std::string& file, Progress& progress)
      : blocks_(stream, file, 1 << 20), progress_(progress) {}

  /// Reads the next line. The view is valid until the next call.
  bool next(std::string_view& line) {
    while (!lines_.next(line)) {
      before_ += lines_.count();
      lines_ = Lines({}, never_wraps);
      if (!blocks_.next(block_)) return false;
      progress_.report(blocks_.fraction_read());
      lines_ = Lines(block_, never_wraps);
    }
    return true;
  }

  [[nodiscard]] std::uint64_t number() const { return before_ + lines_.number(); }

 private:
  static bool never_wraps(std::string_view /*word*/) { return true; }

  TextBlocks blocks_;
  Progress& progress_;
  std::string block_;
  Lines lines_{{}, never_wraps};
  std::uint64_t before_ = 0;
};

}  // namespace durer
