#include "formats/xyz/table_dialect.h"

#include <algorithm>
#include <cmath>

#include "formats/text/numbers.h"

namespace durer {
namespace {

constexpr size_t kNotFound = std::string_view::npos;

/// Removes a quoted cell from the start of `line`, and returns its content. A doubled quotation mark does not end it.
std::string_view take_quoted(std::string_view& line) {
  size_t end = line.find('"', 1);
  while (end != kNotFound && line.substr(end + 1).starts_with('"')) end = line.find('"', end + 2);
  const std::string_view content = line.substr(1, end == kNotFound ? kNotFound : end - 1);
  line.remove_prefix(end == kNotFound ? line.size() : end + 1);
  return content;
}

/// Calls visit(cell, is_quoted) for each cell.
template <class Visit>
void for_each_cell(std::string_view line, char separator, const Visit& visit) {
  for (;;) {
    while (!line.empty() && is_blank(line.front()) && (separator != '\t' || line.front() != '\t'))
      line.remove_prefix(1);
    if (line.empty()) return;
    const bool is_quoted = line.front() == '"';
    const std::string_view quoted = is_quoted ? take_quoted(line) : "";
    const size_t end = separator == ' ' ? line.find_first_of(" \t") : line.find(separator);
    const std::string_view cell = trim(is_quoted ? quoted : line.substr(0, end));
    if (separator != ' ' || is_quoted || (cell != "," && cell != ";")) visit(cell, is_quoted);
    if (end == kNotFound) return;
    line.remove_prefix(end + 1);
  }
}

/// Removes the marks between groups of three digits. Returns the cell unchanged if its groups have other lengths.
std::string ungrouped(std::string_view cell, char group_mark, bool allows_spaces) {
  const std::array<std::string_view, 6> marks{
      std::string_view(&group_mark, 1), "'", "\xE2\x80\x99", "\xC2\xA0", "\xE2\x80\xAF", allows_spaces ? " " : "'"};
  const size_t sign = cell.starts_with('-') || cell.starts_with('+') ? 1 : 0;
  size_t at = sign;
  while (at < cell.size() && is_digit(cell[at])) ++at;
  if (at == sign || at > sign + 3 || cell[sign] == '0') return std::string(cell);
  std::string digits(cell.substr(0, at));
  for (;;) {
    const std::string_view rest = cell.substr(at);
    const auto* const mark =
        std::find_if(marks.data(), marks.data() + marks.size(), [&](auto own) { return rest.starts_with(own); });
    if (mark == marks.data() + marks.size()) return digits.append(rest);
    const std::string_view group =
        rest.substr(mark->size(), rest.find_first_not_of("0123456789", mark->size()) - mark->size());
    if (group.size() != 3) return std::string(cell);
    digits += group;
    at += mark->size() + group.size();
  }
}

/// Returns a vote for the decimal mark, which is positive for a comma. A cell such as 1,234 is only weak evidence.
int vote_of(std::string_view cell) {
  constexpr int kCertain = 1000;
  const size_t last = cell.find_last_of(".,");
  if (last == kNotFound || last + 1 == cell.size() || cell.find_first_not_of("0123456789+-.,' eE") != kNotFound)
    return 0;
  const int side = cell[last] == ',' ? 1 : -1;
  if (cell.find(cell[last]) != last) return -side * kCertain;
  const bool could_be_grouped =
      cell.find_first_of(".,") == last && cell.size() - last == 4 && ungrouped(cell, cell[last], false) != cell;
  return could_be_grouped ? side : side * kCertain;
}

}  // namespace

size_t count_numbers(const TableRow& row) {
  return static_cast<size_t>(std::count_if(row.begin(), row.end(), [](double value) { return !std::isnan(value); }));
}

std::vector<std::string_view> TableDialect::cells_of(std::string_view line) const {
  std::vector<std::string_view> cells;
  for_each_cell(line, separator, [&](std::string_view cell, bool /*is_quoted*/) { cells.push_back(cell); });
  return cells;
}

void TableDialect::read_row(std::string_view line, TableRow& row) const {
  row.clear();
  for_each_cell(line, separator, [&](std::string_view cell, bool is_quoted) {
    if (cell.empty()) return row.push_back(std::nan(""));
    if (decimal_mark == '.' && plain_number_length(cell) == cell.size()) return row.push_back(number_in(cell));
    row.push_back(number_in(ungrouped(cell, decimal_mark == '.' ? ',' : '.', separator != ',' || is_quoted)));
  });
}

TableRow TableDialect::row_of(std::string_view line) const {
  TableRow row;
  read_row(line, row);
  return row;
}

std::vector<TableDialect> candidate_dialects(std::span<const std::string> lines) {
  std::vector<TableDialect> dialects;
  for (const char separator : {';', '\t', '|', ',', ' '}) {
    // Each column has one vote, so that a column of dates or of version numbers cannot outweigh the coordinates.
    std::vector<int64_t> columns;
    for (const std::string& line : lines) {
      const std::vector<std::string_view> cells = TableDialect{separator}.cells_of(line);
      columns.resize(std::max(columns.size(), cells.size()));
      for (size_t i = 0; i < cells.size(); ++i) {
        const int vote = vote_of(cells[i]);
        // A cell counts only if it is a number with the mark that it votes for.
        if (vote != 0 && !std::isnan(number_in(ungrouped(cells[i], vote > 0 ? '.' : ',', true)))) columns[i] += vote;
      }
    }
    int64_t total = 0;
    const auto weak = static_cast<int64_t>(lines.size());
    for (const int64_t votes : columns)
      total += (votes > 0 ? 1 : votes < 0 ? -1 : 0) * (std::abs(votes) > weak ? 100 : 1);
    dialects.push_back({separator, total > 0 ? ',' : '.'});
  }
  return dialects;
}

}  // namespace durer
