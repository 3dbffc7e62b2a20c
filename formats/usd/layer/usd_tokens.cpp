#include "formats/usd/layer/usd_tokens.h"

#include <algorithm>
#include <cmath>
#include "formats/files/warnings.h"
#include "formats/text/numbers.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

bool is_usd_word_character(char c) {
  return is_digit(c) || (to_lower(c) >= 'a' && to_lower(c) <= 'z') || c == '_' || c == ':' || c == '.' ||
         static_cast<unsigned char>(c) >= 0x80;
}

std::string without_escapes(std::string_view text) {
  std::string plain;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\\' || i + 1 == text.size()) {
      plain += text[i];
      continue;
    }
    const size_t control = std::string_view("abtnvfr").find(text[++i]);
    const auto digit = [&](size_t at) {
      return at < text.size() ? std::string_view("0123456789abcdef").find(to_lower(text[at])) : SIZE_MAX;
    };
    if (text[i] == 'x' && digit(i + 1) < 16 && digit(i + 2) < 16) {
      plain += static_cast<char>(16 * digit(i + 1) + digit(i + 2));
      i += 2;
    } else {
      plain += control == std::string_view::npos ? text[i] : static_cast<char>('\a' + control);
    }
  }
  return plain;
}

}  // namespace

void UsdTokens::skip_blanks_and_comments() {
  while (!rest_.empty()) {
    if (static_cast<unsigned char>(rest_.front()) <= ' ') {
      rest_.remove_prefix(1);
    } else if (rest_.front() == '#' || rest_.starts_with("//")) {
      rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
    } else if (rest_.starts_with("/*")) {
      read_delimited(Kind::End, "/*", "*/");
    } else {
      return;
    }
  }
}

void UsdTokens::read_delimited(Kind kind, std::string_view opening, std::string_view closing) {
  const bool has_escapes = kind == Kind::String || closing == "@@@";
  const bool is_one_line = closing.size() == 1;
  token_ = rest_.substr(0, 0);
  size_t end = opening.size();
  for (; rest_.compare(std::min(end, rest_.size()), closing.size(), closing) != 0; ++end) {
    if (end >= rest_.size() || (is_one_line && rest_[end] == '\n')) refuse(in_quotes(opening) + " is not closed");
    if (has_escapes && rest_[end] == '\\') ++end;
  }
  kind_ = kind;
  token_ = rest_.substr(opening.size(), end - opening.size());
  rest_.remove_prefix(end + closing.size());
}

void UsdTokens::advance() {
  skip_blanks_and_comments();
  const char first = rest_.empty() ? '\0' : rest_.front();
  if (first == '"' || first == '\'' || first == '@') {
    const std::string_view quote = rest_.substr(0, rest_.starts_with(std::string(3, first)) ? 3 : 1);
    return read_delimited(first == '@' ? Kind::Asset : Kind::String, quote, quote);
  }
  if (first == '<') return read_delimited(Kind::Path, "<", ">");

  size_t length = is_digit(first) || first == '-' || first == '+' || first == '.' ? plain_number_length(rest_) : 0;
  kind_ = rest_.empty() ? Kind::End : length > 0 ? Kind::Number : Kind::Symbol;
  if (kind_ == Kind::Symbol) length = 1;
  if (kind_ == Kind::Symbol && first != ':' && (first == '-' || is_usd_word_character(first))) {
    while (length < rest_.size() && is_usd_word_character(rest_[length])) ++length;
    kind_ = Kind::Word;
  }
  token_ = rest_.substr(0, length);
  rest_.remove_prefix(length);
}

bool UsdTokens::accept(std::string_view text) {
  if (!is(text)) return false;
  advance();
  return true;
}

void UsdTokens::expect(std::string_view text) {
  if (!accept(text)) refuse_token(in_quotes(text));
}

std::string UsdTokens::take(Kind kind, const char* what) {
  if (kind_ != kind) refuse_token(what);
  std::string text = kind == Kind::String ? without_escapes(token_) : std::string(token_);
  advance();
  return text;
}

double UsdTokens::take_number() {
  if (kind_ != Kind::Number) refuse_token("a number");
  const double value = parse_number(token_).value_or(NAN);
  advance();
  return value;
}

void UsdTokens::refuse(const std::string& cause) const {
  throw FileError(file_, 1 + static_cast<uint64_t>(std::count(all_.data(), token_.data(), '\n')), cause);
}

void UsdTokens::refuse_token(const std::string& expected) const {
  refuse(expected + " is expected, but " + (kind_ == Kind::End ? "the file ends" : "there is " + in_quotes(token_)));
}

}  // namespace durer
