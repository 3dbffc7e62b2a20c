#include "formats/files/data_uri.h"

#include <array>
#include <cstdint>

#include "renderer/core/text.h"

namespace durer {
namespace {

/// Decodes base64. It also accepts the URL-safe alphabet, and white space anywhere.
std::optional<std::string> base64_decoded(std::string_view text) {
  static constexpr int8_t kSkipped = -1;
  static constexpr int8_t kWrong = -2;
  static constexpr auto kValues = [] {
    constexpr std::string_view kDigits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    std::array<int8_t, 256> values{};
    values.fill(kWrong);
    for (size_t i = 0; i < kDigits.size(); ++i) values[static_cast<uint8_t>(kDigits[i])] = static_cast<int8_t>(i);
    for (const char c : std::string_view("= \t\r\n")) values[static_cast<uint8_t>(c)] = kSkipped;
    values['-'] = values['+'];
    values['_'] = values['/'];
    return values;
  }();
  std::string bytes;
  bytes.reserve(text.size() / 4 * 3 + 2);
  uint32_t bits = 0;
  int held = 0;
  for (const char c : text) {
    const int8_t value = kValues[static_cast<uint8_t>(c)];
    if (value == kWrong) return std::nullopt;
    if (value == kSkipped) continue;
    bits = bits << 6 | static_cast<uint32_t>(value);
    if ((held += 6) >= 8) bytes.push_back(static_cast<char>(bits >> (held -= 8)));
  }
  return bytes;
}

}  // namespace

std::string percent_decoded(std::string_view text) {
  constexpr std::string_view kHex = "0123456789abcdef";
  std::string decoded;
  for (size_t i = 0; i < text.size(); ++i) {
    const size_t high =
        text[i] == '%' && i + 2 < text.size() ? kHex.find(to_lower(text[i + 1])) : std::string_view::npos;
    const size_t low = high < kHex.size() ? kHex.find(to_lower(text[i + 2])) : std::string_view::npos;
    decoded += low < kHex.size() ? static_cast<char>(high * 16 + low) : text[i];
    i += low < kHex.size() ? 2 : 0;
  }
  return decoded;
}

bool is_data_uri(std::string_view uri) { return to_lower(uri.substr(0, 5)) == "data:"; }

std::optional<std::string> data_of_uri(std::string_view uri) {
  const size_t comma = uri.find(',');
  if (comma == std::string_view::npos) return std::nullopt;
  const std::string_view data = uri.substr(comma + 1);
  if (!to_lower(uri.substr(0, comma)).ends_with(";base64")) return percent_decoded(data);
  return data.find('%') == std::string_view::npos ? base64_decoded(data) : base64_decoded(percent_decoded(data));
}

}  // namespace durer
