#include "formats/mesh/plain_mesh.h"

#include <algorithm>
#include <utility>
#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/files/names.h"
#include "formats/files/preview.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/mesh/triangulate.h"
#include "renderer/scene/scalar_fields.h"

namespace durer {
namespace {

constexpr size_t kVerticesShownAtOnce = 1 << 16;
constexpr Rgba kNoColour = pack_rgba(255, 255, 255);

template <class T>
void set_last(Buffer<T>& values, size_t count, const T& value, const T& absent) {
  values.resize(count, absent);
  values.back() = value;
}

}  // namespace

void check_model_size(std::istream& stream, const std::string& file) {
  const uint64_t size = size_of(stream);
  if (size == 0) throw FileError(file, "the file is empty");
  if (size > kLargestModelFile)
    throw FileError(file, "it is " + with_thousands(size) + " bytes; the limit is " +
                              std::to_string(kLargestModelFile >> 30) + " GiB");
}

std::vector<Node> nodes_in_use(Mesh& mesh, const std::vector<std::string>& names) {
  std::vector<uint32_t> numbers(names.size(), kNoIndex);
  std::vector<Node> used;
  for (Mesh::Run& run : mesh.runs) {
    if (run.count > 0 && numbers[run.node] == kNoIndex) {
      numbers[run.node] = static_cast<uint32_t>(used.size());
      used.push_back({printable(likeliest_reading(unquoted(names[run.node])))});
    }
    run.node = run.count > 0 ? numbers[run.node] : 0;
  }
  return used;
}

void PlainMesh::reserve(uint64_t vertices, uint64_t primitives) {
  if (positions_.is_in_floats()) positions_.floats.reserve(static_cast<size_t>(std::min(vertices, kMaxVertices)));
  mesh_.corners.reserve(static_cast<size_t>(std::min(primitives, kMaxPrimitives)));
}

void PlainMesh::show_in(Preview* preview, const Asset& asset) {
  preview_ = preview;
  if (preview != nullptr) preview->begin(asset.name, asset.up);
}

void PlainMesh::show_new_vertices(size_t min_value) {
  if (preview_ == nullptr || positions_.size() - vertices_shown_ < min_value) return;
  const size_t first = std::exchange(vertices_shown_, positions_.size());
  preview_->add_vertices(vertices_shown_ - first, [&](size_t i) {
    Preview::Sample sample{positions_[first + i]};
    if (first + i < mesh_.colours.size()) sample.colour = mesh_.colours[first + i];
    return sample;
  });
}

void PlainMesh::check_room(size_t vertices, size_t primitives) const {
  if (positions_.size() + vertices > kMaxVertices)
    throw FileError(file_, "it has more vertices than the limit of " + with_thousands(kMaxVertices));
  if (mesh_.corners.size() + primitives > kMaxPrimitives)
    throw FileError(file_,
                    "it has more triangles, lines and points than the limit of " + with_thousands(kMaxPrimitives));
}

uint32_t PlainMesh::add_vertex(const dvec3& position, uint64_t line) {
  check_room(1, 0);
  show_new_vertices(kVerticesShownAtOnce);
  const bool is_usable = glm::all(glm::lessThan(glm::abs(position), dvec3(kLargestCoordinate)));
  if (!is_usable && !warnings_.count_repeat("vertex"))
    warnings_.add("vertex", file_, line,
                  "a vertex does not have three usable numbers, so it is skipped with whatever uses it");
  has_unusable_vertices_ |= !is_usable;
  positions_.push_back(is_usable ? position : dvec3(std::numeric_limits<double>::quiet_NaN()));
  return static_cast<uint32_t>(positions_.size() - 1);
}

void PlainMesh::set_normal(const dvec3& normal) {
  set_last(normals_, positions_.size(), pack_normal(normalize_or(normal, dvec3(0))), 0U);
}

void PlainMesh::set_uv(const dvec2& uv, int set) {
  const bool is_usable = glm::all(glm::lessThan(glm::abs(uv), dvec2(kLargestCoordinate)));
  const vec2 value = is_usable ? vec2(uv) : vec2(0);
  if (set == 0) return set_last(mesh_.uvs, positions_.size(), value, vec2(0));
  Buffer<vec4>& plane = mesh_.extras[plane_of_uv_set(set)];
  plane.resize(positions_.size(), vec4(0));
  for (int axis = 0; axis < 2; ++axis) plane.back()[component_of_uv_set(set) + axis] = value[axis];
}

void PlainMesh::set_tangent(const vec4& tangent) {
  set_last(mesh_.extras[kTangentPlane], positions_.size(), vec4(vec3(tangent), tangent.w < 0 ? -1 : 1), vec4(0));
}

void PlainMesh::set_scalar(size_t field, double value) {
  Buffer<vec4>& plane = mesh_.extras[plane_of_scalar(field)];
  plane.resize(positions_.size(), vec4(0));
  plane.back()[static_cast<int>(field % 4)] = usable_scalar(value);
}

ScalarField PlainMesh::scalar_field(size_t field, std::string name) const {
  const Buffer<vec4>& plane = mesh_.extras[plane_of_scalar(field)];
  return describe_scalars(std::move(name), plane.size(),
                          [&](size_t i) { return plane[i][static_cast<int>(field % 4)]; });
}

void PlainMesh::set_colour(Rgba colour) { set_last(mesh_.colours, positions_.size(), colour, kNoColour); }

void PlainMesh::set_colour_of(uint32_t vertex, Rgba colour) {
  mesh_.colours.resize(positions_.size(), kNoColour);
  mesh_.colours[vertex] = colour;
}

void PlainMesh::keep_vertex_numbers() { mesh_.colours.resize(positions_.size(), kNoColour); }

uint32_t PlainMesh::copy_vertex(uint32_t index) {
  positions_.push_back(positions_[index]);
  if (index < normals_.size()) set_last(normals_, positions_.size(), PackedNormal{normals_[index]}, 0U);
  if (index < mesh_.uvs.size()) set_uv(mesh_.uvs[index]);
  if (index < mesh_.colours.size()) set_colour(mesh_.colours[index]);
  for (Buffer<vec4>& plane : mesh_.extras) {
    if (index < plane.size()) set_last(plane, positions_.size(), vec4(plane[index]), vec4(0));
  }
  return static_cast<uint32_t>(positions_.size() - 1);
}

bool PlainMesh::is_sound(std::span<const uint32_t> corners, uint64_t line) {
  for (const uint32_t index : corners) {
    if (index < positions_.size() && !(has_unusable_vertices_ && std::isnan(positions_[index].x))) continue;
    if (index >= positions_.size() && !warnings_.count_repeat("index"))
      warnings_.add("index", file_, line, "a face uses a vertex that the file does not have, and is skipped");
    return false;
  }
  if (corners.size() <= kMaxFaceCorners) return !corners.empty();
  warnings_.add("corners", file_, line,
                "a face has more than " + with_thousands(kMaxFaceCorners) + " corners, and is skipped");
  return false;
}

void PlainMesh::add_primitive(const Corners& corners, Primitive kind, EdgeFlags edges) {
  check_room(0, 1);
  mesh_.corners.push_back(corners);
  if (edges != kAllEdges) set_last(mesh_.edges, mesh_.corners.size(), edges, kAllEdges);
  append_run(mesh_.runs, {1, material, kind, node, has_tangents});
}

void PlainMesh::add_element(std::span<const uint32_t> corners, uint64_t line) {
  if (!is_sound(corners, line)) return;
  if (corners.size() <= 3) {
    constexpr std::array kKinds{Primitive::Point, Primitive::Line, Primitive::Triangle};
    return add_primitive({corners.front(), corners[corners.size() / 2], corners.back()}, kKinds[corners.size() - 1],
                         kAllEdges);
  }
  DBox box;
  for (const uint32_t index : corners) box.add(positions_[index]);
  const Normalisation own_space(box);
  polygon_.clear();
  for (const uint32_t index : corners) polygon_.push_back(own_space.to_stored(positions_[index]));
  triangulate(polygon_, pieces_);
  for (const Corners& piece : pieces_)
    add_primitive({corners[piece[0]], corners[piece[1]], corners[piece[2]]}, Primitive::Triangle,
                  polygon_edges(piece, corners.size()));
}

void PlainMesh::add_triangles(std::span<const Corners> triangles) {
  uint32_t highest = 0;
  for (const auto& [a, b, c] : triangles) highest = std::max({highest, a, b, c});
  if (has_unusable_vertices_ || highest >= positions_.size()) {
    for (const Corners& corners : triangles) add_element(corners);
    return;
  }
  check_room(0, triangles.size());
  mesh_.corners.resize(mesh_.corners.size() + triangles.size());
  std::copy_backward(triangles.begin(), triangles.end(), mesh_.corners.end());
  append_run(mesh_.runs, {static_cast<uint32_t>(triangles.size()), material, Primitive::Triangle, node, has_tangents});
}

void PlainMesh::add_welded(std::span<const vec3> positions, std::span<const uint32_t> corners) {
  const size_t count = corners.size() / 3;
  check_room(positions.size(), count);
  Buffer<uint32_t> indices(positions.size());
  welder_.add(positions, positions_.floats, indices.data());
  welded_count_ = positions_.size();
  mesh_.corners.resize(mesh_.corners.size() + count);
  Corners* added = &mesh_.corners.back() + 1 - count;
  for (size_t i = 0; i < count; ++i)
    added[i] = {indices[corners[3 * i]], indices[corners[3 * i + 1]], indices[corners[3 * i + 2]]};
  append_run(mesh_.runs, {static_cast<uint32_t>(count), material, Primitive::Triangle, node, has_tangents});
  show_new_vertices(kVerticesShownAtOnce);
}

void PlainMesh::add_geometry(const Geometry& geometry, const dmat4& transform) {
  const auto first = static_cast<uint32_t>(positions_.size());
  const dmat3 normal_transform = normal_matrix(dmat3(transform));
  const bool has_uvs = geometry.has_uvs();
  const bool has_colours = std::any_of(geometry.submeshes.begin(), geometry.submeshes.end(),
                                       [](const Submesh& submesh) { return submesh.has_colours; });
  for (uint32_t i = 0; i < geometry.vertex_count(); ++i) {
    add_vertex(transform_point(transform, geometry.position_of(i)));
    // A generated normal is kept, because generating it again would smooth across objects that touch.
    const PackedNormal normal = geometry.vertices[i].normal;
    set_normal(normal_transform * dvec3(unpack_normal(normal)));
    if (normals_.back() != 0) normals_.back() |= normal & kGeneratedNormal;
    if (has_uvs) set_uv(geometry.attributes[i].uv);
    if (has_colours) set_colour(geometry.attributes[i].colour);
  }
  const bool is_mirrored = glm::determinant(dmat3(transform)) < 0;
  for (const Cluster& cluster : geometry.clusters) {
    const Submesh& submesh = geometry.submeshes[cluster.submesh];
    const bool reverses = is_mirrored && submesh.primitive == Primitive::Triangle;
    material = submesh.material;
    for (const ClusterPrimitive& primitive : geometry.primitives_of(cluster)) {
      const Corners corners{first + primitive.vertex(0), first + primitive.vertex(reverses ? 2 : 1),
                            first + primitive.vertex(reverses ? 1 : 2)};
      if (is_sound(corners, 0))
        add_primitive(corners, submesh.primitive, reverses ? reversed_edges(primitive.edges) : primitive.edges);
    }
  }
}

void PlainMesh::move_attributes_to_corners() {
  if (!mesh_.edges.empty()) mesh_.edges.resize(mesh_.corners.size(), kAllEdges);
  const size_t count = mesh_.positions.size();
  if (!mesh_.colours.empty()) mesh_.colours.resize(count, kNoColour);
  for (Buffer<vec4>& plane : mesh_.extras) plane.resize(plane.empty() ? 0 : count, vec4(0));
  if (!mesh_.uvs.empty()) {
    mesh_.uvs.resize(count, vec2(0));
    mesh_.corner_uvs = mesh_.corners;
  }
  if (normals_.empty()) return;
  normals_.resize(count, 0);
  mesh_.corner_normals.reserve(mesh_.corners.size());
  for (const auto& [a, b, c] : mesh_.corners) mesh_.corner_normals.push_back({normals_[a], normals_[b], normals_[c]});
}

void refuse_as_empty(const std::string& file, const Warnings& warnings) {
  if (warnings.entries().empty()) throw FileError(file, "it has no geometry");
  const Warnings::Entry& first = warnings.entries().front();
  throw FileError(file, first.line, "nothing in it can be drawn; " + first.text);
}

DBox PlainMesh::used_bounds(ThreadPool* pool) const {
  constexpr size_t kAtOnce = 1 << 18;
  std::vector<DBox> boxes(divide_up(mesh_.corners.size(), kAtOnce));
  ThreadPool alone(1);
  (pool != nullptr ? *pool : alone).for_ranges(mesh_.corners.size(), kAtOnce, [&](size_t begin, size_t end) {
    DBox box;
    for (size_t i = begin; i < end; ++i) {
      for (const uint32_t index : mesh_.corners[i]) box.add(positions_[index]);
    }
    boxes[begin / kAtOnce] = box;
  });
  DBox whole;
  for (const DBox& box : boxes) whole.add(box);
  return whole;
}

Geometry PlainMesh::to_geometry(const DBox& bounds, const Normalisation& normalisation, ThreadPool& pool,
                                Progress& progress) && {
  mesh_.positions = positions_.take_stored(bounds, normalisation, pool);
  move_attributes_to_corners();
  return make_geometry(std::move(mesh_), normalisation, pool, progress);
}

PlainMesh::Finished PlainMesh::finish(bool weld, ThreadPool& pool) && {
  if (mesh_.corners.empty()) refuse_as_empty(file_, warnings_);
  show_new_vertices(0);
  if (preview_ != nullptr) preview_->end_vertices();
  welder_ = {};
  const DBox bounds = used_bounds(&pool);
  mesh_.positions = positions_.take_stored(bounds, Normalisation(bounds), pool);
  uint64_t vertex_count = mesh_.positions.size();
  // Rounding can make a few more positions equal, but on a large mesh they are not worth another pass.
  constexpr size_t kMaxWeldedTwice = 4'000'000;
  if (weld && (welded_count_ < mesh_.positions.size() || welded_count_ <= kMaxWeldedTwice)) {
    const Buffer<uint32_t> first = first_equal_positions(mesh_.positions);
    for (uint32_t i = 0; i < first.size(); ++i) vertex_count -= first[i] == i ? 0 : 1;
    for (size_t i = 0; vertex_count < first.size() && mesh_.colours.empty() && i < mesh_.corners.size(); ++i) {
      for (uint32_t& index : mesh_.corners[i]) index = first[index];
    }
  }
  move_attributes_to_corners();
  return {std::move(mesh_), bounds, vertex_count};
}

}  // namespace durer
