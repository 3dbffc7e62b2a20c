#include "renderer/query/feature_edges.h"

#include <unordered_set>
#include "renderer/geometry/cluster_writer.h"
#include "renderer/geometry/geometry_kind.h"
#include "renderer/query/corner_keys.h"

namespace durer {
namespace {

struct EdgeSide {
  uint32_t triangle;
  uint8_t corner;
  bool is_rising;
  bool bounds_face;
  vec3 normal;
};

/// Returns one side of each feature edge, in the order of the triangles.
std::vector<EdgeSide> feature_sides(const Geometry& mesh, double angle, const Progress& progress) {
  // An angle that equals the threshold, as on a twelve-sided prism, must not depend on rounding.
  constexpr double kAngleMargin = 0.05;
  const auto min_cosine = static_cast<float>(std::cos(glm::radians(angle + kAngleMargin)));
  const CornerKeys vertices(mesh, progress);
  std::vector<EdgeSide> features;
  std::unordered_map<uint64_t, EdgeSide> waiting;
  for_each_triangle(mesh, progress, [&](uint32_t index) {
    const auto [a, b, c] = mesh.corners_of(index);
    const std::array keys{vertices.of(a), vertices.of(b), vertices.of(c)};
    if (keys[0] == keys[1] || keys[1] == keys[2] || keys[2] == keys[0]) return;
    const vec3 normal = normalize_or(glm::cross(dvec3(b - a), dvec3(c - a)), dvec3(0));
    for (uint8_t k = 0; k < 3; ++k) {
      const uint64_t to = keys[(k + 1) % 3];
      const EdgeSide side{index, k, keys[k] < to, (mesh.primitives[index].edges >> (kFaceBoundaryShift + k) & 1) != 0,
                          normal};
      const auto [entry, is_new] = waiting.try_emplace(hash_with(mesh.node_of(index), keys[k] + to), side);
      if (is_new) continue;
      const EdgeSide& other = entry->second;
      // A neighbour that runs the same way along the edge is flipped, and its normal with it.
      const float cosine = glm::dot(normal, other.normal) * (side.is_rising == other.is_rising ? -1.0F : 1.0F);
      const bool is_crease = cosine < min_cosine && normal != vec3(0) && other.normal != vec3(0);
      if (is_crease || side.bounds_face || other.bounds_face) features.push_back(side);
      waiting.erase(entry);
    }
  });
  for (const auto& [key, side] : waiting) features.push_back(side);
  std::sort(features.begin(), features.end(), [](const EdgeSide& a, const EdgeSide& b) {
    return std::tie(a.triangle, a.corner) < std::tie(b.triangle, b.corner);
  });
  return features;
}

Geometry feature_lines(const Geometry& mesh, double angle, const Progress& progress) {
  const std::vector<EdgeSide> sides = feature_sides(mesh, angle, progress);
  ClusterWriter writer(false);
  auto side = sides.begin();
  for (const Submesh& submesh : mesh.submeshes) {
    writer.begin_submesh({.material = submesh.material, .primitive = Primitive::Line});
    for (; side != sides.end() && side->triangle < submesh.first_primitive + submesh.primitive_count; ++side) {
      const std::array<vec3, 3> corners = mesh.corners_of(side->triangle);
      writer.add_line(corners[side->corner], corners[(side->corner + 1U) % 3], mesh.node_of(side->triangle));
    }
  }
  return std::move(writer).finish(mesh.normalisation);
}

/// Simplifies lines by vertex clustering (Rossignac and Borrel, 1993). Each cell keeps one of its own vertices, which
/// lies on the surface.
Geometry merged_lines(const Geometry& lines, double cell, const Progress& progress) {
  std::unordered_map<uint64_t, vec3> kept;
  std::unordered_set<uint64_t> written;
  ClusterWriter writer(false);
  for (const Submesh& submesh : lines.submeshes) {
    writer.begin_submesh(submesh);
    for (uint32_t i = submesh.first_primitive; i < submesh.first_primitive + submesh.primitive_count; ++i) {
      progress.throw_if_cancelled();
      const auto merged = [&](const vec3& end) {
        return *kept.try_emplace(hash_with(lines.node_of(i), key_of_position(glm::floor(dvec3(end) / cell))), end)
                    .first;
      };
      const auto [from_key, from] = merged(lines.corners_of(i)[0]);
      const auto [to_key, to] = merged(lines.corners_of(i)[1]);
      if (from_key != to_key && written.insert(from_key + to_key).second) writer.add_line(from, to, lines.node_of(i));
    }
  }
  return std::move(writer).finish(lines.normalisation);
}

template <class Visit>
void for_each_surface_mesh(const Scene& scene, const Visit& visit) {
  for (const Model& model : scene.models) {
    for (const std::shared_ptr<const Geometry>& mesh : model.pose ? model.pose->meshes : model.asset->meshes) {
      if (!model.is_prop && mesh->kind().has_topology()) visit(mesh);
    }
  }
}

}  // namespace

const Geometry* FeatureEdges::of(const Geometry& mesh, double max_cell) const {
  const auto found = meshes.find(&mesh);
  if (found == meshes.end()) return nullptr;
  const std::vector<std::shared_ptr<const Geometry>>& lines = found->second.lines;
  size_t level = 0;
  while (level + 1 < lines.size() && std::ldexp(kFinestEdgeCell, static_cast<int>(level)) <= max_cell) ++level;
  return lines[level]->is_empty() ? nullptr : lines[level].get();
}

bool FeatureEdges::covers(const Scene& scene, double wanted_angle) const {
  bool has_all = angle == wanted_angle;
  for_each_surface_mesh(scene, [&](const auto& mesh) { has_all = has_all && meshes.contains(mesh.get()); });
  return has_all;
}

std::shared_ptr<const FeatureEdges> find_feature_edges(const Scene& scene, double angle, const FeatureEdges* previous,
                                                       ThreadPool& pool, const Progress& progress) {
  const auto edges = std::make_shared<FeatureEdges>(FeatureEdges{angle});
  std::vector<FeatureEdges::OfMesh*> missing;
  for_each_surface_mesh(scene, [&](const auto& mesh) {
    const auto [entry, is_new] = edges->meshes.try_emplace(mesh.get(), FeatureEdges::OfMesh{mesh});
    if (previous != nullptr && previous->angle == angle && previous->meshes.contains(mesh.get())) {
      entry->second = previous->meshes.at(mesh.get());
    } else if (is_new) {
      missing.push_back(&entry->second);
    }
  });
  pool.for_each(missing.size(), [&](size_t index, int /*worker*/) {
    constexpr size_t kMinSimplifiedLines = 256;
    constexpr int kMaxLods = 8;
    std::vector<std::shared_ptr<const Geometry>>& lines = missing[index]->lines;
    lines = {std::make_shared<Geometry>(feature_lines(*missing[index]->mesh, angle, progress))};
    for (int lod = 0; lod < kMaxLods && lines.back()->primitive_count() > kMinSimplifiedLines; ++lod)
      lines.push_back(
          std::make_shared<Geometry>(merged_lines(*lines.back(), std::ldexp(kFinestEdgeCell, lod), progress)));
  });
  return edges;
}

}  // namespace durer
