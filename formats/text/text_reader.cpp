#include "formats/text/text_reader.h"

#include <algorithm>
#include <array>

#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using namespace std::string_view_literals;

constexpr bool is_line_end(char c) { return c == '\n' || c == '\r'; }

char32_t unit_at(std::string_view bytes, size_t offset, const TextEncoding& encoding) {
  char32_t unit = 0;
  for (size_t i = 0; i < encoding.unit_bytes; ++i) {
    unit =
        unit << 8 | static_cast<unsigned char>(bytes[offset + (encoding.big_endian ? i : encoding.unit_bytes - 1 - i)]);
  }
  return unit;
}

bool is_mostly_ascii(std::string_view bytes, const TextEncoding& encoding) {
  const size_t units = bytes.size() / encoding.unit_bytes;
  size_t ascii = 0;
  for (size_t i = 0; i < units; ++i) {
    const char32_t unit = unit_at(bytes, i * encoding.unit_bytes, encoding);
    ascii += unit >= '\t' && unit < 0x7F ? 1 : 0;
  }
  return units >= 4 && ascii * 4 > units * 3;
}

/// Returns the length of the longest prefix of `text` that ends with a whole, unwrapped line, or 0 if none ends after
/// `from`.
size_t end_of_last_line(std::string_view text, size_t from) {
  // The last byte is left out, because a carriage return there may be half of a line ending.
  for (size_t end = text.empty() ? 0 : text.size() - 1; end > from; --end) {
    if (!is_line_end(text[end - 1]) || is_line_end(text[end])) continue;
    size_t last = end;
    while (last > 0 && (is_line_end(text[last - 1]) || is_blank(text[last - 1]))) --last;
    if (last == 0 || text[last - 1] != '\\') return end;
    end = last;
  }
  return 0;
}

}  // namespace

TextEncoding detect_encoding(std::string_view first_bytes) {
  if (first_bytes.starts_with("\xEF\xBB\xBF")) return {1, false, 3};
  if (first_bytes.starts_with("\xFF\xFE\0\0"sv)) return {4, false, 4};
  if (first_bytes.starts_with("\0\0\xFE\xFF"sv)) return {4, true, 4};
  if (first_bytes.starts_with("\xFF\xFE")) return {2, false, 2};
  if (first_bytes.starts_with("\xFE\xFF")) return {2, true, 2};
  for (const TextEncoding unmarked : {TextEncoding{2, false}, {2, true}, {4, false}, {4, true}}) {
    if (is_mostly_ascii(first_bytes, unmarked)) return unmarked;
  }
  return {};
}

void decode_text(std::string_view& bytes, const TextEncoding& encoding, std::string& output) {
  if (encoding.unit_bytes == 1) {
    output += bytes;
    bytes = {};
    return;
  }
  while (bytes.size() >= encoding.unit_bytes) {
    char32_t code = unit_at(bytes, 0, encoding);
    if (encoding.unit_bytes == 2 && code >= 0xD800 && code < 0xDC00) {
      if (bytes.size() < 4) return;
      const char32_t low = unit_at(bytes, 2, encoding);
      if (low >= 0xDC00 && low < 0xE000) {
        code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
        bytes.remove_prefix(2);
      }
    }
    bytes.remove_prefix(encoding.unit_bytes);
    append_utf8(output, code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0xFFFD : code);
  }
}

std::string as_utf8(std::string bytes) {
  const TextEncoding encoding = detect_encoding(std::string_view(bytes).substr(0, 1024));
  if (encoding.unit_bytes == 1) return std::move(bytes.erase(0, encoding.mark_bytes));
  std::string_view rest = std::string_view(bytes).substr(encoding.mark_bytes);
  std::string text;
  decode_text(rest, encoding, text);
  return text;
}

TextBlocks::TextBlocks(std::istream& stream, std::string name, size_t block_bytes)
    : stream_(stream),
      name_(std::move(name)),
      block_bytes_(block_bytes),
      size_(size_of(stream)),
      encoding_(detect_encoding(first_bytes(stream, 1024))) {
  stream_.seekg(static_cast<std::streamoff>(encoding_.mark_bytes));
}

