#include "helpers/cad/comments.h"

#include <algorithm>
#include <charconv>
#include <map>
#include <vector>

namespace durer::helper {
namespace {

constexpr size_t kNone = std::string::npos;
constexpr size_t kLineWidth = 80;
constexpr size_t kSectionColumn = 72;
constexpr size_t kParameterWidth = 64;
constexpr size_t kFieldWidth = 8;

size_t number_at(std::string_view line, size_t column, size_t width) {
  std::string_view field = line.substr(column, width);
  field.remove_prefix(std::min(field.find_first_not_of(' '), field.size()));
  size_t number = 0;
  std::from_chars(field.data(), field.data() + field.size(), number);
  return number;
}

void set_number(std::string& line, size_t column, size_t width, size_t number) {
  const std::string digits = std::to_string(number).substr(0, width);
  line.replace(column, width, std::string(width - digits.size(), ' ') + digits);
}

/// The global section starts with the two delimiters, each as "1Hx" or left out for its default.
std::pair<char, char> delimiters_of(std::string_view global) {
  const bool has_own = global.starts_with("1H");
  const char parameter = has_own ? global[2] : ',';
  global.remove_prefix(has_own ? 4 : 1);
  return {parameter, global.starts_with("1H") ? global[2] : ';'};
}

/// Returns the position of the record delimiter, which does not count inside a string such as "3Ha;b".
size_t end_of_record(std::string_view data, std::pair<char, char> delimiters) {
  for (size_t at = 0; (at = data.find_first_not_of(' ', at)) != kNone; ++at) {
    size_t length = 0;
    const auto digits =
        static_cast<size_t>(std::from_chars(data.data() + at, data.data() + data.size(), length).ptr - data.data());
    if (digits > at && data.substr(digits).starts_with('H')) at = digits + 1 + std::min(length, data.size());
    at = data.find_first_of(std::string{delimiters.first, delimiters.second}, at);
    if (at == kNone || data[at] == delimiters.second) return at;
  }
  return kNone;
}

}  // namespace

std::string without_step_comments(std::string text) {
  for (size_t at = 0; (at = text.find_first_of("'/", at)) != kNone; ++at) {
    if (text[at] == '\'') {
      at = std::min(text.find('\'', at + 1), text.size());
    } else if (text[at + 1] == '*') {
      const size_t end = std::min(text.find("*/", at + 2), text.size() - 2) + 2;
      for (; at < end; ++at) text[at] = text[at] == '\n' ? '\n' : ' ';
      --at;
    }
  }
  return text;
}

std::string without_iges_comments(std::string text) {
  std::map<char, std::vector<std::string>> sections;
  for (size_t at = 0; (at = text.find_first_not_of("\r\n\x1A", at)) != kNone;) {
    const std::string line = text.substr(at, kLineWidth);
    if (line.size() < kLineWidth || line.find_first_of("\r\n") != kNone ||
        std::string_view("SGDPT").find(line[kSectionColumn]) == kNone)
      return text;
    sections[line[kSectionColumn]].push_back(line);
    at += kLineWidth;
  }
  if (sections['G'].empty() || sections['T'].empty()) return text;
  const std::pair<char, char> delimiters = delimiters_of(sections['G'].front());
  const std::vector<std::string> parameters = std::move(sections['P']);
  std::vector<std::string>& kept = sections['P'] = {};
  std::vector<std::string>& directory = sections['D'];
  // Each parameter line names the first of its entity's two directory lines.
  const auto entry_of = [&](size_t line) { return number_at(parameters[line], kParameterWidth, kFieldWidth); };
  for (size_t first = 0, end = 0; first < parameters.size(); first = end) {
    const size_t entry = entry_of(first);
    if (entry < 1 || entry >= directory.size()) return text;
    std::string data;
    for (; end < parameters.size() && entry_of(end) == entry; ++end) data += parameters[end].substr(0, kParameterWidth);
    data.resize(std::min(end_of_record(data, delimiters), data.size() - 1) + 1);
    const size_t lines = (data.size() + kParameterWidth - 1) / kParameterWidth;
    data.resize(lines * kParameterWidth, ' ');
    set_number(directory[entry - 1], kFieldWidth, kFieldWidth, kept.size() + 1);
    set_number(directory[entry], 3 * kFieldWidth, kFieldWidth, lines);
    for (size_t i = 0; i < lines; ++i) {
      kept.push_back(data.substr(i * kParameterWidth, kParameterWidth) + parameters[first].substr(kParameterWidth));
      set_number(kept.back(), kSectionColumn + 1, kFieldWidth - 1, kept.size());
    }
  }
  set_number(sections['T'].front(), 3 * kFieldWidth + 1, kFieldWidth - 1, kept.size());
  text.clear();
  for (const char section : std::string_view("SGDPT")) {
    for (const std::string& line : sections[section]) text.append(line).append("\n");
  }
  return text;
}

}  // namespace durer::helper
