#include "formats/xyz/xyz_reader.h"

#include <algorithm>
#include <utility>

#include "formats/mesh/point_cloud.h"
#include "formats/text/numbers.h"
#include "formats/text/sniff.h"
#include "formats/text/text_lines.h"

namespace durer {
namespace {

using XyzRow = std::vector<double>;

/// Splits a line into fields. Commas are separators only if nothing else is, and are otherwise decimal marks.
std::vector<std::string_view> fields_of(std::string_view line) {
  std::vector<std::string_view> fields;
  for (const std::string_view separators : {" \t;|\"", " \t;|\","}) {
    fields.clear();
    for (size_t at = 0; (at = line.find_first_not_of(separators, at)) != std::string_view::npos;
         at += fields.back().size())
      fields.push_back(line.substr(at, line.find_first_of(separators, at) - at));
    const auto is_sound = [](std::string_view field) {
      return field != "," &&
             std::count(field.begin(), field.end() - 1, ',') + (field.find('.') != std::string_view::npos ? 1 : 0) <= 1;
    };
    if (fields.size() >= 3 && std::all_of(fields.begin(), fields.end(), is_sound)) break;
  }
  return fields;
}

XyzRow row_of(std::string_view line) {
  XyzRow row;
  for (const std::string_view field : fields_of(line)) row.push_back(number_in(field));
  return row;
}

size_t count_numbers(const XyzRow& row) {
  return static_cast<size_t>(std::count_if(row.begin(), row.end(), [](double value) { return !std::isnan(value); }));
}

/// The first column of each attribute.
struct XyzColumns {
  std::array<size_t, 3> position{0, 1, 2};
  std::optional<size_t> colour;
  std::optional<size_t> normal;
  std::optional<size_t> intensity;
  std::optional<size_t> classification;
};

std::optional<XyzColumns> columns_by_names(std::string_view header) {
  const std::string names = to_lower(header.substr(std::min(header.find_first_not_of("/#% "), header.size())));
  const std::vector<std::string_view> fields = fields_of(names);
  const auto place_of = [&](std::initializer_list<std::string_view> wanted) {
    const auto is_wanted = [&](std::string_view field) {
      return std::count(wanted.begin(), wanted.end(), field.substr(0, field.find_first_of(",(["))) > 0;
    };
    const auto found = std::find_if(fields.begin(), fields.end(), is_wanted);
    return found == fields.end() ? std::nullopt : std::optional(static_cast<size_t>(found - fields.begin()));
  };
  const std::array axes{place_of({"x", "easting"}), place_of({"y", "northing"}), place_of({"z", "elevation"})};
  if (!axes[0] || !axes[1] || !axes[2]) return std::nullopt;
  return XyzColumns{{axes[0].value_or(0), axes[1].value_or(0), axes[2].value_or(0)},
                    place_of({"r", "red", "rf"}),
                    place_of({"nx", "normal_x"}),
                    place_of({"i", "intensity"}),
                    place_of({"class", "classification"})};
}

XyzColumns columns_by_values(const std::vector<XyzRow>& rows, bool has_intensity_first) {
  const size_t first = std::isnan(rows.front().front()) ? 1 : 0;  // The first column is skipped if it is a label.
  const size_t width = rows.front().size();
  XyzColumns columns{{first, first + 1, first + 2}};
  const auto holds = [&](size_t at, const auto& test) {
    return at + 3 <= width && std::all_of(rows.begin(), rows.end(), [&](const XyzRow& row) {
             return row.size() < at + 3 || test(dvec3(row[at], row[at + 1], row[at + 2]));
           });
  };
  const auto is_unit = [](const dvec3& v) { return std::abs(glm::length(v) - 1) < 0.02 || v == dvec3(0); };
  const auto is_fractions = [](const dvec3& v) { return v == glm::clamp(v, 0.0, 1.0); };
  const auto is_colour = [&](const dvec3& v) {
    return is_fractions(v) || (v == glm::floor(v) && v == glm::clamp(v, 0.0, 65535.0));
  };
  for (size_t at = first + 3; at < width;) {
    // One column too many for whole triples is an intensity: first, unless the last can only be an alpha.
    const bool is_spare = (width - at) % 3 != 0 && !columns.intensity;
    const bool ends_in_alpha =
        std::all_of(rows.begin(), rows.end(), [](const XyzRow& row) { return row.back() == 255; });
    const bool skips =
        is_spare && (has_intensity_first || !ends_in_alpha) && (holds(at + 1, is_colour) || holds(at + 1, is_unit));
    if (!skips && !columns.normal && holds(at, is_unit) && !holds(at, is_fractions)) {
      columns.normal = std::exchange(at, at + 3);
    } else if (!skips && !columns.colour && holds(at, is_colour)) {
      columns.colour = std::exchange(at, at + 3);
    } else {
      columns.intensity = columns.intensity.value_or(at);
      ++at;
    }
  }
  return columns;
}

void add_row(const XyzRow& row, const XyzColumns& columns, uint64_t line, PointBlock& block) {
  const auto at = [&](size_t column) { return column < row.size() ? row[column] : std::nan(""); };
  const auto triple = [&](size_t column) { return dvec3(at(column), at(column + 1), at(column + 2)); };
  if (!block.add({at(columns.position[0]), at(columns.position[1]), at(columns.position[2])}, line)) return;
  if (columns.colour) block.set_colour(triple(*columns.colour));
  if (columns.normal) block.set_normal(triple(*columns.normal));
  if (columns.intensity) block.set_intensity(at(*columns.intensity));
  if (columns.classification) block.set_class(at(*columns.classification));
}

/// Reads the common kind of line, which has plain numbers between blanks and needs no analysis of its separators.
bool read_plain_row(std::string_view line, XyzRow& row) {
  row.clear();
  for (std::string_view word; !(word = take_word(line)).empty();) {
    if (plain_number_length(word) != word.size()) return false;
    row.push_back(number_in(word));
  }
  return true;
}

bool is_remark(std::string_view line) {
  return trim(line).empty() || trim(line).starts_with('#') || trim(line).starts_with("//");
}

/// Blocks of lines are read in parallel. The rows start on line `first_line`.
void read_rows(std::istream& stream, const std::string& file, const XyzColumns& columns, uint64_t first_line,
               PointCloud& cloud, ThreadPool& pool, Progress& progress) {
  constexpr size_t kBlockBytes = 1 << 21;
  struct Piece {
    std::string text;
    PointBlock points;
    uint64_t lines = 0;
  };
  TextBlocks blocks(stream, file, kBlockBytes);
  std::vector<Piece> pieces(2 * static_cast<size_t>(pool.size()));
  for (uint64_t lines_before = 0; !blocks.finished();) {
    // Until the first row is reached, blocks are read one at a time, so that their line numbers are known.
    const size_t max_value = lines_before < first_line ? 1 : pieces.size();
    size_t count = 0;
    while (count < max_value && blocks.next(pieces[count].text)) ++count;
    progress.report(blocks.fraction_read());
    pool.for_each(count, [&](size_t index, int /*worker*/) {
      Lines lines(pieces[index].text, [](std::string_view /*word*/) { return true; });
      XyzRow row;
      for (std::string_view line; lines.next(line);) {
        if (lines_before + lines.number() < first_line || is_remark(line)) continue;
        if (!read_plain_row(line, row)) row = row_of(line);
        // PTS has a count before each scan.
        if (row.size() != 1 || std::isnan(row.front())) add_row(row, columns, lines.number(), pieces[index].points);
      }
      pieces[index].points.seal();
      pieces[index].lines = lines.count();
    });
    for (Piece& piece : std::span(pieces).first(count))
      cloud.add(piece.points, std::exchange(lines_before, lines_before + piece.lines));
  }
}

}  // namespace

bool is_xyz(const FileStart& start) {
  // A file with another extension, such as .txt or .csv, needs a header that names the axes, or enough rows to rule out
  // coincidence.
  constexpr ptrdiff_t kMinRows = 8;
  constexpr ptrdiff_t kMaxHeaderLines = 8;
  const std::vector<std::string_view> lines =
      split(std::string_view(start.text).substr(0, 4096), start.text.find('\n') != std::string::npos ? '\n' : '\r');
  const auto is_row = [](std::string_view line) {
    const XyzRow row = row_of(line.substr(0, line.find('\r')));
    return row.size() >= 3 && count_numbers(row) == row.size();
  };
  const auto first = std::find_if(lines.begin(), lines.end(), is_row);
  if (first == lines.end() || first - lines.begin() > kMaxHeaderLines) return false;
  const auto names_axes = [](std::string_view line) { return columns_by_names(trim(line)).has_value(); };
  return std::any_of(lines.begin(), first, names_axes) ||
         (lines.end() - first >= kMinRows && std::all_of(first, first + kMinRows, is_row));
}

Asset read_xyz(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  constexpr size_t kRowsJudged = 500;
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, file);
  if (const auto content = describe_content(first_bytes(*stream, 1024)))
    throw WrongFormat(file, "it is not a list of points but " + *content);
  progress.begin_stage("Reading", 0.6F);
  // A first pass reads the header and determines what the columns hold.
  std::optional<XyzColumns> named;
  std::vector<XyzRow> sample;
  uint64_t first_line = 0;
  bool has_count = false;
  TextLines opening(*stream, file, progress);
  for (std::string_view line; sample.size() < kRowsJudged && opening.next(line);) {
    XyzRow row = row_of(line);
    if (!is_remark(line) && count_numbers(row) >= 3 && count_numbers(row) + 1 >= row.size()) {
      if (sample.empty()) first_line = opening.number();
      sample.push_back(std::move(row));
    } else if (sample.empty()) {
      has_count |= row.size() == 1 && count_numbers(row) == 1;
      if (const std::optional<XyzColumns> found = columns_by_names(line)) named = found;
    }
  }
  if (sample.empty()) throw FileError(file, "no line of it has the three numbers of a point");
  const XyzColumns columns = named ? *named : columns_by_values(sample, has_count);

  Warnings warnings;
  PointCloud cloud(path, kZUp, files.preview, warnings);
  read_rows(*stream, file, columns, first_line, cloud, pool, progress);
  return std::move(cloud).finish(pool, progress);
}

}  // namespace durer
