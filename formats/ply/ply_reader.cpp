// Makes a model of PLY's vertex, face, tristrips and edge elements. Vertices alone are a point cloud.
#include "formats/ply/ply_reader.h"
#include "formats/files/names.h"
#include "formats/image/colour_texture.h"
#include "formats/mesh/loose_colours.h"
#include "formats/ply/ply_records.h"
#include "formats/text/sniff.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

using Place = std::optional<size_t>;

/// Where an element keeps a colour, and in what scale.
class PlyColour {
 public:
  explicit PlyColour(const PlyElement& element)
      : places_{element.find({"red", "diffuse_red", "r", "f_dc_0"}),
                element.find({"green", "diffuse_green", "g", "f_dc_1"}),
                element.find({"blue", "diffuse_blue", "b", "f_dc_2"})} {
    if (!*this) return;
    type_ = element.properties[*places_[0]].type;
    is_splat_ = element.properties[*places_[0]].name == "f_dc_0";
  }

  explicit operator bool() const { return places_[0] && places_[1] && places_[2]; }

  /// Gives a vertex the record's colour: at once if the type says its scale, and otherwise in finish().
  void read(const PlyRecords& records, uint32_t vertex, PlainMesh& mesh) {
    const auto at = [&](size_t channel) { return records.value(places_[channel].value_or(0)); };
    const dvec3 value(at(0), at(1), at(2));
    if (!is_splat_ && type_.bytes > 1) return loose_.add(vertex, value);
    // Gaussian splats keep the first harmonic of their colour about mid-grey.
    mesh.set_colour_of(vertex,
                       pack_rgba(vec3(glm::clamp(is_splat_ ? 0.5 + 0.2820948 * value : value / 255.0, 0.0, 1.0))));
  }

  void finish(PlainMesh& mesh) { loose_.apply(mesh, type_.is_float); }

 private:
  std::array<Place, 3> places_;
  PlyType type_;
  bool is_splat_ = false;
  LooseColours loose_;
};

uint32_t ply_index(double value) { return value >= 0 && value < kNoIndex ? static_cast<uint32_t>(value) : kNoIndex; }

class PlyModelReader {
 public:
  PlyModelReader(PlyRecords& records, const std::string& file, PlainMesh& mesh, Warnings& warnings)
      : records_(records), file_(file), mesh_(mesh), warnings_(warnings) {}

  void read() {
    for (const PlyElement& element : records_.elements()) {
      if (element.name == "vertex") {
        read_vertices(element);
      } else if (element.name == "face" || element.name == "tristrips") {
        read_faces(element);
      } else if (element.name == "edge" && element.find({"vertex1"}) && element.find({"vertex2"})) {
        read_edges(element);
      } else if (element.name == "chunk") {
        read_chunks(element);
      } else {
        for_each_record(element, [] {});
      }
    }
    // Beside faces, a vertex that nothing uses is litter. Otherwise it is a point.
    on_edge_.resize(vertices);
    for (uint32_t i = 0; i < vertices && !has_faces_; ++i) {
      if (!on_edge_[i]) mesh_.add_element(std::array{i});
    }
  }

  bool has_colours = false;
  uint64_t vertices = 0;

 private:
  template <class Read>
  void for_each_record(const PlyElement& element, const Read& read) {
    for (uint64_t i = 0; i < element.count && !element.properties.empty() && !is_cut_; ++i) {
      is_cut_ = !records_.next(element);
      if (!is_cut_) {
        read();
        continue;
      }
      warnings_.add("cut", file_, 0,
                    "it is cut short, after " + with_thousands(i) + " of its " + with_thousands(element.count) + " " +
                        printable(element.name) + " records");
    }
  }

