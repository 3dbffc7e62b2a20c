// The interface that hides whether a Geometry is a clustered mesh, a point cloud or Gaussian splats. Code outside a
// kind's own files calls this, and never tests which kind it has. The rasteriser's counterpart is
// renderer/raster/raster_path.h.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "renderer/geometry/geometry_filter.h"

namespace durer {

/// Decides whether a traversal descends into a box, which is in stored coordinates.
using BoxTest = std::function<bool(const Box& box)>;
/// Selects primitives by their index and their cluster.
using PrimitiveTest = std::function<bool(uint32_t primitive, const Cluster& cluster)>;

/// What a primitive belongs to.
struct PrimitiveOwner {
  /// This is kNoIndex unless the geometry is a batch.
  uint32_t node = kNoIndex;
  uint32_t material = 0;
  /// The primitive's own index.
  uint32_t primitive = 0;
};

struct GeometryHit {
  /// The distance along the ray, in multiples of its direction.
  double distance = 0;
  PrimitiveOwner owner;
  /// The corners of the primitive. A point repeats its position.
  std::array<vec3, 3> corners{};
  bool is_back_face = false;
};

/// A kind has no state. All positions are in stored coordinates, unless a method says otherwise.
class GeometryKind {
 public:
  using CornersVisitor = std::function<void(const std::array<vec3, 3>& corners)>;
  using VertexVisitor = std::function<void(const vec3& position, const PrimitiveOwner& owner)>;
  using CullTest = std::function<bool(uint32_t material)>;

  virtual ~GeometryKind() = default;

  /// Returns true if the primitives are connected, so that they have edges and form surfaces that occlude and can be
  /// ordered for painting. Otherwise they are independent samples.
  [[nodiscard]] virtual bool has_topology() const = 0;
  /// Returns the part that a camera should frame, if the kind tells it from its surroundings.
  [[nodiscard]] virtual std::optional<Box> subject_of(const Geometry& /*geometry*/) const { return std::nullopt; }
  [[nodiscard]] virtual uint64_t splat_count(const Geometry& /*geometry*/) const { return 0; }

  /// Returns the corners of a primitive, whose index is below Geometry::total_primitives().
  [[nodiscard]] virtual std::array<vec3, 3> corners_of(const Geometry& geometry, size_t primitive) const = 0;

  /// Visits the primitives in the boxes that `enters` accepts.
  virtual void for_each_primitive(const Geometry& geometry, const BoxTest& enters,
                                  const CornersVisitor& visit) const = 0;

  /// Visits the vertices that are not hidden, in the boxes that `enters` accepts. The caller applies the section plane.
  virtual void for_each_vertex(const Geometry& geometry, const GeometryFilter& filter, const BoxTest& enters,
                               const VertexVisitor& visit) const = 0;

  /// Adds to `box` the vertices in the boxes that `enters` accepts. `transform` applies to the mesh's own coordinates.
  /// If `is_wanted` is given, it selects among the primitives of a geometry that has several nodes or materials.
  virtual void add_vertices_to(DBox& box, const Geometry& geometry, const dmat4& transform, const BoxTest& enters,
                               const PrimitiveTest& is_wanted) const = 0;

  /// Returns the first visible primitive that the ray hits before `max_distance`. It ignores the back faces of the
  /// materials for which `culls_back_faces` is true.
  [[nodiscard]] virtual std::optional<GeometryHit> intersect(const Geometry& geometry, const GeometryFilter& filter,
                                                             const Ray& ray, double max_distance,
                                                             const CullTest& culls_back_faces) const = 0;

  /// Converts the geometry to ordinary clusters, for the operations that edit primitives. Returns nothing if it
  /// already has that form.
  [[nodiscard]] virtual std::optional<Geometry> to_clusters(const Geometry& geometry, ThreadPool& pool,
                                                            const Progress& progress) const = 0;
};

const GeometryKind& mesh_kind();
const GeometryKind& point_cloud_kind();
const GeometryKind& splat_cloud_kind();

/// A slab test. `inverse_direction` is the reciprocal of the ray's direction.
bool ray_hits_box(const Box& box, const Ray& ray, const dvec3& inverse_direction, double max_distance);

}  // namespace durer
