#include "app/render/guides.h"

#include "app/render/camera_request.h"
#include "renderer/scene/camera.h"

namespace durer {
namespace {

class LineList {
 public:
  void add(const dvec3& from, const dvec3& to, const vec3& srgb) {
    for (const dvec3& end : {from, to}) {
      ends_.push_back(end);
      mesh_.colours.push_back(pack_rgba(srgb));
    }
    const auto second = static_cast<uint32_t>(ends_.size() - 1);
    mesh_.corners.push_back({second - 1, second, second});
  }

  Model finish(ThreadPool& pool) && {
    Model model;
    for (const dvec3& end : ends_) model.bounds.add(end);
    model.normalisation = Normalisation(model.bounds);
    for (const dvec3& end : ends_) mesh_.positions.push_back(model.normalisation.to_stored(end));
    mesh_.runs.push_back({static_cast<uint32_t>(mesh_.corners.size()), 0, Primitive::Line});
    model.materials.push_back({.diffuse = vec3(1)});
    Progress progress;
    set_geometry(model, std::move(mesh_), pool, progress);
    return model;
  }

 private:
  std::vector<dvec3> ends_;
  Mesh mesh_;
};

}  // namespace

Model light_vectors(std::span<const Light> lights, const DBox& scene, ThreadPool& pool) {
  const double radius = scene_radius(scene);
  LineList lines;
  for (const Light& light : lights) {
    // Toward amber, so that a white light's vector stands out against a white model.
    const vec3 colour = linear_to_srgb((light.colour + 1e-6F) / brightest(light.colour + 1e-6F)) * vec3(1, 0.9F, 0.55F);
    if (light.kind == Light::Kind::Point) {
      for (int corner = 0; corner < 8; ++corner)
        lines.add(light.place, light.place + DBox{dvec3(-1), dvec3(1)}.corner(corner) * (radius / 30), colour);
      continue;
    }
    lines.add(scene.centre() + light.place * radius, scene.centre(), colour);
    const dvec3 tip = scene.centre() + light.place * (0.7 * radius);
    for (int barb = 0; barb < 8; ++barb) {
      const dvec3 outward = rotation_about(light.place, barb * kPi / 4) * perpendicular(light.place);
      lines.add(tip, tip + (light.place * 3.0 + outward) * (radius / 40), colour);
    }
  }
  return std::move(lines).finish(pool);
}

double grid_step(const DBox& scene) { return std::pow(10.0, std::floor(std::log10(scene_radius(scene) / 2.5))); }

Model ground_grid(const DBox& scene, const dvec3& up, ThreadPool& pool) {
  const double step = grid_step(scene);
  const double reach = 1.5 * scene_radius(scene);
  const dvec3 middle = scene.centre() - up * (glm::dot(scene.size(), glm::abs(up)) / 2);
  LineList lines;
  for (const dvec3& across : {front_of(up), glm::cross(up, front_of(up))}) {
    const double first = std::ceil((glm::dot(middle, across) - reach) / step);
    for (int i = 0; i <= static_cast<int>(2 * reach / step); ++i) {
      const double offset = (first + i) * step - glm::dot(middle, across);
      if (std::abs(offset) >= reach) continue;
      const dvec3 half = glm::cross(up, across) * std::sqrt(reach * reach - offset * offset);
      const dvec3 centre = middle + across * offset;
      lines.add(centre - half, centre + half, vec3(std::fmod(first + i, 10) == 0 ? 0.85F : 0.5F));
    }
  }
  Model grid = std::move(lines).finish(pool);
  grid.materials.front().opacity = 0.45F;
  return grid;
}

Model normal_vectors(const Scene& scene, ThreadPool& pool) {
  constexpr size_t kMostLines = 30'000;
  constexpr vec3 kCyan(0.25F, 0.8F, 1);
  size_t vertices = 0;
  for (const Instance& instance : scene.instances) vertices += instance.model->geometry.vertices.size();
  const size_t step = vertices / kMostLines + 1;
  const double length = scene_radius(scene.bounds()) * (vertices < 2000 ? 0.08 : 0.025);
  LineList lines;
  for (const Instance& instance : scene.instances) {
    const dmat4 to_world = instance.stored_to_world();
    const dmat3 normal_to_world = glm::transpose(glm::inverse(dmat3(to_world)));
    const Buffer<Vertex>& all = instance.model->geometry.vertices;
    for (size_t i = 0; i < all.size(); i += step) {
      if (all[i].normal == 0) continue;
      const dvec3 foot = transform_point(to_world, all[i].position);
      lines.add(foot, foot + normalize_or(normal_to_world * dvec3(unpack_normal(all[i].normal)), dvec3(0)) * length,
                kCyan);
    }
  }
  return std::move(lines).finish(pool);
}

}  // namespace durer
