#include "formats/ifc/step_file.h"

#include <algorithm>
#include <charconv>
#include <span>

#include "formats/files/names.h"
#include "formats/text/numbers.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using Kind = StepValue::Kind;
constexpr size_t kNone = std::string_view::npos;

/// Removes leading white space and comments.
void skip_gap(std::string_view& text) {
  while (!text.empty()) {
    if (static_cast<unsigned char>(text.front()) <= ' ') {
      text.remove_prefix(1);
    } else if (text.starts_with("/*")) {
      const size_t end = text.find("*/", 2);
      text.remove_prefix(end == kNone ? text.size() : end + 2);
    } else {
      return;
    }
  }
}

std::string_view take_token(std::string_view& text) {
  skip_gap(text);
  size_t end = 0;
  while (end < text.size() && static_cast<unsigned char>(text[end]) > ' ' && text[end] != ',' && text[end] != '(' &&
         text[end] != ')' && text[end] != '=' && text[end] != '/')
    ++end;
  const std::string_view token = text.substr(0, end);
  text.remove_prefix(end);
  skip_gap(text);
  return token;
}

/// Ids of up to 15 digits fit a double exactly.
uint64_t id_in(std::string_view token) {
  uint64_t id = 0;
  if (token.size() <= 16) std::from_chars(token.data() + 1, token.data() + token.size(), id);
  return id;
}

/// Returns false if the text is malformed.
bool parse_value(std::string_view& text, int depth, StepValue& value) {
  constexpr int kDeepestList = 16;
  skip_gap(text);
  if (text.empty() || depth > kDeepestList) return false;
  if (text.front() == '(') {
    value.kind = Kind::List;
    text.remove_prefix(1);
    for (skip_gap(text); !text.starts_with(')'); skip_gap(text)) {
      if (!parse_value(text, depth + 1, value.items.emplace_back())) return false;
      skip_gap(text);
      if (!text.starts_with(',') && !text.starts_with(')')) return false;
      if (text.front() == ',') text.remove_prefix(1);
    }
    text.remove_prefix(1);
    return true;
  }
  if (text.front() == '\'') {
    size_t end = text.find('\'', 1);
    while (end != kNone && text.substr(end + 1).starts_with('\'')) end = text.find('\'', end + 2);
    if (end == kNone) return false;
    value = {Kind::String, 0, text.substr(1, end - 1)};
    text.remove_prefix(end + 1);
    return true;
  }
  const std::string_view token = take_token(text);
  if (text.starts_with('(')) {
    StepValue wrapper;
    if (!parse_value(text, depth + 1, wrapper)) return false;
    if (!wrapper.items.empty()) value = std::move(wrapper.items.front());
    if (value.kind == Kind::Number || value.kind == Kind::List) value.text = token;
  } else if (token.starts_with('#')) {
    value = {Kind::Reference, static_cast<double>(id_in(token))};
  } else if (token.size() > 2 && token.front() == '.' && token.back() == '.') {
    value = {Kind::Enumeration, 0, token.substr(1, token.size() - 2)};
  } else if (const double number = token.size() == 1 && !is_digit(token[0]) ? std::nan("") : number_in(token);
             std::abs(number) < 1e30) {
    value = {Kind::Number, number};
  }
  return true;
}

char32_t hexadecimal(std::string_view digits) {
  uint32_t value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value, 16);
  return value < 0xD800 || (value > 0xDFFF && value <= 0x10FFFF) ? value : 0xFFFD;
}

}  // namespace

const StepValue& StepValue::operator[](size_t index) const {
  static const StepValue kNull;
  return index < items.size() ? items[index] : kNull;
}

