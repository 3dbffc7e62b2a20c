#include "renderer/compare/compare.h"

#include "renderer/compare/subdivide.h"
#include "renderer/compare/surface_distance.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/geometry/point_tree.h"

namespace durer {
namespace {

constexpr size_t kQueriesPerTask = 4096;
/// A mesh is copied for the comparison, which takes about 150 bytes for each triangle.
constexpr uint64_t kMaxComparedTriangles = 30'000'000;

struct DeviationSums {
  double weight = 0;
  double distances = 0;
  double squares = 0;
  double max = 0;

  void add(double distance, double own_weight) {
    merge({own_weight, own_weight * distance, own_weight * distance * distance, distance});
  }
  void merge(const DeviationSums& other) {
    *this = {weight + other.weight, distances + other.distances, squares + other.squares, std::max(max, other.max)};
  }
};

class Comparison {
 public:
  Comparison(const Scene& scene, const Scene& reference, double reference_scale, ThreadPool& pool, Progress& progress)
      : space_(scene.bounds()),
        surface_(reference, glm::inverse(space_.restoring_matrix()) * dmat4(dmat3(reference_scale)), pool, progress),
        pool_(pool),
        progress_(progress) {}

  void add_distances(Model& model) {
    const auto asset = std::make_shared<Asset>(*model.asset);
    const size_t field = find_scalar_field(*asset, kDistanceName).value_or(asset->scalars.size());
    const Geometry& first = *asset->meshes.front();
    if (asset->is_one_batch && point_tree_of(first) != nullptr) {
      asset->meshes = {std::make_shared<Geometry>(cloud_with_distances(first, model.to_world(), field))};
      asset->scalars.resize(std::max(asset->scalars.size(), field + 1));
      asset->scalars[field] = {kDistanceName, 0, deviation().max, true};
    } else {
      // A mesh that has no room for another field gives up its last one.
      replace_meshes(*asset, model.to_world(), std::min(field, kMaxScalarFields - 1));
    }
    model = {.asset = asset, .placement = model.placement, .parent_transform = model.parent_transform};
  }

  /// Lines and points count only in a scene without surfaces.
  [[nodiscard]] Deviation deviation() const {
    const DeviationSums& sums = by_area_.weight > 0 ? by_area_ : by_point_;
    return {sums.distances / sums.weight, std::sqrt(sums.squares / sums.weight), std::max(by_area_.max, by_point_.max)};
  }

 private:
  /// Calls visit(index, distance_to, sums) for `count` items in parallel, where distance_to(position) measures a stored
  /// position. The result does not depend on the number of threads.
  template <class Visit>
  DeviationSums measure(size_t count, const dmat4& to_world, const Visit& visit) {
    const dmat4 to_space = glm::inverse(space_.restoring_matrix()) * to_world;
    std::vector<DeviationSums> sums(divide_up(count, kQueriesPerTask));
    pool_.for_each(sums.size(), [&](size_t task, int /*worker*/) {
      progress_.report(static_cast<double>(task) / static_cast<double>(sums.size()));
      uint32_t hint = 0;
      const auto distance_to = [&](const vec3& stored) {
        return static_cast<float>(surface_.from(transform_point(to_space, stored), hint) * space_.scale);
      };
      DeviationSums own;
      for (size_t i = task * kQueriesPerTask; i < std::min((task + 1) * kQueriesPerTask, count); ++i)
        visit(i, distance_to, own);
      sums[task] = own;
    });
    DeviationSums total;
    for (const DeviationSums& own : sums) total.merge(own);
    return total;
  }

  Geometry cloud_with_distances(Geometry cloud, const dmat4& to_world, size_t field) {
    const auto tree = std::make_shared<PointTree>(*point_tree_of(cloud));
    tree->scalars.resize(std::max(tree->scalars.size(), field + 1));
    Buffer<float>& distances = tree->scalars[field] = Buffer<float>(tree->points.size());
    progress_.begin_stage("Comparing", 1);
    by_point_.merge(measure(distances.size(), to_world * cloud.normalisation.restoring_matrix(),
                            [&](size_t i, const auto& distance_to, DeviationSums& sums) {
                              distances[i] = i % kNodePoints < tree->nodes[i / kNodePoints].point_count
                                                 ? distance_to(tree->points[i].position)
                                                 : 0;
                              if (i < tree->count) sums.add(distances[i], 1);
                            }));
    cloud.kind_data = tree;
    return cloud;
  }

