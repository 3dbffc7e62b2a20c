#include "engine/passes/guides.h"

#include "engine/scene/camera_request.h"
#include "renderer/scene/camera.h"

namespace durer {
namespace {

class LineList {
 public:
  void add(const dvec3& from, const dvec3& to, const vec3& srgb, const vec2& alphas = vec2(1)) {
    ends_.insert(ends_.end(), {from, to});
    for (int end = 0; end < 2; ++end) mesh_.colours.push_back(pack_rgba(srgb, alphas[end]));
    const auto second = static_cast<uint32_t>(ends_.size() - 1);
    mesh_.corners.push_back({second - 1, second, second});
  }

  std::unique_ptr<Asset> finish(ThreadPool& pool) && {
    auto asset = std::make_unique<Asset>(Asset{.materials = {{.diffuse = vec3(1)}}});
    for (const dvec3& end : ends_) asset->bounds.add(end);
    const Normalisation normalisation(asset->bounds);
    for (const dvec3& end : ends_) mesh_.positions.push_back(normalisation.to_stored(end));
    mesh_.runs.push_back({static_cast<uint32_t>(mesh_.corners.size()), 0, Primitive::Line});
    Progress progress;
    asset->set_batch(std::move(mesh_), pool, progress);
    return asset;
  }

 private:
  std::vector<dvec3> ends_;
  Mesh mesh_;
};

/// Builds an arrow toward the scene for each directional light, and a star for each point light, in the light's hue.
std::unique_ptr<Asset> light_vectors(std::span<const Light> lights, const DBox& scene, ThreadPool& pool) {
  const double radius = scene_radius(scene);
  LineList lines;
  for (const Light& light : lights) {
    // The colour is tinted amber, so that a white light's vector stands out against a white model.
    const vec3 colour = linear_to_srgb((light.colour + 1e-6F) / brightest(light.colour + 1e-6F)) * vec3(1, 0.9F, 0.55F);
    if (light.kind == Light::Kind::Point) {
      for (int corner = 0; corner < 8; ++corner)
        lines.add(light.position_or_direction,
                  light.position_or_direction + DBox{dvec3(-1), dvec3(1)}.corner(corner) * (radius / 30), colour);
      continue;
    }
    lines.add(scene.centre() + light.position_or_direction * radius, scene.centre(), colour);
    const dvec3 tip = scene.centre() + light.position_or_direction * (0.7 * radius);
    for (int barb = 0; barb < 8; ++barb) {
      const dvec3 outward =
          rotation_about(light.position_or_direction, barb * kPi / 4) * perpendicular(light.position_or_direction);
      lines.add(tip, tip + (light.position_or_direction * 3.0 + outward) * (radius / 40), colour);
    }
  }
  return std::move(lines).finish(pool);
}

/// Builds the grid under the scene, with its lines at whole steps of the scene's own coordinates. It fades toward its
/// rim.
std::unique_ptr<Asset> ground_grid(const DBox& scene, const dvec3& up, ThreadPool& pool) {
  const double step = grid_step(scene);
  // Each line is cut into this many segments, along which the fade is linear.
  constexpr int kSegments = 12;
  const double reach = 2 * scene_radius(scene);
  const dvec3 middle = scene.centre() - up * (glm::dot(scene.size(), glm::abs(up)) / 2);
  LineList lines;
  for (const dvec3& across : {front_of(up), glm::cross(up, front_of(up))}) {
    const double first = std::ceil((glm::dot(middle, across) - reach) / step);
    for (int i = 0; i <= static_cast<int>(2 * reach / step); ++i) {
      const double offset = (first + i) * step - glm::dot(middle, across);
      if (std::abs(offset) >= reach) continue;
      const dvec3 half = glm::cross(up, across) * std::sqrt(reach * reach - offset * offset);
      const dvec3 centre = middle + across * offset;
      const auto point = [&](int index) { return centre + half * (2.0 * index / kSegments - 1); };
      const auto alpha = [&](int index) {
        return 1 - glm::smoothstep(0.25, 1.0, glm::distance(point(index), middle) / reach);
      };
      for (int k = 0; k < kSegments; ++k)
        lines.add(point(k), point(k + 1), vec3(std::fmod(first + i, 10) == 0 ? 0.85F : 0.5F),
                  vec2(alpha(k), alpha(k + 1)));
    }
  }
  std::unique_ptr<Asset> grid = std::move(lines).finish(pool);
  grid->materials.front().opacity = 0.45F;
  grid->materials.front().uses_vertex_alpha = true;
  return grid;
}

/// Builds a short line from each visible vertex, or from an even sample of the vertices in a dense scene.
std::unique_ptr<Asset> normal_vectors(const Scene& scene, const Cutaway& cutaway, ThreadPool& pool) {
  constexpr size_t kMaxLines = 30'000;
  constexpr size_t kFewVertices = 2000;  // Up to this many vertices leave room for longer lines.
  constexpr vec3 kCyan(0.25F, 0.8F, 1);
  const ShownMeshes meshes(scene, cutaway);
  uint64_t vertices = 0;
  meshes.for_each([&](const ShownMesh& mesh) { vertices += mesh.geometry->vertex_count(); });
  const uint64_t step = vertices / kMaxLines + 1;
  const double length = scene_radius(scene.bounds()) * (vertices < kFewVertices ? 0.08 : 0.025);
  LineList lines;
  uint64_t next = 0;
  meshes.for_each([&](const ShownMesh& mesh) {
    const Geometry& geometry = *mesh.geometry;
    const dmat3 normal_to_world = normal_matrix(dmat3(mesh.to_world));
    for (; next < geometry.vertex_count(); next += step) {
      const Vertex& vertex = geometry.vertices[next];
      if (vertex.normal == 0 || !is_vertex_shown(geometry, mesh.filter, static_cast<uint32_t>(next))) continue;
      const dvec3 foot = transform_point(mesh.to_world, vertex.position);
      lines.add(foot, foot + normalize_or(normal_to_world * dvec3(unpack_normal(vertex.normal)), dvec3(0)) * length,
                kCyan);
    }
    next -= geometry.vertex_count();
  });
  return std::move(lines).finish(pool);
}

}  // namespace

double grid_step(const DBox& scene) { return std::pow(10.0, std::floor(std::log10(scene_radius(scene) / 2.5))); }

void Guides::update(const RenderRequest& request, std::span<const Light> lights) {
  const RenderSettings& settings = request.settings;
  const bool is_new_scene = scene_.lock() != request.scene;
  if (is_new_scene || up_ != settings.up || !settings.grid) grid_.reset();
  if (is_new_scene || cutaway_ != request.cutaway || !settings.normal_vectors) normal_vectors_.reset();
  scene_ = request.scene;
  up_ = settings.up;
  cutaway_ = request.cutaway;

  light_vectors_ = settings.light_vectors ? light_vectors(lights, request.scene->bounds(), pool_) : nullptr;
  if (settings.grid && !grid_ && !request.scene->models.empty())
    grid_ = ground_grid(request.scene->bounds(), up_, pool_);
  if (settings.normal_vectors && !normal_vectors_) normal_vectors_ = normal_vectors(*request.scene, cutaway_, pool_);
}

}  // namespace durer
