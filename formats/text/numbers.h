// Normalises numbers, as exporters and locales write them, to the one form that tinyobjloader reads correctly. It
// silently reads any other form as 0 or as its leading digits.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "renderer/core/text.h"

namespace durer {

/// Returns the length of the number at the start of `text` in the form [+-]digits[.digits][e[+-]digits], or 0 if there
/// is none.
inline size_t plain_number_length(std::string_view text) {
  size_t at = 0;
  const auto skip_sign = [&] { at += at < text.size() && (text[at] == '-' || text[at] == '+') ? 1 : 0; };
  const auto skip_digits = [&] {
    const size_t from = at;
    while (at < text.size() && is_digit(text[at])) ++at;
    return at - from;
  };
  skip_sign();
  size_t digits = skip_digits();
  if (at < text.size() && text[at] == '.') {
    ++at;
    digits += skip_digits();
  }
  if (digits == 0) return 0;
  if (at == text.size() || to_lower(text[at]) != 'e') return at;
  ++at;
  skip_sign();
  const size_t exponent_digits = skip_digits();
  return exponent_digits >= 1 && exponent_digits <= 4 ? at : 0;
}

/// Repairs a decimal comma, a trailing separator, a Fortran exponent or a C suffix. The result is empty if the word is
/// not a number.
std::string mended_number(std::string_view word);

/// Returns the value of such a word, or NaN if it is not a finite number.
double number_in(std::string_view word);

/// The leading numbers of a list.
struct NumberList {
  std::vector<std::string> numbers;
  /// The first word that is not a number, if any. A comment does not count.
  std::string stray;
};

NumberList mended_numbers(std::string_view text);

}  // namespace durer
