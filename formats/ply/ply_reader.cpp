// Makes a model of PLY's vertex, face, tristrips and edge elements. Vertices alone are a point cloud.
#include "formats/ply/ply_reader.h"
#include "formats/files/names.h"
#include "formats/image/colour_texture.h"
#include "formats/mesh/plain_mesh.h"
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

  [[nodiscard]] Rgba read(const PlyRecords& records) const {
    const dvec3 value(records.value(*places_[0]), records.value(*places_[1]), records.value(*places_[2]));
    const double largest = std::max({value.r, value.g, value.b});
    // Gaussian splats keep the first harmonic of their colour about mid-grey. Wide types often hold only bytes.
    const double whole = type_.is_float && largest <= 1.5 ? 1 : largest > 255 ? 65535 : 255;
    return pack_rgba(vec3(glm::clamp(is_splat_ ? 0.5 + 0.2820948 * value : value / whole, 0.0, 1.0)));
  }

 private:
  std::array<Place, 3> places_;
  PlyType type_;
  bool is_splat_ = false;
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
      } else {
        const Place from = element.name == "edge" ? element.find({"vertex1"}) : std::nullopt;
        const Place to = element.find({"vertex2"});
        for_each_record(element, [&] {
          if (from && to)
            mesh_.add_element(std::array{ply_index(records_.value(*from)), ply_index(records_.value(*to))},
                              records_.line());
        });
      }
    }
    if (mesh_.has_elements()) return;
    for (uint32_t i = 0; i < mesh_.vertex_count(); ++i) mesh_.add_element(std::array{i});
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

  void read_vertices(const PlyElement& element) {
    const std::array position{element.find({"x"}), element.find({"y"}), element.find({"z"})};
    const std::array normal{element.find({"nx", "normal_x"}), element.find({"ny", "normal_y"}),
                            element.find({"nz", "normal_z"})};
    const std::array uv{element.find({"s", "u", "texture_u", "texture_s"}),
                        element.find({"t", "v", "texture_v", "texture_t"})};
    const PlyColour colour(element);
    if (!position[0] || !position[1]) throw FileError(file_, "its vertices have no x and y properties");
    has_colours |= static_cast<bool>(colour);
    const auto at = [&](const Place& place) { return place ? records_.value(*place) : 0; };
    for_each_record(element, [&] {
      mesh_.add_vertex({at(position[0]), at(position[1]), at(position[2])}, records_.line());
      if (normal[0]) mesh_.set_normal({at(normal[0]), at(normal[1]), at(normal[2])});
      if (uv[0] && uv[1]) mesh_.set_uv({at(uv[0]), at(uv[1])});
      if (colour) mesh_.set_colour(colour.read(records_));
      ++vertices;
    });
  }

  void read_faces(const PlyElement& element) {
    const Place indices = element.find({"vertex_indices", "vertex_index"});
    const Place uvs = element.find({"texcoord"});
    const Place texture = element.find({"texnumber"});
    const PlyColour colour(element);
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
        if (colours_faces) mesh_.set_colour(colour.read(records_));
      }
      const uint32_t number = texture ? ply_index(records_.value(*texture)) : 0;
      mesh_.material = number < records_.textures().size() ? number : 0;
      mesh_.add_element(corners, records_.line());
    });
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

  PlyRecords& records_;
  const std::string& file_;
  PlainMesh& mesh_;
  Warnings& warnings_;
  bool is_cut_ = false;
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
