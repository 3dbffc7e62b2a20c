// The visible geometry of a scene, as the indexed lists that the writers need.
#pragma once

#include "renderer/scene/cutaway.h"

namespace durer {

/// The primitives of one object that share a material and a kind.
struct ExportPart {
  std::string name;
  const Material* material = nullptr;
  const Geometry* geometry = nullptr;
  const Submesh* submesh = nullptr;
  /// The transforms from stored coordinates to those of the file.
  dmat4 transform{1};
  dmat3 normal_transform{1};
  bool has_normals = false;
  /// The distinct vertices, as indices into the geometry.
  std::vector<uint32_t> vertices;
  /// Each primitive has corner_count() indices into `vertices`.
  std::vector<uint32_t> indices;

  [[nodiscard]] size_t corner_count() const {
    return submesh->primitive == Primitive::Triangle ? 3 : submesh->primitive == Primitive::Line ? 2 : 1;
  }
  [[nodiscard]] bool has_colours() const { return submesh->has_colours && !material->ignores_vertex_colours; }
  [[nodiscard]] bool shows(const TextureMap& map) const { return map && submesh->has_uv_set(map.uv_set); }

  // These take an element of `vertices`.
  [[nodiscard]] dvec3 position(uint32_t vertex) const {
    return transform_point(transform, geometry->vertices[vertex].position);
  }
  [[nodiscard]] vec3 normal(uint32_t vertex) const {
    return normalize_or(normal_transform * dvec3(unpack_normal(geometry->vertices[vertex].normal)), dvec3(0, 0, 1));
  }
  [[nodiscard]] Rgba colour(uint32_t vertex) const {
    return has_colours() ? geometry->attributes[vertex].colour : kNoAttributes.colour;
  }
  /// Returns the coordinates at which a map is read, with v upward.
  [[nodiscard]] vec2 uv(uint32_t vertex, const TextureMap& map) const {
    return map.transform * vec3(geometry->uv_of(vertex, map.uv_set), 1);
  }
};

struct ExportParts {
  std::vector<ExportPart> parts;
  DBox bounds;
  /// These are the cut meshes and converted clouds that the parts refer to.
  std::vector<std::unique_ptr<Geometry>> owned;
};

/// Gathers what is shown, without props. `transform` applies to world coordinates. Unless `keeps_generated_normals` is
/// set, normals that the file did not have are dropped, so that its vertices stay shared. The scene and the cutaway
/// must outlive the result. Throws Cancelled.
ExportParts gather_parts(const Scene& scene, const Cutaway& cutaway, const dmat4& transform,
                         bool keeps_generated_normals, ThreadPool& pool, const Progress& progress);

}  // namespace durer
