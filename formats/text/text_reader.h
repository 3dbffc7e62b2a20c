// Text as people save it: any byte-order mark, UTF-16 or UTF-32, any line ending, and lines wrapped with a backslash.
#pragma once

#include <cstdint>
#include <istream>
#include <string>
#include <string_view>

namespace durer {

struct TextEncoding {
  size_t unit_bytes = 1;  ///< The size 1 means UTF-8 or a legacy code page. Only names need to distinguish those.
  bool big_endian = false;
  size_t mark_bytes = 0;
};

TextEncoding detect_encoding(std::string_view first_bytes);

/// Converts whole characters to UTF-8, removes them from `bytes`, and leaves any incomplete one.
void decode_text(std::string_view& bytes, const TextEncoding& encoding, std::string& output);

/// Converts a whole text from UTF-16 or UTF-32, and removes a byte-order mark.
std::string as_utf8(std::string bytes);

/// Cuts a stream into blocks of whole lines, which can then be read in parallel.
class TextBlocks {
 public:
  TextBlocks(std::istream& stream, std::string name, size_t block_bytes);

  /// Returns false after the last block. Throws FileError if reading fails or a line is too long.
  bool next(std::string& block);

  [[nodiscard]] bool finished() const { return at_end_ && carried_.empty(); }
  [[nodiscard]] double fraction_read() const;

 private:
  void read_more(std::string& block);

  std::istream& stream_;
  std::string name_;
  size_t block_bytes_;
  std::uint64_t size_;
  std::uint64_t bytes_read_ = 0;
  TextEncoding encoding_;
  std::string undecoded_;
  std::string carried_;
  bool at_end_ = false;
};

/// Walks the lines of a block, joining wrapped ones.
class Lines {
 public:
  using KeywordTest = bool (*)(std::string_view word);

  /// A final backslash does not wrap a comment, nor join a line that starts with a keyword: it ends many a Windows
  /// folder name, and is the second byte of some Japanese and Chinese characters.
  Lines(std::string_view text, KeywordTest is_keyword) : rest_(text), is_keyword_(is_keyword) {}

  /// Reads the next line. The view is valid until the next call.
  bool next(std::string_view& line);

  [[nodiscard]] std::string_view current() const { return current_; }
  /// Returns the number of the last line, counted from 1 within the block.
  [[nodiscard]] std::uint32_t number() const { return number_; }
  /// Returns how many physical lines have been consumed.
  [[nodiscard]] std::uint32_t count() const { return count_; }
  /// Returns true if the last line had no line ending, as when a file is truncated.
  [[nodiscard]] bool unterminated() const { return unterminated_; }

 private:
  std::string_view take_line();
  [[nodiscard]] bool is_wrapped(std::string_view line) const;

  std::string_view rest_;
  KeywordTest is_keyword_;
  std::string joined_;
  std::string_view current_;
  std::uint32_t number_ = 0;
  std::uint32_t count_ = 0;
  bool unterminated_ = false;
};

/// Replaces control characters, no-break spaces and stray byte-order marks by spaces, and a typographic minus by a
/// hyphen.
std::string with_plain_spaces(std::string_view line);

/// Removes a comment that follows a blank. A # inside a word, as in "Material#25", is kept.
std::string_view without_comment(std::string_view text);

}  // namespace durer
