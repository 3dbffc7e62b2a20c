#include "renderer/section/flatten.h"

#include <algorithm>

#include "renderer/geometry/cluster_writer.h"
#include "renderer/geometry/geometry_kind.h"
#include "renderer/section/trim.h"

namespace durer {
namespace {

class BatchBuilder {
 public:
  explicit BatchBuilder(const Asset& asset)
      : asset_(asset),
        normalisation_(asset.bounds),
        has_uvs_(asset.has_uvs()),
        has_attributes_(std::any_of(asset.meshes.begin(), asset.meshes.end(),
                                    [](const auto& mesh) { return !mesh->attributes.empty(); })) {}

  void add(const Instance& instance, const HiddenParts& hidden) {
    const Geometry& geometry = *asset_.meshes[instance.mesh];
    const GeometryFilter filter{&hidden.nodes, &hidden.materials};
    if (geometry.nodes.empty() && filter.hides_node(instance.node)) return;
    const auto first = static_cast<uint32_t>(mesh_.positions.size());
    const std::vector<PackedNormal> normals = add_vertices(geometry, instance.transform);
    // A mirrored instance has its winding reversed, so that its front faces stay in front.
    const bool is_mirrored = glm::determinant(dmat3(instance.transform)) < 0;
    const auto any_box = [](const Box& /*box*/) { return true; };
    for_each_unhidden_primitive(geometry, filter, any_box, [&](uint32_t index, const Cluster& cluster) {
      const ClusterPrimitive& primitive = geometry.primitives[index];
      const Submesh& submesh = geometry.submeshes[cluster.submesh];
      const bool swaps = is_mirrored && submesh.primitive == Primitive::Triangle;
      const Corners own{primitive.vertex(0), primitive.vertex(swaps ? 2 : 1), primitive.vertex(swaps ? 1 : 2)};
      const EdgeFlags edges = primitive.edges;
      mesh_.corners.push_back({first + own[0], first + own[1], first + own[2]});
      mesh_.corner_normals.push_back({normals[own[0]], normals[own[1]], normals[own[2]]});
      mesh_.edges.push_back(swaps ? reversed_edges(edges) : edges);
      append_run(mesh_.runs, {1, submesh.material, submesh.primitive,
                              geometry.nodes.empty() ? instance.node : geometry.nodes[index], submesh.has_tangents});
    });
  }

  Geometry finish(ThreadPool& pool, const Progress& progress) && {
    for (Buffer<vec4>& plane : mesh_.extras) plane.resize(plane.empty() ? 0 : mesh_.positions.size(), vec4(0));
    if (has_uvs_) mesh_.corner_uvs = mesh_.corners;
    Progress own(&progress);
    return make_geometry(std::move(mesh_), normalisation_, pool, own);
  }

 private:
  /// Appends the transformed vertices, and returns their normals.
  std::vector<PackedNormal> add_vertices(const Geometry& geometry, const dmat4& transform) {
    const dmat3 normal_transform = normal_matrix(dmat3(transform));
    for (size_t plane = 0; plane < kExtraPlanes; ++plane) {
      if (geometry.extras[plane].empty()) continue;
      mesh_.extras[plane].resize(mesh_.positions.size(), vec4(0));
      for (const vec4& value : std::span(geometry.extras[plane]).first(geometry.vertex_count()))
        mesh_.extras[plane].push_back(plane == kTangentPlane ? transformed_tangent(dmat3(transform), value) : value);
    }
    std::vector<PackedNormal> normals;
    for (uint32_t i = 0; i < geometry.vertex_count(); ++i) {
      mesh_.positions.push_back(normalisation_.to_stored(transform_point(transform, geometry.position_of(i))));
      const dvec3 normal = normal_transform * dvec3(unpack_normal(geometry.vertices[i].normal));
      // Creases depend on the instance's scale and on its neighbours, so generated normals are generated again.
      const bool is_generated = (geometry.vertices[i].normal & kGeneratedNormal) != 0;
      normals.push_back(is_generated ? 0 : pack_normal(normalize_or(normal, dvec3(0))));
      const VertexAttributes attributes = geometry.attributes.empty() ? kNoAttributes : geometry.attributes[i];
      if (has_uvs_) mesh_.uvs.push_back(attributes.uv);
      if (has_attributes_) mesh_.colours.push_back(attributes.colour);
    }
    return normals;
  }

  const Asset& asset_;
  Normalisation normalisation_;
  bool has_uvs_;
  bool has_attributes_;
  Mesh mesh_;
};

std::shared_ptr<const Asset> with_geometry(const Asset& source, Geometry geometry, const Material& cap) {
  const auto asset =
      std::make_shared<Asset>(Asset{.name = source.name, .materials = source.materials, .bounds = source.bounds});
  asset->materials.push_back(cap);
  release(geometry.nodes);
  for (Cluster& cluster : geometry.clusters) cluster.node = kNoIndex;
  asset->set_batch(std::move(geometry), 0);
  return asset;
}

std::shared_ptr<const Asset> with_pose_carried_out(const Model& model) {
  if (!model.pose) return model.asset;
  const auto asset = std::make_shared<Asset>(*model.asset);
  asset->instances = model.pose->instances;
  asset->meshes = model.pose->meshes;
  asset->bounds = model.pose->bounds;
  return asset;
}

Geometry as_one_batch(const Asset& asset, const HiddenParts& hidden, ThreadPool& pool, const Progress& progress) {
  BatchBuilder builder(asset);
  for (const Instance& instance : asset.instances) {
    progress.throw_if_cancelled();
    builder.add(instance, hidden);
  }
  return std::move(builder).finish(pool, progress);
}

}  // namespace

Scene flattened(const Scene& scene, const Cutaway& cutaway, ThreadPool& pool, const Progress& progress,
                bool fills_rooms) {
  const HiddenParts nothing_hidden;
  const std::optional<dvec4> plane = ShownMeshes(scene, cutaway).plane();
  Scene result = scene;
  for (size_t i = 0; i < scene.models.size(); ++i) {
    Model& model = result.models[i];
    const std::shared_ptr<const Asset> posed = with_pose_carried_out(model);
    const Asset& asset = *posed;
    const HiddenParts& hidden = cutaway.hidden && i < cutaway.hidden->size() ? (*cutaway.hidden)[i] : nothing_hidden;
    const bool is_cut = plane && !model.is_prop;
    if (asset.is_one_batch && !is_cut && hidden.nodes.empty() && hidden.materials.empty()) continue;

    const Geometry& first = *asset.meshes.front();
    const std::optional<Geometry> made = asset.is_one_batch ? first.kind().to_clusters(first, pool, progress)
                                                            : as_one_batch(asset, hidden, pool, progress);
    const Geometry& batch = made ? *made : first;
    GeometryFilter filter{&hidden.nodes, &hidden.materials};
    if (is_cut) {
      const dvec4 stored = *plane * (model.to_world() * batch.normalisation.restoring_matrix());
      filter.plane = stored / glm::length(dvec3(stored));
    }
    const bool is_wholly_hidden =
        asset.is_one_batch && batch.nodes.empty() && filter.hides_node(asset.instances.front().node);
    const auto cap = cutaway.needs_caps()
                         ? std::optional(CapStyle{static_cast<uint32_t>(asset.materials.size()), fills_rooms})
                         : std::nullopt;
    Geometry kept =
        is_wholly_hidden ? ClusterWriter(false).finish(batch.normalisation) : trimmed(batch, filter, cap, progress);
    model.asset = with_geometry(asset, std::move(kept), model.cap_material());
    model.lods.reset();
    model.pose.reset();
  }
  return result;
}

}  // namespace durer