  void read_edges(const PlyElement& element) {
    const std::array places{element.find({"vertex1"}).value_or(0), element.find({"vertex2"}).value_or(0)};
    PlyColour colour(element);
    has_colours |= colour && element.count > 0;
    on_edge_.resize(vertices);
    for_each_record(element, [&] {
      std::array ends{ply_index(records_.value(places[0])), ply_index(records_.value(places[1]))};
      for (uint32_t& end : ends) {
        if (end >= vertices) {
          end = kNoIndex;
          continue;
        }
        on_edge_[end] = true;
        if (colour) colour.read(records_, end = mesh_.copy_vertex(end), mesh_);
      }
      mesh_.add_element(ends, records_.line());
    });
    colour.finish(mesh_);
  }

  /// The ranges within which each 256 of PlayCanvas's compressed splats are packed.
  void read_chunks(const PlyElement& element) {
    const auto triple = [&](const std::string& end, std::string_view letters, double fallback) {
      dvec3 value(fallback);
      for (int i = 0; i < 3; ++i) {
        if (const Place place = element.find({end + letters[static_cast<size_t>(i)]}))
          value[i] = records_.value(*place);
      }
      return value;
    };
    for_each_record(element, [&] {
      chunks_.push_back(
          {{triple("min_", "xyz", 0), triple("max_", "xyz", 1)}, {triple("min_", "rgb", 0), triple("max_", "rgb", 1)}});
    });
  }

  void read_packed_splats(const PlyElement& element, size_t position, const Place& colour) {
    constexpr uint64_t kPerChunk = 256;
    has_colours = colour.has_value();
    for_each_record(element, [&] {
      const Chunk& chunk = chunks_[std::min<size_t>(vertices++ / kPerChunk, chunks_.size() - 1)];
      const auto bits_at = [&](size_t place) {
        return records_.value(place) >= UINT32_MAX ? UINT32_MAX : ply_index(records_.value(place));
      };
      const uint32_t bits = bits_at(position);
      mesh_.add_vertex(glm::mix(chunk.places.low, chunk.places.high,
                                dvec3(bits >> 21, bits >> 11 & 1023, bits & 2047) / dvec3(2047, 1023, 2047)));
      if (!colour) return;
      const uint32_t bytes = bits_at(*colour);
      mesh_.set_colour(
          pack_rgba(vec3(glm::clamp(glm::mix(chunk.colours.low, chunk.colours.high,
                                             dvec3(bytes >> 24, bytes >> 16 & 255, bytes >> 8 & 255) / 255.0),
                                    0.0, 1.0))));
    });
  }

  void read_vertices(const PlyElement& element) {
    if (const Place packed = element.find({"packed_position"}); packed && !chunks_.empty())
      return read_packed_splats(element, *packed, element.find({"packed_color"}));
    const std::array position{element.find({"x"}), element.find({"y"}), element.find({"z"})};
    const std::array normal{element.find({"nx", "normal_x"}), element.find({"ny", "normal_y"}),
                            element.find({"nz", "normal_z"})};
    const std::array uv{element.find({"s", "u", "texture_u", "texture_s"}),
                        element.find({"t", "v", "texture_v", "texture_t"})};
    PlyColour colour(element);
    if (!position[0] || !position[1]) throw FileError(file_, "its vertices have no x and y properties");
    has_colours |= static_cast<bool>(colour);
    const auto at = [&](const Place& place) { return place ? records_.value(*place) : 0; };
    for_each_record(element, [&] {
      const uint32_t vertex = mesh_.add_vertex({at(position[0]), at(position[1]), at(position[2])}, records_.line());
      if (normal[0]) mesh_.set_normal({at(normal[0]), at(normal[1]), at(normal[2])});
      if (uv[0] && uv[1]) mesh_.set_uv({at(uv[0]), at(uv[1])});
      if (colour) colour.read(records_, vertex, mesh_);
      ++vertices;
    });
    colour.finish(mesh_);
  }