void TextBlocks::read_more(std::string& block) {
  std::string& raw = encoding_.unit_bytes == 1 ? block : undecoded_;
  const size_t kept = raw.size();
  const auto wanted = static_cast<size_t>(std::min<std::uint64_t>(block_bytes_, size_ + 1));
  raw.resize(kept + wanted);
  stream_.read(&raw[kept], static_cast<std::streamsize>(wanted));
  if (stream_.bad()) throw FileError(name_, "reading it failed");
  const auto got = static_cast<size_t>(stream_.gcount());
  raw.resize(kept + got);
  bytes_read_ += got;
  at_end_ = got < wanted;
  if (encoding_.unit_bytes == 1) return;
  std::string_view rest = undecoded_;
  decode_text(rest, encoding_, block);
  undecoded_ = std::string(rest);
}

bool TextBlocks::next(std::string& block) {
  block = carried_;
  carried_.clear();
  while (!at_end_) {
    const size_t searched = block.empty() ? 0 : block.size() - 1;
    read_more(block);
    if (at_end_) break;
    if (const size_t end = end_of_last_line(block, searched); end != 0) {
      carried_.assign(block, end);
      block.resize(end);
      break;
    }
    // A download that stopped leaves the rest of the space that it reserved as zeros.
    while (block.ends_with("\0\0"sv)) block.pop_back();
    if (block.size() > kLongestLine) {
      throw FileError(name_, "it has a line longer than the limit of " + std::to_string(kLongestLine >> 20) + " MiB");
    }
  }
  return !block.empty();
}

double TextBlocks::fraction_read() const {
  return size_ == 0 ? 1 : std::min(1.0, static_cast<double>(bytes_read_) / static_cast<double>(size_));
}

std::string_view Lines::take_line() {
  size_t length = 0;
  while (length < rest_.size() && !is_line_end(rest_[length])) ++length;
  const std::string_view line(rest_.data(), length);
  rest_.remove_prefix(length);
  unterminated_ = rest_.empty();
  // CR CR LF is what a Windows program makes of CR LF when it writes in text mode.
  if (!rest_.empty())
    rest_.remove_prefix(rest_[0] == '\n' ? 1 : rest_.starts_with("\r\r\n") ? 3 : rest_.starts_with("\r\n") ? 2 : 1);
  ++count_;
  return line;
}

bool Lines::is_wrapped(std::string_view line) const {
  while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
  if (line.empty() || line.back() != '\\' || trim(line).front() == '#') return false;
  std::string_view following = rest_.substr(0, 64);
  following = following.substr(0, following.find_first_of("\r\n"));
  const std::string_view word = take_word(following);
  return !word.starts_with('#') && !is_keyword_(word);
}

bool Lines::next(std::string_view& line) {
  if (rest_.empty()) return false;
  current_ = line = take_line();
  number_ = count_;
  if (!is_wrapped(line)) return true;
  joined_.clear();
  do {
    joined_.append(line.substr(0, line.rfind('\\'))).push_back(' ');
    line = take_line();
  } while (is_wrapped(line));
  current_ = line = joined_.append(line);
  return true;
}

std::string with_plain_spaces(std::string_view line) {
  constexpr std::array kSpaces{"\xEF\xBB\xBF"sv, "\xC2\xA0"sv, "\xE3\x80\x80"sv, "\xE2\x80\xAF"sv, "\xA0"sv};
  constexpr std::string_view kMinus = "\xE2\x88\x92";
  std::string plain;
  while (!line.empty()) {
    const auto* space =
        std::find_if(kSpaces.begin(), kSpaces.end(), [&](auto bytes) { return line.starts_with(bytes); });
    // Alone, A0 is a legacy no-break space; after another high byte, it is part of a character.
    const bool continues = !plain.empty() && static_cast<unsigned char>(plain.back()) >= 0x80;
    const bool is_space = space != kSpaces.end() && !(space->size() == 1 && continues);
    const bool is_minus = line.starts_with(kMinus);
    plain += is_space || static_cast<unsigned char>(line[0]) < ' ' ? ' ' : is_minus ? '-' : line[0];
    line.remove_prefix(is_space ? space->size() : is_minus ? kMinus.size() : 1);
  }
  return plain;
}

std::string_view without_comment(std::string_view text) {
  for (size_t at = text.find('#'); at != std::string_view::npos; at = text.find('#', at + 1)) {
    if (at == 0 || is_blank(text[at - 1])) return trim(text.substr(0, at));
  }
  return trim(text);
}

}  // namespace durer
