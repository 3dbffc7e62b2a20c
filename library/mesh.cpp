#include "formats/load.h"
#include "library/conversions.h"
#include "renderer/animation/poser.h"
#include "renderer/geometry/geometry_kind.h"
#include "renderer/scene/scene_lod.h"

namespace durer {
namespace {

Mesh inner_mesh(const std::vector<api::Vertex>& vertices, const std::vector<uint32_t>& indices,
                const Normalisation& normalisation) {
  Mesh mesh;
  for (const api::Vertex& vertex : vertices) {
    mesh.positions.push_back(normalisation.to_stored(inner(vertex.position)));
    mesh.uvs.emplace_back(vertex.uv.x, vertex.uv.y);
    mesh.colours.push_back(pack_rgba(linear_to_srgb(inner(vertex.colour))));
  }
  const size_t corner_count = indices.empty() ? vertices.size() : indices.size();
  require(corner_count % 3 == 0, "a mesh needs three indices, or three vertices, for each triangle");
  mesh.corners.resize(corner_count / 3);
  mesh.corner_normals.resize(corner_count / 3);
  for (size_t i = 0; i < corner_count; ++i) {
    const uint32_t index = indices.empty() ? static_cast<uint32_t>(i) : indices[i];
    require(index < vertices.size(), "an index of a mesh is past its last vertex");
    mesh.corners[i / 3][i % 3] = index;
    mesh.corner_normals[i / 3][i % 3] = pack_normal(normalize_or(inner(vertices[index].normal), vec3(0)));
  }
  mesh.corner_uvs = mesh.corners;
  mesh.runs.push_back({static_cast<uint32_t>(mesh.corners.size())});
  return mesh;
}

}  // namespace

api::Mesh::Mesh(const std::vector<Vertex>& vertices, const std::vector<std::uint32_t>& indices,
                const Material& material) {
  Asset model;
  for (const Vertex& vertex : vertices) {
    require(std::isfinite(vertex.position.x) && std::isfinite(vertex.position.y) && std::isfinite(vertex.position.z),
            "a vertex's position is not finite");
    model.bounds.add(dvec3(inner(vertex.position)));
  }
  require(material.shininess >= 1, "a material's shininess must be at least 1");
  durer::Material& made = model.materials.emplace_back();
  made.diffuse = inner(material.colour);
  made.specular = inner(material.specular);
  made.shininess = material.shininess;
  made.opacity = material.opacity;
  if (material.texture) {
    made.diffuse_map.texture = material.texture->data_->texture;
    made.opacity_map_coverage = material.texture->data_->coverage;
    if (made.opacity_map_coverage != Coverage::Opaque) made.opacity_map = made.diffuse_map;
  }
  ThreadPool pool(threads_for(vertices.size()));
  durer::Progress progress;
  model.set_batch(inner_mesh(vertices, indices, Normalisation(model.bounds)), pool, progress);
  const auto data = std::make_shared<detail::MeshData>(scene_of(std::move(model)));
  data->vertices = vertices;
  data_ = data;
}

api::Mesh api::Mesh::load(const std::filesystem::path& path) { return load(path, Progress()); }

api::Mesh api::Mesh::load(const std::filesystem::path& path, const Progress& progress) {
  ThreadPool pool;
  Mesh mesh;
  try {
    mesh.data_ = std::make_shared<detail::MeshData>(load_scene({&path, 1}, pool, progress.data_->progress));
    progress.data_->progress.finish();
  } catch (const durer::Cancelled&) {
    throw Cancelled();
  }
  return mesh;
}

api::Vec3 api::Mesh::low_corner() const { return data_->bounds.empty() ? Vec3{} : outer(vec3(data_->bounds.low)); }

api::Vec3 api::Mesh::high_corner() const { return data_->bounds.empty() ? Vec3{} : outer(vec3(data_->bounds.high)); }

const std::vector<std::string>& api::Mesh::warnings() const { return data_->warnings; }

std::vector<api::ClipInfo> api::Mesh::clips() const {
  std::vector<ClipInfo> clips;
  for (const SceneClip& entry : clips_of(data_->scene)) clips.push_back({entry.clip->name, entry.clip->seconds});
  return clips;
}

api::Mesh api::Mesh::posed(std::size_t clip, double seconds) const {
  require(clip < clips_of(data_->scene).size(), "the mesh has no such clip");
  require(std::isfinite(seconds), "a time must be finite");
  ThreadPool pool(threads_for(data_->scene.statistics().vertices));
  const auto data = std::make_shared<detail::MeshData>(Poser(pool).posed(data_->scene, {{clip}, seconds}));
  data->unposed = data_->unposed ? data_->unposed : data_;
  Mesh mesh;
  mesh.data_ = data;
  return mesh;
}

const Scene& api::detail::MeshData::with_lods(ThreadPool& pool, durer::Progress& progress) const {
  const std::lock_guard lock(mutex_);
  if (!with_lods_ && unposed) {
    durer::Scene shared = unposed->with_lods(pool, progress);
    for (size_t i = 0; i < shared.models.size(); ++i) shared.models[i].pose = scene.models[i].pose;
    with_lods_ = std::move(shared);
  }
  if (!with_lods_) with_lods_ = durer::with_lods(scene, pool, progress);
  return *with_lods_;
}

const Scene& api::detail::MeshData::as_clusters(ThreadPool& pool, durer::Progress& progress) const {
  const std::lock_guard lock(mutex_);
  if (as_clusters_) return *as_clusters_;
  durer::Scene plain = scene;
  for (Model& model : plain.models) {
    const Geometry& mesh = *model.asset->meshes.front();
    std::optional<Geometry> clusters = mesh.kind().to_clusters(mesh, pool, progress);
    if (!clusters) continue;
    const auto asset = std::make_shared<Asset>(*model.asset);
    asset->set_batch(std::move(*clusters), 0);
    model.asset = asset;
  }
  return as_clusters_.emplace(std::move(plain));
}

}  // namespace durer
