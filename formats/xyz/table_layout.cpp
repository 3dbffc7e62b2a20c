#include "formats/xyz/table_layout.h"

#include <algorithm>
#include <tuple>

#include "renderer/core/math.h"
#include "renderer/core/text.h"
#include "renderer/mesh/mesh.h"

namespace durer {
namespace {

using Triple = PointColumns::Triple;

/// Reduces a column's title to its letters and digits, so that "Position X (m)" and "Points:0" both become "x".
std::string plain_name(std::string_view title) {
  std::string name;
  for (const char c : to_lower(title.substr(0, title.find_first_of("([")))) {
    if (is_digit(c) || (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) > 127) name += c;
  }
  for (const std::string_view word :
       {"coordinates", "coordinate", "coords", "coord", "position", "pos", "points", "point", "location", "vertex"}) {
    const std::string rest = name.starts_with(word) ? name.substr(word.size())
                             : name.ends_with(word) ? name.substr(0, name.size() - word.size())
                                                    : "";
    if (const size_t axis = rest.size() == 1 ? std::string_view("xyz012").find(rest) : std::string::npos; axis < 6)
      return {"xyz"[axis % 3]};
  }
  for (const std::string_view unit : {"mm", "cm", "ft", "m"}) {
    std::string rest = name.ends_with(unit) ? name.substr(0, name.size() - unit.size()) : "";
    for (const char* axis : {"x", "y", "z", "easting", "northing", "elevation", "height"}) {
      if (rest == axis) return rest;
    }
  }
  return name;
}

class Header {
 public:
  Header(std::string_view line, const TableDialect& dialect) {
    line.remove_prefix(std::min(line.find_first_not_of("/#% "), line.size()));
    for (const std::string_view cell : dialect.cells_of(line)) {
      // Between blanks, a unit in brackets belongs to the title before it.
      if (dialect.separator == ' ' && cell.find_first_of("([") == 0) continue;
      names_.push_back(plain_name(cell));
      titles_.push_back(printable(trim(cell)));
    }
  }

  [[nodiscard]] size_t width() const { return names_.size(); }
  /// Adds an unnamed first column, as R writes for its row names.
  void shift() {
    names_.insert(names_.begin(), "");
    titles_.insert(titles_.begin(), "");
  }

  /// Adds the columns that have a title, a number in `row` and no other use.
  void find_scalars(const TableRow& row, PointColumns& columns) const {
    std::vector<std::optional<size_t>> used{columns.intensity, columns.classification};
    for (const std::optional<Triple>& own : {std::optional(columns.position), columns.colour, columns.normal}) {
      if (own) used.insert(used.end(), own->begin(), own->end());
    }
    for (size_t i = 0; i < std::min(row.size(), titles_.size()) && columns.scalars.size() < kMaxScalarFields; ++i) {
      if (!titles_[i].empty() && !std::isnan(row[i]) && std::count(used.begin(), used.end(), i) == 0)
        columns.scalars.emplace_back(i, titles_[i]);
    }
  }

  [[nodiscard]] std::optional<PointColumns> columns() const {
    constexpr const char* kHeights = "z elevation elev height altitude alt level rl h hoehe h\xC3\xB6he";
    std::optional<Triple> position = triple("x easting east e rechtswert", "y northing north n hochwert", kHeights);
    const bool is_geographic = !position;
    if (is_geographic) position = triple("longitude lon long lng", "latitude lat", kHeights);
    if (!position) return std::nullopt;
    return PointColumns{*position,
                        triple("red r rf rgb0 colors0 colorr diffusered", "green g gf rgb1 colors1 colorg diffusegreen",
                               "blue b bf rgb2 colors2 colorb diffuseblue"),
                        triple("nx normalx normals0", "ny normaly normals1", "nz normalz normals2"),
                        column("intensity i scalarintensity reflectance"),
                        column("classification class scalarclassification"),
                        is_geographic};
  }

