// Makes a model of PLY's vertex, face, tristrips and edge elements. Vertices alone are a point cloud.
#include "formats/ply/ply_reader.h"
#include "formats/files/names.h"
#include "formats/image/colour_texture.h"
#include "formats/mesh/asset_builder.h"
#include "formats/ply/ply_splats.h"
#include "formats/ply/ply_vertex.h"
#include "formats/splat/splat_asset.h"
#include "formats/text/sniff.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

/// Assigns vertex colours, immediately if their type implies their range, and otherwise in finish().
class PlyPainter {
 public:
  explicit PlyPainter(const PlyElement& element) : colour_(element) {}

  explicit operator bool() const { return static_cast<bool>(colour_); }
  void paint(const dvec3& value, uint32_t vertex, PlainMesh& mesh) {
    colour_.is_loose ? loose_.add(vertex, value) : mesh.set_colour_of(vertex, colour_.packed(value));
  }
  void read(const PlyRecords& records, uint32_t vertex, PlainMesh& mesh) {
    paint(ply_triple(colour_.places, [&](size_t place) { return records.value(place); }), vertex, mesh);
  }
  void finish(PlainMesh& mesh) { loose_.apply(mesh, colour_.may_be_fractions); }

 private:
  PlyColour colour_;
  LooseColours loose_;
};

bool has_lists(const PlyElement& element) {
  return std::any_of(element.properties.begin(), element.properties.end(),
                     [](const PlyProperty& own) { return own.count_type.has_value(); });
}

/// Returns true if the file has no element that connects vertices, and no texture.
bool is_cloud(const PlyRecords& records) {
  return records.textures().empty() &&
         std::none_of(records.elements().begin(), records.elements().end(), [](const PlyElement& element) {
           return element.count > 0 &&
                  (element.name == "face" || element.name == "tristrips" || element.name == "edge");
         });
}

uint32_t ply_index(double value) { return value >= 0 && value < kNoIndex ? static_cast<uint32_t>(value) : kNoIndex; }

class PlyModelReader {
 public:
  /// Points go to `cloud`, if that is given.
  PlyModelReader(std::istream& stream, PlyRecords& records, const std::string& file, PlainMesh& mesh, PointCloud* cloud,
                 Warnings& warnings, ThreadPool& pool, Progress& progress)
      : stream_(stream),
        records_(records),
        file_(file),
        mesh_(mesh),
        cloud_(cloud),
        warnings_(warnings),
        pool_(pool),
        progress_(progress) {}

  void read() {
    for (const PlyElement& element : records_.elements()) {
      if (element.name == "vertex") {
        read_vertices(element);
      } else if (element.name == "face" || element.name == "tristrips") {
        read_faces(element);
      } else if (element.name == "edge" && element.find({"vertex1"}) && element.find({"vertex2"})) {
        read_edges(element);

      } else {
        for_each_record(element, [] {});
      }
    }
    // In a file with faces, an unused vertex is ignored. Otherwise it is a point.
    on_edge_.resize(vertices);
    for (uint32_t i = 0; i < vertices && !has_faces_ && cloud_ == nullptr; ++i) {
      if (!on_edge_[i]) mesh_.add_element(std::array{i});
    }
  }

  bool has_colours = false;
  uint64_t vertices = 0;
  std::vector<std::string> scalar_names;

