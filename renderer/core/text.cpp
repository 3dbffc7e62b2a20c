#include "renderer/core/text.h"

#include <algorithm>
#include <cmath>
#include <locale>
#include <sstream>

namespace durer {
namespace {

constexpr char32_t kReplacement = 0xFFFD;

}  // namespace

std::string to_lower(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = to_lower(c);
  return lower;
}

std::string_view trim(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::string join(const std::vector<std::string>& parts, std::string_view separator) {
  std::string whole;
  for (size_t i = 0; i < parts.size(); ++i) whole.append(i == 0 ? "" : separator).append(parts[i]);
  return whole;
}

std::optional<double> parse_number(std::string_view text) {
  // This uses a stream, because strtod depends on the locale and some standard libraries have no from_chars for floats.
  thread_local std::istringstream stream = [] {
    std::istringstream fresh;
    fresh.imbue(std::locale::classic());
    return fresh;
  }();
  stream.clear();
  stream.str(std::string(text));
  double value = 0;
  if (!(stream >> value) || !stream.eof() || !std::isfinite(value)) return std::nullopt;
  return value;
}

std::string with_thousands(std::uint64_t value) {
  std::string digits = std::to_string(value);
  for (size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, 1, ',');
  return digits;
}

std::string time_left_text(double seconds) {
  const bool in_minutes = seconds > 100;
  return "about " + std::to_string(std::llround(std::max(in_minutes ? seconds / 60 : seconds, 1.0))) +
         (in_minutes ? " min left" : " s left");
}

#ifdef _WIN32
// The standard library's conversions throw on an unpaired surrogate, which a file name may contain. These use WTF-8,
// which encodes one like any other code point.
std::filesystem::path path_from_utf8(std::string_view text) {
  std::wstring units;
  while (!text.empty()) {
    const auto byte = [&](size_t i) { return i < text.size() ? static_cast<unsigned char>(text[i]) : 0U; };
    if (byte(0) == 0xED && (byte(1) & 0xE0) == 0xA0 && (byte(2) & 0xC0) == 0x80) {
      units += static_cast<wchar_t>(0xD000 | (byte(1) & 0x3F) << 6 | (byte(2) & 0x3F));
      text.remove_prefix(3);
    } else if (const char32_t code = take_code_point(text).value_or(kReplacement); code < 0x10000) {
      units += static_cast<wchar_t>(code);
    } else {
      units += {static_cast<wchar_t>(0xD800 | (code - 0x10000) >> 10), static_cast<wchar_t>(0xDC00 | (code & 0x3FF))};
    }
  }
  return units;
}

std::string utf8_of(const std::filesystem::path& path) {
  const std::wstring& units = path.native();
  std::string text;
  for (size_t i = 0; i < units.size(); ++i) {
    char32_t code = units[i];
    if ((code & 0xFC00) == 0xD800 && (units[i + 1] & 0xFC00) == 0xDC00)
      code = 0x10000 + ((code & 0x3FF) << 10 | (units[++i] & 0x3FFU));
    append_utf8(text, code);
  }
  return text;
}
#else
std::filesystem::path path_from_utf8(std::string_view text) { return text; }

std::string utf8_of(const std::filesystem::path& path) { return path.native(); }
#endif

std::optional<char32_t> take_code_point(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  text.remove_prefix(1);
  if (lead < 0x80) return lead;
  const size_t trailing = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  if (lead < 0xC2 || lead > 0xF4 || text.size() < trailing) return std::nullopt;
  char32_t code = lead & (0x3FU >> trailing);
  for (size_t i = 0; i < trailing; ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if ((byte & 0xC0) != 0x80) return std::nullopt;
    code = code << 6 | (byte & 0x3FU);
  }
  const char32_t min_value = trailing == 3 ? 0x10000 : trailing == 2 ? 0x800 : 0x80;
  if (code < min_value || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return std::nullopt;
  text.remove_prefix(trailing);
  return code;
}

void append_utf8(std::string& text, char32_t code_point) {
  if (code_point < 0x80) {
    text += static_cast<char>(code_point);
    return;
  }
  const int trailing = code_point >= 0x10000 ? 3 : code_point >= 0x800 ? 2 : 1;
  text += static_cast<char>(0xFF80U >> trailing | code_point >> (6 * trailing));
  for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80 | (code_point >> (6 * i) & 0x3F));
}

bool is_utf8(std::string_view text) {
  while (!text.empty()) {
    if (!take_code_point(text)) return false;
  }
  return true;
}

std::string printable(std::string_view text, size_t longest) {
  std::string shown;
  for (size_t count = 0; !text.empty() && count < longest; ++count) {
    const char32_t code = take_code_point(text).value_or(kReplacement);
    const bool is_control = code < 0x20 || (code >= 0x7F && code < 0xA0);
    append_utf8(shown, code == '\t' ? ' ' : is_control ? kReplacement : code);
  }
  return text.empty() ? shown : shown + "...";
}

}  // namespace durer