 private:
  /// `wanted` lists names between spaces, with the best first.
  [[nodiscard]] std::optional<size_t> column(std::string_view wanted) const {
    for (const std::string_view name : split(wanted, ' ')) {
      const auto found = std::find(names_.begin(), names_.end(), name);
      if (found != names_.end()) return static_cast<size_t>(found - names_.begin());
    }
    return std::nullopt;
  }
  [[nodiscard]] std::optional<Triple> triple(const char* a, const char* b, const char* c) const {
    const std::optional<size_t> first = column(a);
    const std::optional<size_t> second = column(b);
    const std::optional<size_t> third = column(c);
    return first && second && third ? std::optional(Triple{*first, *second, *third}) : std::nullopt;
  }

  std::vector<std::string> names_;
  std::vector<std::string> titles_;
};

/// Lists the columns in which most rows have a number.
std::vector<size_t> numeric_columns(const std::vector<TableRow>& rows) {
  std::vector<size_t> columns;
  for (size_t column = 0; column < rows.front().size(); ++column) {
    const auto has_number = [&](const TableRow& row) { return column >= row.size() || !std::isnan(row[column]); };
    if (2 * std::count_if(rows.begin(), rows.end(), has_number) >= std::ssize(rows)) columns.push_back(column);
  }
  return columns;
}

/// Returns true if the column holds rising whole numbers, most of which follow one another.
bool is_index(const std::vector<TableRow>& rows, size_t column) {
  constexpr size_t kMinRows = 4;
  size_t steps_of_one = 0;
  for (size_t i = 1; i < rows.size(); ++i) {
    if (column >= std::min(rows[i].size(), rows[i - 1].size())) return false;
    const double value = rows[i][column];
    if (value != std::floor(value) || !(value > rows[i - 1][column])) return false;
    steps_of_one += value == rows[i - 1][column] + 1 ? 1 : 0;
  }
  return rows.size() >= kMinRows && 2 * steps_of_one >= rows.size();
}

/// `used` has at least three columns, and starts with the position.
PointColumns columns_by_values(const std::vector<TableRow>& rows, std::span<const size_t> used,
                               bool has_intensity_first) {
  const auto triple = [&](size_t at) { return Triple{used[at], used[at + 1], used[at + 2]}; };
  const auto holds = [&](size_t at, const auto& test) {
    return at + 3 <= used.size() && std::all_of(rows.begin(), rows.end(), [&](const TableRow& row) {
             if (row.size() <= used[at + 2]) return true;
             const dvec3 value(row[used[at]], row[used[at + 1]], row[used[at + 2]]);
             return glm::any(glm::isnan(value)) || test(value);
           });
  };
  const auto is_unit = [](const dvec3& v) { return std::abs(glm::length(v) - 1) < 0.02 || v == dvec3(0); };
  const auto is_fractions = [](const dvec3& v) { return v == glm::clamp(v, 0.0, 1.0); };
  const auto is_colour = [&](const dvec3& v) {
    return is_fractions(v) || (v == glm::floor(v) && v == glm::clamp(v, 0.0, 65535.0));
  };
  const bool ends_in_alpha =
      std::all_of(rows.begin(), rows.end(), [](const TableRow& row) { return row.back() == 255; });
  PointColumns columns{triple(0)};
  for (size_t at = 3; at < used.size();) {
    // One column too many for whole triples is an intensity: first, unless the last can only be an alpha.
    const bool is_spare = (used.size() - at) % 3 != 0 && !columns.intensity;
    const bool skips =
        is_spare && (has_intensity_first || !ends_in_alpha) && (holds(at + 1, is_colour) || holds(at + 1, is_unit));
    if (!skips && !columns.normal && holds(at, is_unit) && !holds(at, is_fractions)) {
      columns.normal = triple(at);
      at += 3;
    } else if (!skips && !columns.colour && holds(at, is_colour)) {
      columns.colour = triple(at);
      at += 3;
    } else {
      columns.intensity = columns.intensity.value_or(used[at]);
      ++at;
    }
  }
  return columns;
}

struct Candidate {
  TableLayout layout;
  /// True if the header names the axes in this dialect.
  bool matches_header = false;
  /// True if a line with one number comes first, as in PTS.
  bool has_count = false;

