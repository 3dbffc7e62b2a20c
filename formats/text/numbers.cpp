#include "formats/text/numbers.h"

#include <algorithm>
#include <array>
#include <limits>

#include "formats/text/text_reader.h"

namespace durer {
namespace {

/// Removes thousands separators if they are unambiguous, as in 1,234.5 and 1.234,5, or if a separator is repeated.
void drop_thousands_marks(std::string& number) {
  const size_t last = number.find_last_of(".,");
  if (last == std::string::npos || number.find_first_of(".,") == last) return;
  const char grouping = number[number.find_first_of(".,")];
  std::string kept;
  for (size_t i = 0; i < number.size(); ++i) {
    const bool before_three_digits = std::min(number.find_first_not_of("0123456789", i + 1), number.size()) == i + 4;
    if (number[i] != grouping || !before_three_digits) kept += number[i];
  }
  number = kept;
}

}  // namespace

std::string mended_number(std::string_view word) {
  constexpr size_t kLongestNumber = 400;
  if (word.size() > kLongestNumber) return {};
  if (word.ends_with(',') || word.ends_with(';') || word.ends_with('\\')) word.remove_suffix(1);
  if (word.ends_with('f') || word.ends_with('F')) word.remove_suffix(1);
  std::string number = to_lower(word);
  drop_thousands_marks(number);
  std::replace(number.begin(), number.end(), ',', '.');
  std::replace(number.begin(), number.end(), 'd', 'e');
  return plain_number_length(number) == number.size() ? number : std::string();
}

double number_in(std::string_view word) {
  // Up to 15 digits and a power of ten up to 22 are both exact, so one operation rounds rightly (Clinger, 1990).
  static constexpr std::array kPowers{1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
                                      1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
  if (!word.empty() && plain_number_length(word) == word.size()) {
    const size_t exponent_at = std::min(word.find_first_of("eE"), word.size());
    double digits = 0;
    int power = 0;
    for (const char c : word.substr(exponent_at)) power = is_digit(c) ? power * 10 + (c - '0') : power;
    if (word.find('-', exponent_at) != std::string_view::npos) power = -power;
    bool is_fraction = false;
    for (const char c : word.substr(0, exponent_at)) {
      is_fraction |= c == '.';
      if (!is_digit(c)) continue;
      digits = digits * 10 + (c - '0');
      power -= is_fraction ? 1 : 0;
    }
    if (digits < 1e15 && std::abs(power) < static_cast<int>(kPowers.size()))
      return (power < 0 ? digits / kPowers[-power] : digits * kPowers[power]) * (word.front() == '-' ? -1 : 1);
  }
  return parse_number(mended_number(word)).value_or(std::numeric_limits<double>::quiet_NaN());
}

NumberList mended_numbers(std::string_view text) {
  std::string plain(without_comment(with_plain_spaces(text)));
  std::replace(plain.begin(), plain.end(), ';', ' ');
  // In a list without blanks, the commas must be the separators.
  const auto commas = std::count(plain.begin(), plain.end(), ',');
  if (plain.find(' ') == std::string::npos && (commas > 1 || std::count(plain.begin(), plain.end(), '.') > 1)) {
    std::replace(plain.begin(), plain.end(), ',', ' ');
  }
  NumberList list;
  std::string_view rest = plain;
  for (std::string_view word = take_word(rest); !word.empty(); word = take_word(rest)) {
    if (word == "," || word == "\\") continue;
    // "1.#QNAN" is Microsoft's NaN; any other # starts a comment.
    const size_t comment = word.find(".#") == std::string_view::npos ? word.find('#') : std::string_view::npos;
    std::string number = mended_number(word.substr(0, comment));
    if (number.empty()) {
      list.stray = word;
      break;
    }
    list.numbers.push_back(std::move(number));
    if (comment != std::string_view::npos) break;
  }
  return list;
}

}  // namespace durer
