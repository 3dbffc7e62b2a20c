#include "renderer/scene/cutaway.h"

namespace durer {

ShownMeshes::ShownMeshes(const Scene& scene, const Cutaway& cutaway) : scene_(scene), cutaway_(cutaway) {
  if (const std::optional<Section>& section = cutaway.section)
    plane_ =
        dvec4(section->normal, section->offset ? -*section->offset : -section->offset_in(scene.bounds_without_props()));
}

ShownMesh ShownMeshes::unfiltered(uint32_t number, uint32_t index, const dmat4& model_to_world) const {
  const Model& model = scene_.models[number];
  const Instance& instance = model.instances()[index];
  const Geometry& geometry = model.mesh_of(instance);
  const bool is_deformed = &geometry != model.asset->meshes[instance.mesh].get();
  return {.geometry = &geometry,
          .lods = model.lods && !is_deformed ? (*model.lods)[instance.mesh].get() : nullptr,
          .materials = model.materials(),
          .to_world = model_to_world * instance.transform * geometry.normalisation.restoring_matrix(),
          .to_asset = &instance.transform,
          .model = number,
          .instance = index,
          .node = instance.node};
}

std::optional<ShownMesh> ShownMeshes::of_instance(uint32_t model, uint32_t instance,
                                                  const dmat4& model_to_world) const {
  ShownMesh mesh = unfiltered(model, instance, model_to_world);
  GeometryFilter& filter = mesh.filter;
  if (mesh.geometry->is_empty()) return std::nullopt;
  if (cutaway_.hidden && model < cutaway_.hidden->size()) {
    const HiddenParts& hidden = (*cutaway_.hidden)[model];
    if (!hidden.materials.empty()) filter.hidden_materials = &hidden.materials;
    if (!hidden.nodes.empty()) filter.hidden_nodes = &hidden.nodes;
    const std::vector<Submesh>& submeshes = mesh.geometry->submeshes;
    if (submeshes.size() == 1 && filter.hides_material(submeshes.front().material)) return std::nullopt;
    if (mesh.geometry->nodes.empty()) {
      if (filter.hides_node(mesh.node)) return std::nullopt;
      filter.hidden_nodes = nullptr;
    }
  }
  if (!plane_ || scene_.models[model].is_prop) return mesh;
  const dvec4 plane = *plane_ * mesh.to_world;
  filter.plane = plane / glm::length(dvec3(plane));
  const Shown shown = filter.shown_of(mesh.geometry->bounds);
  if (shown == Shown::None) return std::nullopt;
  if (shown == Shown::All) filter.plane.reset();
  return mesh;
}

ShownMesh ShownMeshes::of_cap(const Cap& cap) const {
  const Model& model = scene_.models[cap.model];
  ShownMesh mesh = unfiltered(cap.model, cap.instance, model.to_world());
  mesh.geometry = cap.geometry.get();
  mesh.lods = nullptr;
  mesh.materials = {cap.material ? cap.material.get() : &model.cap_material(), 1};
  mesh.cap = &cap;
  mesh.to_world[3] -= dvec4(dvec3(*plane_) * (plane_->w + cutaway_.caps->offset), 0);

  return mesh;
}

uint64_t count_shown(const Geometry& geometry, const GeometryFilter& filter) {
  if (filter.is_empty()) return geometry.primitive_count();
  uint64_t count = 0;
  for (size_t i = 0; i < geometry.clusters.size(); ++i) {
    const Cluster& cluster = geometry.clusters[i];
    const Shown shown = filter.shown_of(geometry, i);
    count += shown == Shown::None ? 0 : cluster.primitive_count;
    for (uint32_t k = 0; shown == Shown::Some && k < cluster.primitive_count; ++k)
      count -= filter.hides_node(geometry.node_of(cluster.first_primitive + k)) ? 1 : 0;
  }
  return count;
}

uint64_t count_shown(const Scene& scene, const Cutaway& cutaway) {
  uint64_t count = 0;
  ShownMeshes(scene, cutaway).for_each([&](const ShownMesh& mesh) {
    count += count_shown(*mesh.geometry, mesh.filter);
  });
  return count;
}

}  // namespace durer
