#include "renderer/scene/explode.h"

#include <map>

#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/geometry/cluster_writer.h"

namespace durer {
namespace {

/// Exploding copies a batch and draws it without LODs, which limits its size.
constexpr uint64_t kMaxExplodedInBatch = 30'000'000;

DBox box_in_asset(const Box& stored, const Geometry& geometry, const Instance& instance) {
  return transformed({stored.low, stored.high}, instance.transform * geometry.normalisation.restoring_matrix());
}

/// Returns a copy of a batch in which each cluster belongs to one node.
std::shared_ptr<Geometry> split_by_node(const Geometry& batch, const Progress& progress) {
  if (batch.primitive_count() > kMaxExplodedInBatch)
    throw LimitExceeded("it is too large to explode: its parts have " + with_thousands(batch.primitive_count()) +
                        " triangles of their own, and the limit is " + with_thousands(kMaxExplodedInBatch));
  ClusterWriter writer(!batch.attributes.empty());
  std::vector<uint32_t> nodes;
  for (const Cluster& cluster : batch.clusters) {
    progress.throw_if_cancelled();
    const Submesh& submesh = batch.submeshes[cluster.submesh];
    if (cluster.first_primitive == submesh.first_primitive) writer.begin_submesh(submesh);
    const uint32_t* first = &batch.nodes[cluster.first_primitive];
    nodes.assign(first, first + cluster.primitive_count);
    std::sort(nodes.begin(), nodes.end());
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    for (const uint32_t node : nodes)
      writer.copy(batch, cluster, [&](uint32_t index) { return batch.nodes[index] == node; });
  }
  return std::make_shared<Geometry>(std::move(writer).finish(batch.normalisation));
}

Pose stored_pose(const Asset& asset) {
  Pose pose{asset.instances, asset.meshes, {}, asset.bounds};
  for (const Node& node : asset.nodes)
    pose.nodes.push_back(node.parent == kNoIndex ? node.transform : pose.nodes[node.parent] * node.transform);
  for (const AssetCamera& camera : asset.cameras) pose.nodes[camera.node] = camera.transform;
  for (const AssetLight& light : asset.lights) pose.nodes[light.node] = light.transform;
  return pose;
}

void move_clusters(Geometry& batch, const Instance& instance, const std::vector<dvec3>& shifts) {
  const dmat3 to_stored = glm::inverse(dmat3(instance.transform * batch.normalisation.restoring_matrix()));
  for (size_t i = 0; i < batch.clusters.size(); ++i) {
    const Cluster& cluster = batch.clusters[i];
    const vec3 shift = to_stored * shifts[cluster.node];
    for (uint32_t k = 0; k < cluster.vertex_count; ++k) batch.vertices[cluster.first_vertex + k].position += shift;
    batch.summarise(i);
  }
  batch.fit_bounds();
}

std::shared_ptr<const Pose> exploded_pose(const Model& model, double spread, const Progress& progress) {
  const auto pose = std::make_shared<Pose>(model.pose ? *model.pose : stored_pose(*model.asset));
  std::vector<DBox> boxes(model.asset->nodes.size());
  std::map<uint32_t, std::shared_ptr<Geometry>> batches;
  for (const Instance& instance : pose->instances) {
    const Geometry& mesh = *pose->meshes[instance.mesh];
    if (mesh.nodes.empty()) {
      if (!mesh.is_empty()) boxes[instance.node].add(box_in_asset(mesh.bounds, mesh, instance));
      continue;
    }
    const Geometry& batch = *(batches[instance.mesh] = split_by_node(mesh, progress));
    for (size_t i = 0; i < batch.clusters.size(); ++i)
      boxes[batch.clusters[i].node].add(box_in_asset(batch.box(i), batch, instance));
  }

  const dvec3 middle = std::exchange(pose->bounds, {}).centre();
  std::vector<dvec3> shifts(boxes.size(), dvec3(0));
  for (size_t node = 0; node < boxes.size(); ++node) {
    if (boxes[node].empty()) continue;
    shifts[node] = (boxes[node].centre() - middle) * spread;
    pose->bounds.add(DBox{boxes[node].low + shifts[node], boxes[node].high + shifts[node]});
  }
  for (Instance& instance : pose->instances) {
    if (const auto batch = batches.extract(instance.mesh)) {
      move_clusters(*batch.mapped(), instance, shifts);
      pose->meshes[instance.mesh] = batch.mapped();
    } else {
      instance.transform[3] += dvec4(shifts[instance.node], 0);
    }
  }
  pose->shifts = std::move(shifts);
  return pose;
}

}  // namespace

bool can_explode(const Scene& scene) { return scene.statistics().objects > 1; }

Scene exploded(Scene scene, double spread, const Progress& progress) {
  const dvec3 middle = scene.bounds().centre();
  std::map<std::pair<const Asset*, std::shared_ptr<const Pose>>, std::shared_ptr<const Pose>> known;
  for (Model& model : scene.models) {
    model.explosion_shift = (model.world_bounds().centre() - middle) * spread;
    model.parent_transform[3] += dvec4(model.explosion_shift, 0);
    if (model.asset->statistics.objects < 2) continue;
    std::shared_ptr<const Pose>& pose = known[{model.asset.get(), model.pose}];
    if (!pose) pose = exploded_pose(model, spread, progress);
    model.pose = pose;
  }
  return scene;
}

}  // namespace durer
