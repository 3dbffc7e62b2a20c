// Text as people save it: any byte-order mark, UTF-16 or UTF-32, any line ending, and lines wrapped with a backslash.
#pragma once

#include <cstdint>
#include <istream>
#include <string>
#include <string_view>

namespace durer {

struct TextEncoding {
  size_t unit_bytes = 1;  ///< 1 is UTF-8 or a legacy code page, which only names need telling apart
  bool big_endian = false;
  size_t mark_bytes = 0;
};

TextEncoding detect_encoding(std::string_view first_bytes);

/// Converts whole characters to UTF-8, removes them from `bytes`, and leaves any incomplete one.
void decode_text(std::string_view& bytes, const TextEncoding& encoding, std::string& output);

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

  /// The view lasts until the next call.
  bool next(std::string_view& line);

  [[nodiscard]] std::string_view current() const { return current_; }
  /// Of the line just returned, counted from 1 within the block.
  [[nodiscard]] std::uint32_t number() const { return number_; }
  /// How many lines have been passed.
  [[nodiscard]] std::uint32_t count() const { return count_; }
  /// Whether the line just returned had no line ending, as when a file is cut short.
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

/// The line with control characters, no-break spaces and stray byte-order marks as plain spaces, and a typographic
/// minus as a hyphen.
std::string with_plain_spaces(std::string_view line);

/// Without a comment that follows a blank. A # inside a word, as in "Material#25", stays.
std::string_view without_comment(std::string_view text);

}  // namespace durer
