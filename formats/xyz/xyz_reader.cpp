#include "formats/xyz/xyz_reader.h"

#include <algorithm>
#include <utility>

#include "formats/mesh/map_projection.h"
#include "formats/mesh/point_cloud.h"
#include "formats/text/sniff.h"
#include "formats/text/text_lines.h"
#include "formats/xyz/table_layout.h"

namespace durer {
namespace {

/// Longer lines are not from a table of points, and are cut to this length for the analysis.
constexpr size_t kLongestSampledLine = 1 << 14;

/// Turns rows into points.
struct RowReader {
  explicit RowReader(const TableLayout& layout) : dialect(layout.dialect), columns(layout.columns) {
    const dvec3 first = triple(layout.rows.front(), columns.position);
    if (columns.is_geographic && MapProjection::is_on_earth(first)) projection.emplace(first);
  }

  static double cell(const TableRow& row, size_t column) { return column < row.size() ? row[column] : std::nan(""); }
  static dvec3 triple(const TableRow& row, const PointColumns::Triple& at) {
    return {cell(row, at[0]), cell(row, at[1]), cell(row, at[2])};
  }

  void add(const TableRow& row, uint64_t line, PointBlock& block) const {
    const dvec3 position = triple(row, columns.position);
    if (!block.add(projection ? (*projection)(position) : position, line)) return;
    if (columns.colour) block.set_colour(triple(row, *columns.colour));
    if (columns.normal) block.set_normal(triple(row, *columns.normal));
    if (columns.intensity) block.set_intensity(cell(row, *columns.intensity));
    if (columns.classification) block.set_class(cell(row, *columns.classification));
    for (size_t field = 0; field < columns.scalars.size(); ++field)
      block.set_scalar(field, cell(row, columns.scalars[field].first));
  }

  TableDialect dialect;
  PointColumns columns;
  std::optional<MapProjection> projection;
};

/// Blocks of lines are read in parallel. The rows start on line `first_line`.
void read_rows(std::istream& stream, const std::string& file, const RowReader& reader, uint64_t first_line,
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
      TableRow row;
      for (std::string_view line; lines.next(line);) {
        if (lines_before + lines.number() < first_line || is_table_comment(line)) continue;
        reader.dialect.read_row(line, row);
        // PTS has a count before each scan.
        if (row.size() != 1 || std::isnan(row.front())) reader.add(row, lines.number(), pieces[index].points);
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
  constexpr size_t kMinRows = 8;
  constexpr size_t kMaxHeaderLines = 32;
  std::vector<std::string> lines;
  Lines text(start.text, [](std::string_view /*word*/) { return true; });
  for (std::string_view line; lines.size() < kMaxHeaderLines + kMinRows && text.next(line);) {
    // These statements are OBJ's, whose vertices also have three numbers.
    if (line.starts_with("v ") || line.starts_with("v\t")) return false;
    lines.emplace_back(line);
  }
  const std::optional<TableLayout> layout = find_table_layout(lines);
  if (!layout || layout->has_header) return layout.has_value();
  const auto is_numeric = [](const TableRow& row) { return !std::isnan(row.front()); };
  return layout->rows.size() >= kMinRows && layout->first_line + layout->rows.size() + 2 >= lines.size() &&
         (layout->dialect.separator != ' ' || std::all_of(layout->rows.begin(), layout->rows.end(), is_numeric));
}

Asset read_xyz(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  constexpr size_t kLinesJudged = 500;
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, file);
  if (const auto content = describe_content(first_bytes(*stream, 1024)))
    throw WrongFormat(file, "it is not a list of points but " + *content);
  progress.begin_stage("Reading", 0.6F);
  // A first pass reads the header and determines what the columns hold.
  std::vector<std::string> sample;
  TextLines opening(*stream, file, progress);
  for (std::string_view line; sample.size() < kLinesJudged && opening.next(line);)
    sample.emplace_back(line.substr(0, kLongestSampledLine));
  const std::optional<TableLayout> layout = find_table_layout(sample);
  if (!layout)
    throw FileError(file,
                    "none of its first " + std::to_string(kLinesJudged) + " lines has the three numbers of a point");

  Warnings warnings;
  const RowReader reader(*layout);
  if (reader.projection) warnings.add("degrees", file, 0, MapProjection::kWarning);
  if (layout->skips_index)
    warnings.add("index", file, 0,
                 "it has no header, so its first column is taken for point numbers and the next three for x, y and z");
  PointCloud cloud(path, kZUp, files.preview, warnings);
  for (const auto& [column, name] : layout->columns.scalars) cloud.scalar_names.push_back(name);
  read_rows(*stream, file, reader, layout->first_line + 1, cloud, pool, progress);
  return std::move(cloud).finish(pool, progress);
}

}  // namespace durer