  void replace_meshes(Asset& asset, const dmat4& to_world, size_t field) {
    const Normalisation normalisation(asset.bounds);
    const dmat4 from_stored = to_world * normalisation.restoring_matrix();
    Mesh mesh = subdivided(asset, edge_length_for(asset) / normalisation.scale, progress_);
    Buffer<vec4>& plane = mesh.extras[plane_of_scalar(field)];
    plane.resize(mesh.positions.size(), vec4(0));
    const auto component = static_cast<int>(field % 4);
    progress_.begin_stage("Comparing", 0.5F);
    by_point_.merge(measure(plane.size(), from_stored, [&](size_t i, const auto& distance_to, DeviationSums& sums) {
      sums.add(plane[i][component] = distance_to(mesh.positions[i]), 1);
    }));
    progress_.begin_stage("Comparing", 0.85F);
    by_area_.merge(
        measure(mesh.corners.size(), from_stored, [&](size_t i, const auto& distance_to, DeviationSums& sums) {
          const auto [a, b, c] = mesh.corners[i];
          const dmat3 edges = dmat3(from_stored) * dmat3(mesh.positions[b] - mesh.positions[a],
                                                         mesh.positions[c] - mesh.positions[a], vec3(0));
          const double area = glm::length(glm::cross(edges[0], edges[1])) / 2;
          if (area == 0) return;
          // These weights for the centroid and the corners integrate a quadratic exactly.
          sums.add(distance_to((mesh.positions[a] + mesh.positions[b] + mesh.positions[c]) / 3.0F), area * 3 / 4);
          for (const uint32_t corner : {a, b, c}) sums.add(plane[corner][component], area / 12);
        }));
    const ModelStatistics statistics = asset.statistics;
    const bool has_separate_nodes = !asset.is_one_batch || asset.meshes.front()->has_separate_nodes;
    Progress unwatched(&progress_);
    Geometry geometry = make_geometry(std::move(mesh), normalisation, pool_, unwatched);
    geometry.has_separate_nodes = has_separate_nodes;
    const uint32_t node = asset.instances.front().node;
    asset.animation.reset();
    asset.set_batch(std::move(geometry), node);
    asset.statistics = statistics;
    asset.scalars.resize(std::max(asset.scalars.size(), field + 1));
    asset.scalars[field] = {kDistanceName, 0, deviation().max, true};
  }

  /// Returns an edge length that resolves about a two-hundredth of the model, unless that would add too many triangles.
  static double edge_length_for(const Asset& asset) {
    constexpr double kEdgesAcross = 200;
    constexpr double kMaxAddedTriangles = 1'000'000;
    // Bisection makes about this many triangles for each square of the edge length, and for each length along a sliver.
    constexpr double kPerSquare = 5;
    constexpr double kPerLength = 6;
    double area = 0;
    double long_edges = 0;
    const double finest = 2 * asset.bounds.radius() / kEdgesAcross;
    for (const Instance& instance : asset.instances) {
      const Geometry& mesh = *asset.meshes[instance.mesh];
      const dmat3 linear = dmat3(instance.transform) * mesh.normalisation.scale;
      for (uint32_t i = 0, count = mesh.triangle_count(); i < count; ++i) {
        const auto [a, b, c] = mesh.corners_of(i);
        const dmat3 edges = linear * dmat3(b - a, c - a, c - b);
        area += glm::length(glm::cross(edges[0], edges[1])) / 2;
        long_edges +=
            std::max(std::max({glm::length(edges[0]), glm::length(edges[1]), glm::length(edges[2])}) - finest, 0.0);
      }
    }
    return std::max(
        {finest, std::sqrt(kPerSquare * area / kMaxAddedTriangles), kPerLength * long_edges / kMaxAddedTriangles});
  }

  Normalisation space_;
  SurfaceDistance surface_;
  ThreadPool& pool_;
  Progress& progress_;
  DeviationSums by_area_;
  DeviationSums by_point_;
};

}  // namespace

Scene compared(Scene scene, const Scene& reference, double reference_scale, ThreadPool& pool, Progress& progress) {
  if (scene.statistics().triangles > kMaxComparedTriangles)
    throw LimitExceeded("a model of more than " + with_thousands(kMaxComparedTriangles) +
                        " triangles cannot be compared");
  progress.begin_part(0, 0.2);
  progress.begin_stage("Indexing the reference", 1);
  Comparison comparison(scene, reference, reference_scale, pool, progress);
  for (size_t i = 0; i < scene.models.size(); ++i) {
    const auto at = [&](size_t index) {
      return 0.2 + 0.8 * static_cast<double>(index) / static_cast<double>(scene.models.size());
    };
    progress.begin_part(at(i), at(i + 1));
    comparison.add_distances(scene.models[i]);
  }
  scene.deviation = comparison.deviation();
  return scene;
}

}  // namespace durer