 private:
  /// Reads an element's records, except for the first `done`.
  template <class Read>
  void for_each_record(const PlyElement& element, const Read& read, uint64_t done = 0) {
    for (uint64_t i = done; i < element.count && !element.properties.empty() && !is_cut_; ++i) {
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
    PlyPainter colour(element);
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

  void read_vertices(const PlyElement& element) {
    PlyVertexPlaces places(element);
    scalar_names = places.find_scalars(element, cloud_ != nullptr);
    if (!places.position[0] || !places.position[1]) throw FileError(file_, "its vertices have no x and y properties");
    const std::optional<PlyLayout> layout = has_lists(element) ? std::nullopt : records_.layout_of(element);
    cloud_ != nullptr ? read_points(element, places, layout) : read_corners(element, places, layout);
  }

  void read_points(const PlyElement& element, const PlyVertexPlaces& places, const std::optional<PlyLayout>& layout) {
    cloud_->colours_may_be_fractions = places.colour.may_be_fractions;
    if (layout) {
      records_.skip(*layout,
                    cloud_->add_records(
                        stream_, layout->range, pool_, progress_, [&](std::string_view record, PointBlock& block) {
                          places.add_point([&](size_t place) { return layout->value(record, place); }, 0, block);
                        }));
    }
    const auto read = [&] {
      places.add_point([&](size_t place) { return records_.value(place); }, records_.line(), cloud_->next());
    };
    for_each_record(element, read, layout ? layout->range.count : 0);
  }

  void read_corners(const PlyElement& element, const PlyVertexPlaces& places, const std::optional<PlyLayout>& layout) {
    PlyPainter colour(element);
    has_colours |= static_cast<bool>(colour);
    const bool has_uvs = places.uv[0] && places.uv[1];
    // A vertex is decoded into triples: its position, and then those of the others that it has.
    const auto decode = [&](const auto& value, Buffer<dvec3>& triples) {
      triples.push_back(ply_triple(places.position, value));
      if (places.normal[0]) triples.push_back(ply_triple(places.normal, value));
      if (has_uvs) triples.push_back(ply_triple(places.uv, value));
      if (colour) triples.push_back(ply_triple(places.colour.places, value));
      for (const size_t place : places.scalars) triples.emplace_back(value(place));
    };
    const auto take = [&](Buffer<dvec3>& triples) {
      for (auto next = triples.begin(); next != triples.end(); ++vertices) {
        const uint32_t vertex = mesh_.add_vertex(*next++, records_.line());
        if (places.normal[0]) mesh_.set_normal(*next++);
        if (has_uvs) mesh_.set_uv(*next++);
        if (colour) colour.paint(*next++, vertex, mesh_);
        for (size_t field = 0; field < places.scalars.size(); ++field) mesh_.set_scalar(field, next++->x);
      }
      triples.clear();
      return true;
    };
    mesh_.reserve(records_.room_for(element), 0);
    if (layout) {
      const auto decode_block = [&, size = layout->range.record_bytes](std::string_view bytes, Buffer<dvec3>& triples) {
        for (; !bytes.empty(); bytes.remove_prefix(size))
          decode([&](size_t place) { return layout->value(bytes, place); }, triples);
      };
      records_.skip(*layout, read_record_blocks<Buffer<dvec3>>(stream_, layout->range, file_, pool_, progress_,
                                                               decode_block, take));
    }
    Buffer<dvec3> triples;
    const auto read = [&] {
      decode([&](size_t place) { return records_.value(place); }, triples);
      take(triples);
    };
    for_each_record(element, read, layout ? layout->range.count : 0);
    colour.finish(mesh_);
  }

  /// Reads faces for as long as they are triangles, and returns how many were read.
  uint64_t read_triangles(const PlyElement& element, size_t indices) {
    const std::optional<PlyLayout> layout = records_.layout_of(element);
    if (!layout || !element.properties[indices].count_type || is_cut_) return 0;
    const auto decode = [&, size = layout->range.record_bytes](std::string_view bytes, Buffer<Corners>& triangles) {
      triangles.resize(bytes.size() / size);
      for (Corners& corners : triangles) {
        if (!layout->fits(bytes)) return triangles.clear();
        for (size_t k = 0; k < 3; ++k) corners[k] = ply_index(layout->value(bytes, indices, k));
        bytes.remove_prefix(size);
      }
    };
    const uint64_t count = read_record_blocks<Buffer<Corners>>(stream_, layout->range, file_, pool_, progress_, decode,
                                                               [&](const Buffer<Corners>& triangles) {
                                                                 if (!triangles.empty()) mesh_.add_triangles(triangles);
                                                                 return !triangles.empty();
                                                               });
    records_.skip(*layout, count);
    return count;
  }

  void read_faces(const PlyElement& element) {
    const PlyPlace indices = element.find({"vertex_indices", "vertex_index"});
    const PlyPlace uvs = element.find({"texcoord"});
    const PlyPlace texture = element.find({"texnumber"});
    PlyPainter colour(element);
    const bool colours_faces = colour && !has_colours;
    has_colours |= colours_faces && element.count > 0;
    if (!indices && element.count > 0) warnings_.add("indices", file_, 0, "its faces have no vertex_indices property");
    mesh_.reserve(0, records_.room_for(element));
    progress_.begin_stage("Reading", 0.6F);
    const bool is_plain = indices && element.name == "face" && !uvs && !texture && !colours_faces;
    const uint64_t done = is_plain ? read_triangles(element, *indices) : 0;
    std::vector<uint32_t> corners;
    const auto read = [&] {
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
    };
    for_each_record(element, read, done);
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

  std::istream& stream_;
  PlyRecords& records_;
  const std::string& file_;
  PlainMesh& mesh_;
  PointCloud* cloud_;
  Warnings& warnings_;
  ThreadPool& pool_;
  Progress& progress_;
  bool is_cut_ = false;
  bool has_faces_ = false;
  std::vector<bool> on_edge_;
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
  progress.begin_stage("Reading", 0.3F);
  Warnings warnings;
  PlyRecords records(*stream, file, warnings, progress);
  if (is_cloud(records) && has_splats(records))
    return splat_asset(read_ply_splats(*stream, records, file, warnings, pool, progress), path, kTrainerUp,
                       files.preview, warnings, pool, progress);

  PlainMesh mesh(file, warnings);
  AssetBuilder builder(path, warnings);
  Asset& asset = builder.asset;

  mesh.show_in(files.preview, asset);
  std::optional<PointCloud> cloud;
  if (is_cloud(records)) cloud.emplace(path, asset.up, files.preview, warnings);
  PlyModelReader reader(*stream, records, file, mesh, cloud ? &*cloud : nullptr, warnings, pool, progress);
  reader.read();
  if (cloud) cloud->scalar_names = reader.scalar_names;
  if (cloud) return std::move(*cloud).finish(pool, progress);
  for (const std::string& name : reader.scalar_names)
    asset.scalars.push_back(mesh.scalar_field(asset.scalars.size(), name));

  asset.materials.resize(std::max<size_t>(records.textures().size(), 1));
  for (Material& material : asset.materials) material.diffuse = reader.has_colours ? vec3(1) : material.diffuse;
  builder.set_mesh(std::move(mesh), false, pool, progress);
  asset.statistics.vertices = reader.vertices;
  for (size_t i = 0; i < records.textures().size(); ++i) {
    const std::string name = likeliest_reading(records.textures()[i]);
    try {
      const std::optional<std::filesystem::path> found = files.find(records.textures()[i], path);
      if (!found) throw FileError(name, "it was not found");
      ColourTexture(*found, files, pool, progress).apply_to(asset.materials[i]);
      asset.materials[i].name = printable(name);
      ++asset.statistics.textures;
    } catch (const FileError& error) {
      warnings.add("bad texture", file, 0, "the texture " + in_quotes(name) + " is not used: " + error.cause(),
                   kFilesListed);
    }
  }
  return std::move(builder).finish();
}

}  // namespace durer
