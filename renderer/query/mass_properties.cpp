#include "renderer/query/mass_properties.h"

#include <map>

#include "renderer/geometry/exact_bounds.h"
#include "renderer/mesh/position_key.h"
#include "renderer/query/corner_keys.h"
#include "renderer/query/mesh_defects.h"

namespace durer {
namespace {

/// Sums edge hashes that cancel in pairs, which shows whether a mesh is closed without an edge table.
class EdgeBalance {
 public:
  void add(const std::array<uint64_t, 3>& keys) {
    for (size_t k = 0; k < 3; ++k) {
      const uint64_t from = keys[k];
      const uint64_t to = keys[(k + 1) % 3];
      const uint64_t edge = from == to ? 0 : mix_bits(from + to);
      unpaired_ ^= edge;
      unopposed_ += from < to ? edge : 0 - edge;
    }
  }

  [[nodiscard]] bool is_closed() const { return unpaired_ == 0; }
  [[nodiscard]] bool is_oriented() const { return unopposed_ == 0; }

 private:
  uint64_t unpaired_ = 0;
  uint64_t unopposed_ = 0;
};

struct MeshMeasures {
  uint64_t triangles = 0;
  double area = 0;
  double signed_volume = 0;
  EdgeBalance balance;
};

MeshMeasures measure(const Geometry& geometry, const dmat3& linear, const PrimitiveTest& is_wanted,
                     const Progress& progress, const CornerKeys* joined = nullptr) {
  MeshMeasures measures;
  const auto key_of = [&](const vec3& position) {
    return joined != nullptr ? joined->of(position) : key_of_position(position);
  };
  const double mirror = glm::determinant(linear) < 0 ? -1 : 1;
  for (const Cluster& cluster : geometry.clusters) {
    progress.throw_if_cancelled();
    if (geometry.submeshes[cluster.submesh].primitive != Primitive::Triangle) continue;
    for (uint32_t index = cluster.first_primitive; index < cluster.first_primitive + cluster.primitive_count; ++index) {
      if (is_wanted && !is_wanted(index, cluster)) continue;
      const std::array<vec3, 3> stored = geometry.corners_of(index);
      const dmat3 offsets = linear * dmat3(stored[0], stored[1], stored[2]);
      ++measures.triangles;
      measures.area += glm::length(glm::cross(offsets[1] - offsets[0], offsets[2] - offsets[0])) / 2;
      measures.signed_volume += mirror * glm::determinant(offsets) / 6;
      measures.balance.add({key_of(stored[0]), key_of(stored[1]), key_of(stored[2])});
    }
  }
  if (joined != nullptr || measures.balance.is_closed() || measures.triangles > kMaxChecked) return measures;
  const CornerKeys keys(geometry, progress);
  return keys.joins_any() ? measure(geometry, linear, is_wanted, progress, &keys) : measures;
}

/// Measures each shape once. Instances that differ only by rotation, translation and uniform scale have the same shape.
class ShapeCache {
 public:
  MeshMeasures measures_of(const Geometry& geometry, const dmat3& linear, const PrimitiveTest& is_wanted,
                           const Progress& progress) {
    // This quantisation is finer than stored positions, and coarser than the rounding error of a rotation.
    constexpr double kSteps = 1e7;
    const dmat3 metric = glm::transpose(linear) * linear;
    const double scale_squared = metric[0][0] + metric[1][1] + metric[2][2];
    if (!geometry.nodes.empty() || !(scale_squared > 0)) return measure(geometry, linear, is_wanted, progress);
    std::array<double, 9> shape{};
    for (int i = 0; i < 9; ++i) shape[i] = std::round(metric[i / 3][i % 3] / scale_squared * kSteps);
    const auto [entry, is_new] = known_.try_emplace({&geometry, shape});
    if (is_new) entry->second = measure(geometry, linear / std::sqrt(scale_squared), is_wanted, progress);
    MeshMeasures measures = entry->second;
    measures.area *= scale_squared;
    measures.signed_volume *= scale_squared * std::sqrt(scale_squared);
    return measures;
  }

 private:
  std::map<std::pair<const Geometry*, std::array<double, 9>>, MeshMeasures> known_;
};

/// Returns the test for a part's primitives. It is empty if the whole geometry belongs to the part.
PrimitiveTest test_for(const Scene& scene, const std::optional<PartId>& part, const Geometry& geometry) {
  if (!part || (part->kind != PartId::Kind::Material && geometry.nodes.empty())) return {};
  return [&](uint32_t primitive, const Cluster& cluster) {
    if (part->kind == PartId::Kind::Material) return geometry.submeshes[cluster.submesh].material == part->index;
    return contains(scene, *part, {part->model, PartId::Kind::Node, geometry.nodes[primitive]});
  };
}

}  // namespace

MassProperties compute_mass_properties(const Scene& scene, const std::optional<PartId>& part,
                                       const Progress& progress) {
  MassProperties properties{.is_closed = true};
  bool is_oriented = true;
  double volume = 0;
  ShapeCache shapes;
  for (uint32_t number = 0; number < scene.models.size(); ++number) {
    if (part && part->model != number) continue;
    const Model& model = scene.models[number];
    double signed_volume = 0;
    for (const Instance& instance : model.instances()) {
      progress.throw_if_cancelled();
      const Geometry& geometry = model.mesh_of(instance);
      const PrimitiveTest is_wanted = test_for(scene, part, geometry);
      if (part && !is_wanted && !contains(scene, *part, {number, PartId::Kind::Node, instance.node})) continue;
      const dmat4 to_world = model.to_world() * instance.transform;
      grow_to_hold(properties.bounds, geometry, to_world, is_wanted);
      const MeshMeasures measures =
          shapes.measures_of(geometry, dmat3(to_world) * geometry.normalisation.scale, is_wanted, progress);
      properties.triangles += measures.triangles;
      properties.area += measures.area;
      signed_volume += measures.signed_volume;
      properties.is_closed &= measures.balance.is_closed();
      is_oriented &= measures.balance.is_oriented();
    }
    volume += std::abs(signed_volume);
  }
  properties.is_closed &= properties.triangles > 0;
  if (properties.is_closed && is_oriented) properties.volume = volume;
  return properties;
}

}  // namespace durer
