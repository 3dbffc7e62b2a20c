// STL, text and binary. Its facet normals are often zero or wrong, so normals are generated instead.
#include <cstring>

#include "formats/files/limits.h"
#include "formats/files/little_endian.h"
#include "formats/files/record_blocks.h"
#include "formats/mesh/asset_builder.h"
#include "formats/mesh/plain_mesh.h"
#include "formats/stl/stl_reader.h"
#include "formats/text/numbers.h"
#include "formats/text/sniff.h"
#include "formats/text/text_lines.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

constexpr size_t kStlHeaderBytes = 84;
constexpr size_t kStlFacetBytes = 50;

uint32_t stated_facets(std::string_view start) {
  uint32_t count = 0;
  if (start.size() >= kStlHeaderBytes) std::memcpy(&count, start.data() + 80, sizeof count);
  return count;
}

/// Many binary files also start with "solid", so that word decides nothing.
bool is_text_stl(std::string_view start, uint64_t size) {
  if (size == kStlHeaderBytes + uint64_t{stated_facets(start)} * kStlFacetBytes) return false;
  const TextEncoding encoding = detect_encoding(start);
  start.remove_prefix(encoding.mark_bytes);
  std::string text;
  decode_text(start, encoding, text);
  return text.find('\0') == std::string::npos || to_lower(text).find("outer loop") != std::string::npos;
}

/// Two tools put 15 bits of colour in a facet's spare bytes, with the channels and the top bit the opposite way round.
class FacetColours {
 public:
  explicit FacetColours(std::string_view header) {
    const size_t at = header.find("COLOR=");
    if (at == std::string_view::npos || at + 9 > header.size()) return;
    const auto byte = [&](size_t i) { return static_cast<unsigned char>(header[at + 6 + i]); };
    magics_ = pack_rgba(byte(0), byte(1), byte(2));
  }

  [[nodiscard]] std::optional<Rgba> of(uint16_t bits) const {
    const auto channel = [&](int shift) { return static_cast<uint32_t>(bits >> shift & 31) * 255 / 31; };
    const bool top_bit = (bits & 0x8000) != 0;
    // All zeros is what a tool that knows nothing of colour leaves, not black.
    if (magics_) return top_bit || bits == 0 ? *magics_ : pack_rgba(channel(0), channel(5), channel(10));
    return top_bit ? std::optional(pack_rgba(channel(10), channel(5), channel(0))) : std::nullopt;
  }

 private:
  std::optional<Rgba> magics_;
};

struct FacetBlock {
  Buffer<vec3> corners;
  std::vector<std::optional<Rgba>> colours;
  /// True if no facet has a colour or an unusable corner.
  bool is_plain = true;
  /// If the block is plain, these are its corners welded within the block, which leaves less work for the one thread
  /// that welds the whole mesh.
  Buffer<vec3> distinct;
  Buffer<uint32_t> indices;

  void weld() {
    indices = first_equal_positions(corners);
    distinct.clear();
    for (size_t i = 0; i < indices.size(); ++i) {
      const bool is_new = indices[i] == i;
      indices[i] = is_new ? static_cast<uint32_t>(distinct.size()) : indices[indices[i]];
      if (is_new) distinct.push_back(corners[i]);
    }
  }
};

/// Returns whether it has colours.
bool read_binary_facets(std::istream& stream, const std::string& file, PlainMesh& mesh, Warnings& warnings,
                        ThreadPool& pool, Progress& progress) {
  const std::string header = first_bytes(stream, kStlHeaderBytes);
  const uint64_t size = size_of(stream);
  if (size < kStlHeaderBytes) throw FileError(file, "it is cut short, within its header");
  const uint64_t present = (size - kStlHeaderBytes) / kStlFacetBytes;
  const uint64_t stated = stated_facets(header);
  // A tool that streams its output leaves the count at 0.
  const uint64_t count = stated == 0 ? present : std::min(stated, present);
  if (stated != 0 && stated != present) {
    warnings.add("count", file, 0,
                 "its header counts " + with_thousands(stated) + " triangles, but it " +
                     (present < stated ? "is cut short after " : "has room for ") + with_thousands(present));
  }
  const FacetColours colours(header);
  bool has_colours = false;
  mesh.reserve(count / 2 + count / 16, count);  // A closed surface has half as many vertices as triangles.
  const auto decode = [&](std::string_view bytes, FacetBlock& block) {
    const size_t facets = bytes.size() / kStlFacetBytes;
    block.corners.resize(3 * facets);
    block.colours.resize(facets);
    block.is_plain = true;
    for (size_t i = 0; i < facets; ++i) {
      std::memcpy(&block.corners[3 * i], &bytes[i * kStlFacetBytes + sizeof(vec3)], 3 * sizeof(vec3));
      block.colours[i] = colours.of(little_endian<uint16_t>(bytes, i * kStlFacetBytes + 4 * sizeof(vec3)));
      block.is_plain &= !block.colours[i];
    }
    for (const vec3& corner : block.corners)
      block.is_plain &= glm::all(glm::lessThan(glm::abs(dvec3(corner)), dvec3(kLargestCoordinate)));
    if (block.is_plain) block.weld();
  };
  // A welded vertex could not have a colour for each facet.
  const auto take = [&](const FacetBlock& block) {
    if (block.is_plain && !has_colours) mesh.add_welded(block.distinct, block.indices);
    for (size_t i = 0; (!block.is_plain || has_colours) && i < block.colours.size(); ++i) {
      const std::optional<Rgba> colour = block.colours[i];
      has_colours |= colour.has_value();
      Corners corners{};
      for (size_t k = 0; k < 3; ++k) {
        corners[k] = mesh.add_vertex(block.corners[3 * i + k]);
        if (colour) mesh.set_colour(*colour);
      }
      mesh.add_element(corners);
    }
    return true;
  };
  read_record_blocks<FacetBlock>(stream, {kStlHeaderBytes, kStlFacetBytes, count}, file, pool, progress, decode, take);
  return has_colours;
}

