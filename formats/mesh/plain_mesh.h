// An indexed mesh under construction, which most readers fill: vertices that carry their own attributes, and faces that
// index them.
#pragma once

#include <istream>

#include "formats/files/warnings.h"
#include "formats/mesh/position_list.h"
#include "renderer/mesh/weld.h"
#include "renderer/scene/asset.h"

namespace durer {

class Preview;

/// Throws FileError for a file that is empty or past the limit.
void check_model_size(std::istream& stream, const std::string& file);

/// Renumbers the runs' nodes from 0, leaving out those with no primitives, and returns them under their names.
std::vector<Node> nodes_in_use(Mesh& mesh, const std::vector<std::string>& names);

/// Throws the FileError for a file in which nothing can be drawn, with the first warning as its cause.
[[noreturn]] void refuse_as_empty(const std::string& file, const Warnings& warnings);

class PlainMesh {
 public:
  /// Warnings name the line of a text file. The line 0 means that there is none.
  PlainMesh(std::string file, Warnings& warnings) : file_(std::move(file)), warnings_(warnings) {}

  /// Reserves memory. The caller must have checked that the file has room for these counts.
  void reserve(uint64_t vertices, uint64_t primitives);
  /// Sends the vertices to a preview as they arrive. `preview` may be null.
  void show_in(Preview* preview, const Asset& asset);

  /// Adds a vertex. One that is NaN or out of range keeps its index, but every element that uses it is skipped.
  uint32_t add_vertex(const dvec3& position, uint64_t line = 0);
  /// These set an attribute of the last vertex.
  void set_normal(const dvec3& normal);
  void set_uv(const dvec2& uv, int set = 0);
  void set_tangent(const vec4& tangent);
  void set_colour(Rgba colour);
  void set_scalar(size_t field, double value);
  void set_colour_of(uint32_t vertex, Rgba colour);
  /// Makes the geometry record which vertex each of its own came from. Call this after all vertices are added.
  void keep_vertex_numbers();
  /// Appends a copy of an existing vertex, and returns its index.
  uint32_t copy_vertex(uint32_t index);
  /// Describes a field that set_scalar() has filled.
  [[nodiscard]] ScalarField scalar_field(size_t field, std::string name) const;
  [[nodiscard]] size_t vertex_count() const { return positions_.size(); }
  [[nodiscard]] dvec3 position_of(uint32_t vertex) const { return positions_[vertex]; }

  /// Adds a polygon, a line or a point, depending on the number of corners.
  void add_element(std::span<const uint32_t> corners, uint64_t line = 0);
  void add_triangle(const Corners& corners, EdgeFlags edges) {
    if (is_sound(corners, 0)) add_primitive(corners, Primitive::Triangle, edges);
  }
  /// Adds many triangles, faster than add_element() would.
  void add_triangles(std::span<const Corners> triangles);
  /// Adds triangles whose positions are all valid. Equal positions among all calls of this method are welded into one
  /// vertex.
  void add_welded(std::span<const vec3> positions, std::span<const uint32_t> corners);
  /// Adds a transformed copy of a geometry that has no tangents and one UV set at most.
  void add_geometry(const Geometry& geometry, const dmat4& transform);
  [[nodiscard]] bool has_elements() const { return !mesh_.corners.empty(); }

  std::vector<Node> nodes_in_use(const std::vector<std::string>& names) { return durer::nodes_in_use(mesh_, names); }
  /// Returns the bounds of the vertices that are used.
  [[nodiscard]] DBox bounds() const { return used_bounds(nullptr); }

  /// Builds the geometry. `bounds` must contain the mesh's own bounds.
  Geometry to_geometry(const DBox& bounds, const Normalisation& normalisation, ThreadPool& pool, Progress& progress) &&;
  struct Finished {
    /// Its positions are normalised by Normalisation(bounds).
    Mesh mesh;
    DBox bounds;
    uint64_t vertex_count = 0;
  };
  /// With `weld`, equal positions become one vertex unless there are colours. Throws FileError if there is nothing to
  /// draw.
  Finished finish(bool weld, ThreadPool& pool) &&;

  /// These apply to the elements that are added next.
  uint32_t material = 0;
  uint32_t node = 0;
  bool has_tangents = false;

 private:
  bool is_sound(std::span<const uint32_t> corners, uint64_t line);
  void add_primitive(const Corners& corners, Primitive kind, EdgeFlags edges);
  void check_room(size_t vertices, size_t primitives) const;
  void show_new_vertices(size_t min_value);
  [[nodiscard]] DBox used_bounds(ThreadPool* pool) const;
  void move_attributes_to_corners();

  std::string file_;
  Warnings& warnings_;
  PositionList positions_;
  bool has_unusable_vertices_ = false;
  Welder welder_;
  size_t welded_count_ = 0;
  Preview* preview_ = nullptr;
  size_t vertices_shown_ = 0;
  Buffer<PackedNormal> normals_;
  Mesh mesh_;
  std::vector<vec3> polygon_;
  std::vector<Corners> pieces_;
};

}  // namespace durer
