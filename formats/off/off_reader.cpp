#include "formats/off/off_reader.h"

#include <utility>

#include "formats/mesh/asset_builder.h"
#include "formats/mesh/loose_colours.h"
#include "formats/text/numbers.h"
#include "formats/text/sniff.h"
#include "formats/text/text_lines.h"

namespace durer {
namespace {

/// Returns the letters before OFF in a first word such as STCNOFF, or nothing if the word is not of that form.
std::optional<std::string> off_prefix(std::string_view line) {
  const std::string word = to_lower(take_word(line));
  const size_t end = word.find("off");
  const bool fits = end != std::string::npos && word.find_first_not_of("stcn4") == end &&
                    (word.size() == end + 3 || is_digit(word[end + 3]));
  return fits ? std::optional(word.substr(0, end)) : std::nullopt;
}

class OffReader {
 public:
  OffReader(std::istream& stream, const std::string& file, PlainMesh& mesh, Warnings& warnings, Progress& progress)
      : lines_(stream, file, progress), file_(file), mesh_(mesh), warnings_(warnings) {}

  /// Returns whether there are colours.
  bool read() {
    read_header();
    const double vertices = numbers_[0];
    const double faces = numbers_[1];
    while (static_cast<double>(mesh_.vertex_count()) < vertices && next_numbers()) read_vertex();
    vertex_count = static_cast<uint32_t>(mesh_.vertex_count());
    bool has_colours = !colours_.are_blank();
    if (has_colours) colours_.apply(mesh_);
    colours_ = {};
    uint64_t count = 0;
    for (; static_cast<double>(count) < faces && next_numbers(); ++count) read_face();
    if (vertex_count < vertices || static_cast<double>(count) < faces)
      warnings_.add("cut", file_, 0,
                    "it is cut short, after " + with_thousands(vertex_count) + " vertices and " +
                        with_thousands(count) + " faces");
    for (uint32_t i = 0; faces == 0 && i < vertex_count; ++i) mesh_.add_element(std::array{i});
    has_colours |= !colours_.are_blank();
    if (has_colours) colours_.apply(mesh_);
    return has_colours;
  }

  uint32_t vertex_count = 0;
  /// OpenSCAD and ModelNet write the counts this way, and their models have +z up.
  bool has_counts_beside_keyword = false;

 private:
  bool next_line(std::string_view& line) {
    while (lines_.next(line)) {
      line = trim(line.substr(0, line.find('#')));
      if (!line.empty()) return true;
    }
    return false;
  }

  void take_numbers(std::string_view line) {
    numbers_.clear();
    for (std::string_view word; !(word = take_word(line)).empty();) numbers_.push_back(number_in(word));
  }

  bool next_numbers() {
    std::string_view line;
    if (!next_line(line)) return false;
    take_numbers(line);
    return true;
  }

  /// The keyword may be missing, and the counts may follow it with no space.
  void read_header() {
    std::string_view line;
    next_line(line);
    if (const std::optional<std::string> prefix = off_prefix(line)) {
      prefix_ = *prefix;
      line = trim(line.substr(prefix_.size() + 3));
      if (to_lower(line) == "binary") throw FileError(file_, "it is binary OFF, and only text is read");
      has_counts_beside_keyword = !line.empty();
      if (line.empty()) next_line(line);
    }
    take_numbers(line);
    if (numbers_.size() < 2 || !(numbers_[0] >= 0 && numbers_[1] >= 0))
      throw FileError(file_, lines_.number(), "the counts of vertices and faces are not here");
  }

  [[nodiscard]] bool has(char letter) const { return prefix_.find(letter) != std::string::npos; }
  [[nodiscard]] dvec3 triple_at(size_t at) const {
    return at + 3 <= numbers_.size() ? dvec3(numbers_[at], numbers_[at + 1], numbers_[at + 2]) : dvec3(std::nan(""));
  }

  void read_vertex() {
    size_t at = has('4') ? 4 : 3;
    const uint32_t vertex =
        mesh_.add_vertex(triple_at(0) / (has('4') && numbers_.size() > 3 ? numbers_[3] : 1), lines_.number());
    if (has('n')) mesh_.set_normal(triple_at(std::exchange(at, at + 3)));
    // Colours are often there with no C to announce them.
    if (numbers_.size() >= at + 3 + (has('t') ? 2 : 0)) colours_.add(vertex, triple_at(at));
    if (has('t') && numbers_.size() >= at + 2) mesh_.set_uv({numbers_.end()[-2], numbers_.back()});
  }

  void read_face() {
    if (!(numbers_[0] >= 0 && numbers_[0] < static_cast<double>(numbers_.size())))
      return warnings_.add("face", file_, lines_.number(), "this face has fewer corners than it says, and is skipped");
    const auto count = static_cast<size_t>(numbers_[0]);
    std::vector<uint32_t> corners;
    for (const double index : std::span(numbers_).subspan(1, count)) {
      corners.push_back(index >= 0 && index < vertex_count ? static_cast<uint32_t>(index) : kNoIndex);
      if (corners.back() != kNoIndex && numbers_.size() >= count + 4)
        colours_.add(corners.back() = mesh_.copy_vertex(corners.back()), triple_at(count + 1));
    }
    mesh_.add_element(corners, lines_.number());
  }

  TextLines lines_;
  const std::string& file_;
  PlainMesh& mesh_;
  Warnings& warnings_;
  std::string prefix_;
  std::vector<double> numbers_;
  LooseColours colours_;
};

}  // namespace

bool is_off(const FileStart& start) {
  return off_prefix(start.text.substr(0, start.text.find_first_of("\r\n#"))).has_value();
}

Asset read_off(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, file);
  if (const auto content = describe_content(first_bytes(*stream, 1024)))
    throw WrongFormat(file, "it is not an OFF model as text, but " + *content);
  progress.begin_stage("Reading", 0.6F);
  Warnings warnings;
  PlainMesh mesh(file, warnings);
  OffReader reader(*stream, file, mesh, warnings, progress);
  AssetBuilder builder(path, warnings);
  Asset& asset = builder.asset;
  asset.materials.resize(1);
  mesh.show_in(files.preview, asset);
  if (reader.read()) asset.materials.front().diffuse = vec3(1);
  builder.set_mesh(std::move(mesh), false, pool, progress);
  if (reader.has_counts_beside_keyword) asset.up = kZUp;
  asset.statistics.vertices = reader.vertex_count;
  return std::move(builder).finish();
}

}  // namespace durer
