// How a text table separates its cells and writes its numbers. Quoting follows RFC 4180.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace durer {

/// A cell that is empty or holds text is NaN.
using TableRow = std::vector<double>;

size_t count_numbers(const TableRow& row);

struct TableDialect {
  /// A space stands for any run of blanks, and then there are no empty cells.
  char separator = ' ';
  /// The other one of point and comma groups the thousands.
  char decimal_mark = '.';

  /// Splits a line into cells, without their quotation marks and surrounding blanks.
  [[nodiscard]] std::vector<std::string_view> cells_of(std::string_view line) const;
  void read_row(std::string_view line, TableRow& row) const;
  [[nodiscard]] TableRow row_of(std::string_view line) const;
};

/// Lists a dialect for each separator, with the decimal mark that suits the lines. The least ambiguous comes first.
std::vector<TableDialect> candidate_dialects(std::span<const std::string> lines);

}  // namespace durer