/// Reads text STL word by word, because some tools put a whole facet on one line and others split a vertex over
/// several.
class StlTextReader {
 public:
  StlTextReader(const std::string& file, PlainMesh& mesh, Warnings& warnings)
      : file_(file), mesh_(mesh), warnings_(warnings) {}

  void read(TextLines& lines) {
    for (std::string_view rest; lines.next(rest);) {
      line_ = lines.number();
      for (std::string_view word; !(word = take_word(rest)).empty();) read_word(word, rest);
    }
    if (!loop_.empty() || numbers_wanted_ > 0) warnings_.add("cut", file_, line_, "it is cut short, within a facet");
  }

  /// The names of the solids, by node. The first is for facets that precede any solid.
  std::vector<std::string> names{""};

 private:
  void read_word(std::string_view word, std::string_view& rest) {
    if (numbers_wanted_ > 0) {
      position_[3 - numbers_wanted_] = number_in(word);
      const bool is_number = !std::isnan(position_[3 - numbers_wanted_]);
      numbers_wanted_ = is_number ? numbers_wanted_ - 1 : 0;
      if (numbers_wanted_ == 0) loop_.push_back(mesh_.add_vertex(position_, vertex_line_));
      if (is_number) return;
    }
    const std::string keyword = to_lower(word);
    if (keyword == "vertex") {
      numbers_wanted_ = 3;
      vertex_line_ = line_;
    } else if (keyword == "endloop" || keyword == "endfacet" || keyword == "facet") {
      end_loop();
    } else if (keyword == "solid" || keyword == "endsolid") {
      // A name runs to the end of its line, unless the whole file is that line.
      const std::string_view name = rest.substr(0, to_lower(rest.substr(0, 256)).find("facet normal"));
      rest.remove_prefix(name.size());
      if (keyword == "endsolid") return;
      mesh_.node = static_cast<uint32_t>(names.size());
      names.emplace_back(trim(name));
    }
  }

  void end_loop() {
    if (loop_.size() >= 3) mesh_.add_element(loop_, line_);
    if (loop_.size() == 1 || loop_.size() == 2)
      warnings_.add("facet", file_, line_, "this facet has fewer than three vertices, and is skipped");
    loop_.clear();
  }

  const std::string& file_;
  PlainMesh& mesh_;
  Warnings& warnings_;
  uint64_t line_ = 0;
  uint64_t vertex_line_ = 0;
  int numbers_wanted_ = 0;
  dvec3 position_{0};
  std::vector<uint32_t> loop_;
};

}  // namespace

bool is_stl(const FileStart& start) {
  const uint64_t facets = stated_facets(start.bytes);
  if (facets > 0 && start.file_size == kStlHeaderBytes + facets * kStlFacetBytes) return true;
  const std::string text = to_lower(start.text);
  return text.starts_with("solid") && text.find("facet") != std::string::npos;
}

Asset read_stl(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, file);
  const std::string start = first_bytes(*stream, 1024);
  const uint64_t size = size_of(*stream);
  const bool size_fits = size == kStlHeaderBytes + uint64_t{stated_facets(start)} * kStlFacetBytes;
  const std::string content = describe_content(start).value_or("an STL model");
  if (!size_fits && content != "an STL model" && !content.starts_with("binary data"))
    throw WrongFormat(file, "it is not an STL model but " + content);

  progress.begin_stage("Reading", 0.6F);
  Warnings warnings;
  PlainMesh mesh(file, warnings);
  AssetBuilder builder(path, warnings);
  Asset& asset = builder.asset;
  asset.up = kZUp;
  asset.materials.resize(1);
  mesh.show_in(files.preview, asset);
  if (is_text_stl(start, size)) {
    TextLines lines(*stream, file, progress);
    StlTextReader reader(file, mesh, warnings);
    reader.read(lines);
    asset.nodes = mesh.nodes_in_use(reader.names);
  } else if (read_binary_facets(*stream, file, mesh, warnings, pool, progress)) {
    asset.materials.front().diffuse = vec3(1);
  }
  builder.set_mesh(std::move(mesh), true, pool, progress);
  return std::move(builder).finish();
}

}  // namespace durer
