#include "renderer/query/outliers.h"

#include "renderer/geometry/geometry_kind.h"
#include "renderer/scene/cutaway.h"

namespace durer {
namespace {

constexpr uint64_t kOutlierSamples = 4000;
/// This fraction of the primitives may be outliers at each end of each axis.
constexpr double kOutlierFraction = 0.01;
/// Geometry within this many diagonals of the core is not an outlier.
constexpr double kMarginOfCore = 1;
/// Outliers are ignored only if the full bounds are this many times larger than the bounds without them.
constexpr double kMinShrinking = 8;

std::array<dvec3, 3> world_corners(const ShownMesh& mesh, const std::array<vec3, 3>& stored) {
  const auto [a, b, c] = stored;
  return {transform_point(mesh.to_world, a), transform_point(mesh.to_world, b), transform_point(mesh.to_world, c)};
}

double area_between(const std::array<dvec3, 3>& at) {
  return glm::length(glm::cross(at[1] - at[0], at[2] - at[0])) / 2;
}

bool box_holds(const DBox& box, const dvec3& point) { return point == glm::clamp(point, box.low, box.high); }

/// Adds the primitives that lie within `near` to `inlier_bounds`, and returns the area of the others.
double add_inliers(const ShownMesh& mesh, const DBox& near, DBox& inlier_bounds) {
  const auto is_undecided = [&](const Box& stored) {
    const DBox box = transformed({stored.low, stored.high}, mesh.to_world);
    const bool is_near = box_holds(near, box.low) && box_holds(near, box.high);
    if (is_near) inlier_bounds.add(box);
    return !is_near;
  };
  double area_outside = 0;
  mesh.geometry->kind().for_each_primitive(*mesh.geometry, is_undecided, [&](const std::array<vec3, 3>& stored) {
    const std::array<dvec3, 3> corners = world_corners(mesh, stored);
    const bool is_inside =
        std::all_of(corners.begin(), corners.end(), [&](const dvec3& corner) { return box_holds(near, corner); });
    for (size_t k = 0; is_inside && k < 3; ++k) inlier_bounds.add(corners[k]);
    area_outside += is_inside ? 0 : area_between(corners);
  });
  return area_outside;
}

DBox core_of(std::vector<dvec3> points) {
  const auto skipped = static_cast<size_t>(kOutlierFraction * static_cast<double>(points.size()));
  DBox core;
  for (int axis = 0; axis < 3; ++axis) {
    std::sort(points.begin(), points.end(), [axis](const dvec3& a, const dvec3& b) { return a[axis] < b[axis]; });
    core.low[axis] = points[skipped][axis];
    core.high[axis] = points[points.size() - 1 - skipped][axis];
  }
  return core;
}

}  // namespace

std::optional<DBox> bounds_without_outliers(const Scene& scene) {
  const ShownMeshes shown(scene, {});
  DBox subjects;
  bool has_subject = false;
  shown.for_each([&](const ShownMesh& mesh) {
    const std::optional<Box> subject = mesh.geometry->kind().subject_of(*mesh.geometry);
    const Box box = subject.value_or(mesh.geometry->bounds);
    subjects.add(transformed({box.low, box.high}, mesh.to_world));
    has_subject |= subject.has_value();
  });
  if (has_subject) return subjects;

  const uint64_t step = scene.statistics().primitives() / kOutlierSamples + 1;
  std::vector<dvec3> points;
  uint64_t next = 0;
  shown.for_each([&](const ShownMesh& mesh) {
    const Geometry& geometry = *mesh.geometry;
    const uint64_t count = geometry.total_primitives();
    for (; next < count; next += step) {
      for (const dvec3& corner : world_corners(mesh, geometry.kind().corners_of(geometry, static_cast<size_t>(next))))
        points.push_back(corner);
    }
    next -= count;
  });
  if (points.empty()) return std::nullopt;
  const DBox core = core_of(std::move(points));
  const double whole_size = glm::length(scene.bounds().size());
  const double size = glm::length(core.size());
  if (size == 0 || size * kMinShrinking > whole_size) return std::nullopt;

  // A wide floor also has few triangles, but its area shows that it is not an outlier.
  const DBox near{core.low - kMarginOfCore * size, core.high + kMarginOfCore * size};
  DBox inlier_bounds;
  double area_outside = 0;
  shown.for_each([&](const ShownMesh& mesh) { area_outside += add_inliers(mesh, near, inlier_bounds); });
  constexpr double kMaxOutlierArea = 1e-3;  // This is a fraction of the square of the full size.
  const bool is_outlier = area_outside < kMaxOutlierArea * whole_size * whole_size;
  return is_outlier && !inlier_bounds.empty() && glm::length(inlier_bounds.size()) * kMinShrinking <= whole_size
             ? std::optional(inlier_bounds)
             : std::nullopt;
}

}  // namespace durer
