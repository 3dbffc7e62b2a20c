// Small string helpers. None depends on the locale.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace durer {

constexpr bool is_blank(char c) { return c == ' ' || c == '\t'; }
constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr char to_lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

std::string to_lower(std::string_view text);
std::string_view trim(std::string_view text);

/// Removes the first blank-separated word from `text` and returns it. The result is empty if there is no word.
inline std::string_view take_word(std::string_view& text) {
  size_t begin = 0;
  while (begin < text.size() && is_blank(text[begin])) ++begin;
  size_t end = begin;
  while (end < text.size() && !is_blank(text[end])) ++end;
  const std::string_view word(text.data() + begin, end - begin);
  text.remove_prefix(end);
  return word;
}

std::vector<std::string_view> split(std::string_view text, char separator);
std::string join(const std::vector<std::string>& parts, std::string_view separator);

/// Parses the whole of `text` as a finite number.
std::optional<double> parse_number(std::string_view text);

/// Formats 1234567 as "1,234,567".
std::string with_thousands(std::uint64_t value);

/// Formats a remaining time, such as "about 40 s left" or "about 3 min left".
std::string time_left_text(double seconds);

/// These convert between paths and UTF-8 on every platform. A name that is not valid Unicode survives the round trip,
/// and neither function throws.
std::filesystem::path path_from_utf8(std::string_view text);
std::string utf8_of(const std::filesystem::path& path);

/// Removes the first code point from `text` and returns it. If it is not valid UTF-8, this removes one byte and returns
/// nothing.
std::optional<char32_t> take_code_point(std::string_view& text);
void append_utf8(std::string& text, char32_t code_point);
bool is_utf8(std::string_view text);

/// Makes text from a file safe to show: valid UTF-8, no control characters, and at most `longest` characters.
std::string printable(std::string_view text, size_t longest = 200);

}  // namespace durer