  /// A dialect is better if it finds more rows, then if the header agrees, and then if no cell is text or empty.
  [[nodiscard]] auto merit() const {
    const auto is_plain = [&](const TableRow& row) {
      return count_numbers(row) == row.size() && row.size() == layout.rows.front().size();
    };
    return std::tuple(layout.rows.size(), matches_header,
                      std::all_of(layout.rows.begin(), layout.rows.end(), is_plain));
  }
};

void read_header(std::string_view line, std::span<const TableDialect> dialects, Candidate& candidate) {
  TableLayout& layout = candidate.layout;
  // A header in a comment may have another separator than the rows.
  for (const TableDialect& dialect : dialects) {
    const bool is_own = dialect.separator == layout.dialect.separator;
    Header header(line, dialect);
    const auto lacks_one = [&](const TableRow& row) { return row.size() == header.width() + 1; };
    if (std::all_of(layout.rows.begin(), layout.rows.end(), lacks_one) && is_index(layout.rows, 0)) header.shift();
    const std::optional<PointColumns> columns = header.columns();
    if (!columns || (candidate.matches_header && !is_own)) continue;
    layout.columns = *columns;
    header.find_scalars(layout.rows.front(), layout.columns);
    layout.has_header = true;
    candidate.matches_header = is_own;
  }
}

Candidate try_dialect(std::span<const std::string> lines, const TableDialect& dialect,
                      std::span<const TableDialect> all) {
  Candidate candidate{{dialect}};
  TableLayout& layout = candidate.layout;
  std::vector<std::pair<size_t, TableRow>> found;
  for (size_t i = 0; i < lines.size(); ++i) {
    TableRow row = is_table_comment(lines[i]) ? TableRow() : dialect.row_of(lines[i]);
    candidate.has_count |= found.empty() && row.size() == 1 && count_numbers(row) == 1;
    if (count_numbers(row) >= 3) found.emplace_back(i, std::move(row));
  }
  if (found.empty()) return candidate;
  // A title may have numbers too, but it has more words between them than the rows do.
  const auto words_in = [](const TableRow& row) { return row.size() - count_numbers(row); };
  const size_t usual_words = words_in(found[found.size() / 2].second);
  for (auto& [index, row] : found) {
    if (layout.rows.empty() && dialect.separator == ' ' && words_in(row) > usual_words + 1) continue;
    if (layout.rows.empty()) layout.first_line = index;
    layout.rows.push_back(std::move(row));
  }
  for (size_t i = layout.first_line; i-- > 0 && !layout.has_header;) {
    read_header(lines[i], all, candidate);
    // A row with a gap may come before the first complete one.
    if (layout.has_header && i + 1 < layout.first_line &&
        count_numbers(dialect.row_of(lines[layout.first_line - 1])) == 2)
      --layout.first_line;
  }
  return candidate;
}

}  // namespace

bool is_table_comment(std::string_view line) {
  return line.find_first_not_of(" \t,;") == std::string_view::npos || trim(line).starts_with('#') ||
         trim(line).starts_with("//");
}

std::optional<TableLayout> find_table_layout(std::span<const std::string> lines) {
  const std::vector<TableDialect> dialects = candidate_dialects(lines);
  Candidate best;
  for (const TableDialect& dialect : dialects) {
    Candidate candidate = try_dialect(lines, dialect, dialects);
    if (candidate.merit() > best.merit()) best = std::move(candidate);
  }
  TableLayout& layout = best.layout;
  if (layout.rows.empty()) return std::nullopt;
  if (layout.has_header) return layout;
  const std::vector<size_t> used = numeric_columns(layout.rows);
  if (used.size() < 3) return std::nullopt;
  layout.skips_index = used.size() > 3 && used.front() == 0 && is_index(layout.rows, 0);
  layout.columns = columns_by_values(layout.rows, std::span(used).subspan(layout.skips_index ? 1 : 0), best.has_count);
  return layout;
}

}  // namespace durer