  void read_faces(const PlyElement& element) {
    const Place indices = element.find({"vertex_indices", "vertex_index"});
    const Place uvs = element.find({"texcoord"});
    const Place texture = element.find({"texnumber"});
    PlyColour colour(element);
    const bool colours_faces = colour && !has_colours;
    has_colours |= colours_faces && element.count > 0;
    if (!indices && element.count > 0) warnings_.add("indices", file_, 0, "its faces have no vertex_indices property");
    std::vector<uint32_t> corners;
    for_each_record(element, [&] {
      if (!indices) return;
      corners.clear();
      for (const double value : records_.list(*indices)) corners.push_back(ply_index(value));
      if (element.name == "tristrips") return add_strips(corners);
      const std::span<const double> corner_uvs = uvs ? records_.list(*uvs) : std::span<const double>();
      const bool has_uvs = corner_uvs.size() == 2 * corners.size();
      for (size_t k = 0; k < corners.size() && (colours_faces || has_uvs); ++k) {
        corners[k] = corners[k] < vertices ? mesh_.copy_vertex(corners[k]) : kNoIndex;
        if (corners[k] == kNoIndex) break;
        if (has_uvs) mesh_.set_uv({corner_uvs[2 * k], corner_uvs[2 * k + 1]});
        if (colours_faces) colour.read(records_, corners[k], mesh_);
      }
      const uint32_t number = texture ? ply_index(records_.value(*texture)) : 0;
      mesh_.material = number < records_.textures().size() ? number : 0;
      mesh_.add_element(corners, records_.line());
    });
    colour.finish(mesh_);
    has_faces_ = mesh_.has_elements();
  }

  /// A negative index starts a new strip.
  void add_strips(const std::vector<uint32_t>& indices) {
    for (size_t i = 0, length = 0; i < indices.size(); ++i) {
      length = indices[i] == kNoIndex ? 0 : length + 1;
      if (length >= 3)
        mesh_.add_element(std::array{indices[i - 1 - length % 2], indices[i - 2 + length % 2], indices[i]},
                          records_.line());
    }
  }

  struct Chunk {
    DBox places;
    DBox colours;
  };

  PlyRecords& records_;
  const std::string& file_;
  PlainMesh& mesh_;
  Warnings& warnings_;
  bool is_cut_ = false;
  bool has_faces_ = false;
  std::vector<bool> on_edge_;
  std::vector<Chunk> chunks_;
};

}  // namespace

bool is_ply(const FileStart& start) {
  const std::string text = to_lower(start.text.substr(0, 4));
  return text == "ply\n" || text == "ply\r";
}

Asset read_ply(const std::filesystem::path& path, FileSource& files, ThreadPool& pool, Progress& progress) {
  const std::string file = display_name(path);
  const std::unique_ptr<std::istream> stream = files.open(path);
  check_model_size(*stream, file);
  if (const auto content = describe_content(first_bytes(*stream, 256)); content && *content != "a PLY model")
    throw WrongFormat(file, "it is not a PLY model but " + *content);
  progress.begin_stage("Reading", 0.6F);
  Warnings warnings;
  PlyRecords records(*stream, file, warnings, progress);
  PlainMesh mesh(file, warnings);
  PlyModelReader reader(records, file, mesh, warnings);
  reader.read();

  Asset asset{.name = display_name(path.filename())};
  asset.materials.resize(std::max<size_t>(records.textures().size(), 1));
  for (Material& material : asset.materials) material.diffuse = reader.has_colours ? vec3(1) : material.diffuse;
  std::move(mesh).finish(asset, false, pool, progress);
  asset.facts.vertices = reader.vertices;
  for (size_t i = 0; i < records.textures().size(); ++i) {
    const std::string name = likeliest_reading(records.textures()[i]);
    try {
      const std::optional<std::filesystem::path> found = files.find(records.textures()[i], path);
      if (!found) throw FileError(name, "it was not found");
      ColourTexture(*found, files, pool, progress).apply_to(asset.materials[i]);
      asset.materials[i].name = printable(name);
      ++asset.facts.textures;
    } catch (const FileError& error) {
      warnings.add("bad texture", file, 0, "the texture " + in_quotes(name) + " is not used: " + error.cause(),
                   kFilesListed);
    }
  }
  asset.warnings = warnings.messages();
  return asset;
}

}  // namespace durer