std::string StepValue::decoded() const {
  const std::string source = kind == Kind::String ? likeliest_reading(text) : "";
  std::string result;
  for (std::string_view rest = source; !rest.empty();) {
    size_t used = 1;
    if (rest.starts_with("\\X2\\") || rest.starts_with("\\X4\\")) {
      const size_t digits = rest[2] == '2' ? 4 : 8;
      for (used = 4; used + digits <= rest.size() && rest[used] != '\\'; used += digits)
        append_utf8(result, hexadecimal(rest.substr(used, digits)));
      used += 4;
    } else if (rest.starts_with("\\X\\")) {
      append_utf8(result, hexadecimal(rest.substr(3, 2)));
      used = 5;
    } else if (rest.starts_with("\\S\\") && rest.size() > 3) {
      append_utf8(result, static_cast<unsigned char>(rest[3]) | 0x80U);
      used = 4;
    } else {
      result += rest.front();
      used = rest.starts_with("''") || rest.starts_with("\\\\") ? 2 : 1;
    }
    rest.remove_prefix(std::min(used, rest.size()));
  }
  return printable(result);
}

StepFile::StepFile(std::string text, std::string file, Progress& progress)
    : text_(std::move(text)), file_(std::move(file)), progress_(progress) {
  constexpr size_t kStatementsPerReport = 1 << 16;
  for (size_t at = 0, begin = 0, statements = 0; at < text_.size(); ++at) {
    if (text_[at] == '\'') {
      at = std::min(text_.find('\'', at + 1), text_.size());
    } else if (text_[at] == '/' && text_[at + 1] == '*') {
      at = std::min(text_.find("*/", at + 2), text_.size()) + 1;
    } else if (text_[at] == ';') {
      add_statement(begin, at);
      begin = at + 1;
      if (++statements % kStatementsPerReport == 0)
        progress.report(static_cast<double>(at) / static_cast<double>(text_.size()));
    }
  }
}

void StepFile::add_statement(size_t begin, size_t end) {
  std::string_view rest = std::string_view(text_).substr(begin, end - begin);
  const std::string_view first = take_token(rest);
  if (first == "END-ISO-10303-21") is_cut_short = false;
  if (!first.starts_with('#') || !rest.starts_with('=') || id_in(first) == 0) return;
  rest.remove_prefix(1);
  const std::string_view type = take_token(rest);
  for (char& letter : std::span(text_.data() + (type.data() - text_.data()), type.size()))
    letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
  if (!type.empty() && by_id_.try_emplace(id_in(first), entries_.size()).second)
    entries_.push_back({id_in(first), type, rest});
}

std::string_view StepFile::type_of(const StepValue& reference) const {
  const auto found = by_id_.find(reference.id());
  return found != by_id_.end() ? entries_[found->second].type : "";
}

StepInstance StepFile::at(uint64_t id) const {
  const auto found = by_id_.find(id);
  if (found == by_id_.end()) return {};
  const Entry& entry = entries_[found->second];
  spend(entry.source.size());
  StepInstance instance{id, entry.type};
  std::string_view rest = entry.source;
  if (!parse_value(rest, 0, instance.arguments))
    throw FileError(file_, line_at(rest.data()), "the arguments of #" + std::to_string(id) + " are malformed");
  return instance;
}

uint64_t StepFile::line_at(const char* place) const {
  return 1 + static_cast<uint64_t>(std::count(text_.data(), place, '\n'));
}

uint64_t StepFile::line_of(uint64_t id) const {
  const auto found = by_id_.find(id);
  return found != by_id_.end() ? line_at(entries_[found->second].type.data()) : 0;
}

void StepFile::spend(uint64_t steps) const {
  // Ordinary models take fewer than 20 steps for each byte.
  constexpr uint64_t kStepsPerByte = 500;
  constexpr uint64_t kFreeSteps = 20'000'000;
  progress_.throw_if_cancelled();
  if ((spent_ += steps) > kFreeSteps + kStepsPerByte * text_.size())
    throw FileError(file_, "its shapes expand to more than " + std::to_string(kStepsPerByte) + " times its size");
}

void StepFile::check_depth(int depth) const {
  if (depth > kDeepest)
    throw FileError(
        file_, "a shape or a placement contains itself, or is nested more than " + std::to_string(kDeepest) + " deep");
}

}  // namespace durer
