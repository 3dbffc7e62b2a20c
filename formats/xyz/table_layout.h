// Works out where a table of points starts, and what its columns hold.
#pragma once

#include <array>
#include <optional>

#include "formats/xyz/table_dialect.h"

namespace durer {

struct PointColumns {
  using Triple = std::array<size_t, 3>;
  Triple position{0, 1, 2};
  std::optional<Triple> colour;
  std::optional<Triple> normal;
  std::optional<size_t> intensity;
  std::optional<size_t> classification;
  /// True if x and y are longitude and latitude.
  bool is_geographic = false;
  /// The other numeric columns that the header names.
  std::vector<std::pair<size_t, std::string>> scalars;
};

struct TableLayout {
  TableDialect dialect;
  PointColumns columns;
  /// The index of the first line of data, and the rows that the sample has from there on.
  size_t first_line = 0;
  std::vector<TableRow> rows;
  /// True if a header names the axes.
  bool has_header = false;
  /// True if there is no header, and the first column was taken for the points' numbers.
  bool skips_index = false;
};

bool is_table_comment(std::string_view line);

/// Analyses a table's first lines. Returns nothing if none has three numbers.
std::optional<TableLayout> find_table_layout(std::span<const std::string> lines);

}  // namespace durer
