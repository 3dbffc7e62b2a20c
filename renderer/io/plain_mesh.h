// What the STL, PLY and glTF readers share: vertices that carry their own attributes, and faces that index them.
#pragma once

#include <istream>

#include "renderer/io/warnings.h"
#include "renderer/scene/model.h"

namespace durer {

/// Throws FileError for a file that is empty or past the limit.
void check_model_size(std::istream& stream, const std::string& file);

/// Numbers the objects that have primitives from 0, and returns their names made fit to show.
std::vector<std::string> objects_in_use(Mesh& mesh, const std::vector<std::string>& names);

class PlainMesh {
 public:
  /// Lines of a text file are named in warnings; 0 is no line.
  PlainMesh(std::string file, Warnings& warnings) : file_(std::move(file)), warnings_(warnings) {}

  /// One that is not a number, or out of range, keeps its index and is skipped with whatever uses it.
  uint32_t add_vertex(const dvec3& position, uint64_t line = 0);
  /// These set the last vertex's.
  void set_normal(const dvec3& normal);
  void set_uv(const dvec2& uv);
  void set_colour(Rgba colour);
  /// A further vertex like the given one, which must exist.
  uint32_t copy_vertex(uint32_t index);
  [[nodiscard]] size_t vertex_count() const { return positions_.size(); }

  /// A polygon, a line or a point, by how many corners it has.
  void add_element(std::span<const uint32_t> corners, uint64_t line = 0);
  [[nodiscard]] bool has_elements() const { return !mesh_.corners.empty(); }

  /// Sets the model's geometry, bounds, objects and counts. With `weld`, equal positions become one vertex, unless
  /// there are colours. Throws FileError if there is nothing to draw.
  void finish(Model& model, bool weld, ThreadPool& pool, Progress& progress) &&;

  /// For the elements that follow.
  uint32_t material = 0;
  uint32_t object = 0;
  std::vector<std::string> object_names{""};

 private:
  bool is_sound(std::span<const uint32_t> corners, uint64_t line);
  void add_primitive(const Corners& corners, Primitive kind, EdgeFlags edges);
  void move_attributes_to_corners();

  std::string file_;
  Warnings& warnings_;
  Buffer<dvec3> positions_;
  Buffer<PackedNormal> normals_;
  Mesh mesh_;
  std::vector<vec3> polygon_;
  std::vector<Corners> pieces_;
};

}  // namespace durer
