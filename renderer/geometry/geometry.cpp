#include "renderer/geometry/geometry.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "renderer/core/assert.h"
#include "renderer/geometry/cells.h"
#include "renderer/mesh/normals.h"
#include "renderer/mesh/spatial_split.h"

namespace durer {
namespace {

constexpr size_t kClustersPerTask = 256;
/// At this size a cell's working memory stays in the processor's cache, and about one vertex in 50 lies on a seam.
constexpr size_t kCellPrimitives = 1 << 16;
constexpr size_t kLargestWholeMesh = 4 * kCellPrimitives;

/// A mesh's primitives in drawing order, and the submeshes that they form.
struct Ordering {
  Buffer<uint32_t> primitives;
  std::vector<Submesh> submeshes;
};

Ordering order_primitives(const Mesh& mesh, ThreadPool& pool, Progress& progress) {
  std::map<std::tuple<Primitive, uint32_t, bool>, Submesh> submeshes;
  for (const Mesh::Run& run : mesh.runs) {
    if (run.count > 0) submeshes[{run.primitive, run.material, run.has_tangents}].primitive_count += run.count;
  }
  Ordering ordering;
  uint32_t total = 0;
  for (auto& [key, submesh] : submeshes) {
    std::tie(submesh.primitive, submesh.material, submesh.has_tangents) = key;
    submesh.first_primitive = total;
    total += submesh.primitive_count;
    ordering.submeshes.push_back(submesh);
  }

  Buffer<SplitPoint> centres(total);
  uint32_t source = 0;
  for (const Mesh::Run& run : mesh.runs) {
    if (run.count == 0) continue;
    uint32_t& cursor = submeshes[{run.primitive, run.material, run.has_tangents}].first_primitive;
    pool.for_ranges(run.count, 1 << 16, [&](size_t begin, size_t end) {
      for (auto i = static_cast<uint32_t>(begin); i < end; ++i) {
        const auto [a, b, c] = mesh.corners[source + i];
        centres[cursor + i] = {mesh.positions[a] + mesh.positions[b] + mesh.positions[c], source + i};
      }
    });
    cursor += run.count;
    source += run.count;
  }
  progress.report(0.1);

  pool.for_each(ordering.submeshes.size(), [&](size_t index, int /*worker*/) {
    const Submesh& submesh = ordering.submeshes[index];
    split_into_cells({&centres[submesh.first_primitive], submesh.primitive_count}, kClusterPrimitives, pool, progress);
  });
  progress.report(0.5);

  ordering.primitives.resize(total);
  for (size_t i = 0; i < total; ++i) ordering.primitives[i] = centres[i].word;
  return ordering;
}

/// The values that distinguish one vertex from another.
struct CornerKey {
  uint32_t position;
  PackedNormal normal;
  uint32_t uv;

  bool operator==(const CornerKey&) const = default;
};

/// The clusters of one task, and the keys of their vertices.
struct ClusterList {
  std::vector<Cluster> clusters;
  Buffer<CornerKey> keys;
};

/// Numbers the distinct corners of these primitives, and appends their keys. Returns how many there are.
size_t number_corners(const Mesh& mesh, std::span<const uint32_t> primitives, ClusterPrimitive* numbered,
                      Buffer<CornerKey>& all_keys) {
  constexpr int kSlotBits = 11;
  constexpr uint16_t kEmpty = 0xFFFF;
  std::array<uint16_t, 1 << kSlotBits> slots{};
  slots.fill(kEmpty);
  const size_t first = all_keys.size();
  all_keys.resize(first + 3 * primitives.size());
  CornerKey* keys = &all_keys[first];
  uint16_t count = 0;
  for (const uint32_t primitive : primitives) {
    for (size_t k = 0; k < 3; ++k) {
      const CornerKey key{mesh.corners[primitive][k],
                          mesh.corner_normals.empty() ? 0 : mesh.corner_normals[primitive][k],
                          mesh.corner_uvs.empty() ? kNoIndex : mesh.corner_uvs[primitive][k]};
      // The key is written to the next free entry in advance, and empty slots refer to that entry, so no branch is
      // needed to handle a new key.
      keys[count] = key;
      size_t slot =
          ((key.position + key.normal * 0x85EBCA6BU + key.uv * 0xC2B2AE35U) * 0x9E3779B1U) >> (32 - kSlotBits);
      while (keys[std::min(slots[slot], count)] != key) slot = (slot + 1) % slots.size();
      const uint16_t number = slots[slot] = std::min(slots[slot], count);
      count += number == count ? 1 : 0;
      numbered->corners[k] = static_cast<uint8_t>(number);
    }
    numbered++->edges = mesh.edges.empty() ? kAllEdges : mesh.edges[primitive];
  }
  all_keys.resize(first + count);
  return count;
}

/// Appends a cluster for these primitives, or two where they have too many vertices for one.
void list_clusters(const Mesh& mesh, std::span<uint32_t> primitives, Cluster cluster, Geometry& geometry,
                   ClusterList& list) {
  const size_t vertices = number_corners(mesh, primitives, &geometry.primitives[cluster.first_primitive], list.keys);
  if (vertices <= kClusterVertices) {
    cluster.vertex_count = static_cast<uint16_t>(vertices);
    list.clusters.push_back(cluster);
    return;
  }
  list.keys.resize(list.keys.size() - vertices);
  std::array<SplitPoint, kClusterPrimitives> centres{};
  for (size_t i = 0; i < primitives.size(); ++i)
    centres[i] = {mesh.positions[mesh.corners[primitives[i]][0]], primitives[i]};
  constexpr uint16_t kHalf = kClusterPrimitives / 2;
  split_into_cells({centres.data(), primitives.size()}, kHalf);
  for (size_t i = 0; i < primitives.size(); ++i) primitives[i] = centres[i].word;

  Cluster second = cluster;
  second.first_primitive += kHalf;
  second.primitive_count -= kHalf;
  cluster.primitive_count = kHalf;
  list_clusters(mesh, primitives.first(kHalf), cluster, geometry, list);
  list_clusters(mesh, primitives.subspan(kHalf), second, geometry, list);
}

/// Lists the clusters of the whole mesh, and sets the corners of the geometry's primitives.
std::vector<ClusterList> list_clusters(const Mesh& mesh, Ordering& ordering, Geometry& geometry, ThreadPool& pool,
                                       const Progress& progress) {
  std::vector<Cluster> cells;
  for (uint32_t index = 0; index < ordering.submeshes.size(); ++index) {
    const Submesh& submesh = ordering.submeshes[index];
    for (uint32_t first = 0; first < submesh.primitive_count; first += kClusterPrimitives) {
      const auto count = static_cast<uint16_t>(std::min(kClusterPrimitives, submesh.primitive_count - first));
      cells.push_back({.first_primitive = submesh.first_primitive + first, .primitive_count = count, .submesh = index});
    }
  }
  geometry.primitives.resize(ordering.primitives.size() + kVectorPadding);
  std::vector<ClusterList> lists(divide_up(cells.size(), kClustersPerTask));
  pool.for_ranges(cells.size(), kClustersPerTask, [&](size_t begin, size_t end) {
    progress.throw_if_cancelled();
    for (size_t i = begin; i < end; ++i) {
      const std::span primitives(&ordering.primitives[cells[i].first_primitive], cells[i].primitive_count);
      list_clusters(mesh, primitives, cells[i], geometry, lists[begin / kClustersPerTask]);
    }
  });
  return lists;
}

struct AttributesFound {
  bool normals = false;
  bool uvs = false;
  bool colours = false;
  bool alpha = false;
  bool generated_normals = false;
};

AttributesFound fill_cluster(const Mesh& mesh, const CornerKey* keys, size_t index, Geometry& geometry) {
  constexpr Rgba kWhite = pack_rgba(255, 255, 255);
  const Cluster& cluster = geometry.clusters[index];
  AttributesFound found;
  uint32_t vertex = cluster.first_vertex;
  for (const CornerKey& key : std::span(keys, cluster.vertex_count)) {
    geometry.vertices[vertex] = {mesh.positions[key.position], key.normal};
    found.normals |= key.normal != 0;
    if (!geometry.attributes.empty()) {
      const Rgba colour = mesh.colours.empty() ? kWhite : mesh.colours[key.position];
      geometry.attributes[vertex] = {key.uv == kNoIndex ? vec2(0) : mesh.uvs[key.uv], colour, key.position};
      found.uvs |= key.uv != kNoIndex;
      found.colours |= (colour | pack_rgba(0, 0, 0)) != kWhite;
      found.alpha |= channel_of(colour, 3) != 255;
    }
    for (size_t plane = 0; plane < kExtraPlanes; ++plane) {
      if (!mesh.extras[plane].empty()) geometry.extras[plane][vertex] = mesh.extras[plane][key.position];
    }
    found.generated_normals |= (key.normal & kGeneratedNormal) != 0;
    ++vertex;
  }
  for (uint32_t i = 0; i < cluster.primitive_count; ++i)
    geometry.primitives[cluster.first_primitive + i].first_vertex = cluster.first_vertex;
  geometry.summarise(index);
  return found;
}

Buffer<uint32_t> nodes_in_order(const Mesh& mesh, const Ordering& ordering) {
  if (std::all_of(mesh.runs.begin(), mesh.runs.end(),
                  [&](const Mesh::Run& run) { return run.node == mesh.runs.front().node; }))
    return {};
  Buffer<uint32_t> as_read;
  as_read.reserve(ordering.primitives.size());
  for (const Mesh::Run& run : mesh.runs) as_read.insert(as_read.end(), run.count, run.node);
  Buffer<uint32_t> nodes(as_read.size());
  for (size_t i = 0; i < nodes.size(); ++i) nodes[i] = as_read[ordering.primitives[i]];
  return nodes;
}

template <class T>
void resize_padded(Buffer<T>& buffer, size_t size) {
  buffer.resize(size + kVectorPadding);
  std::fill_n(&buffer[size], kVectorPadding, T{});
}

}  // namespace

void Geometry::allocate(bool with_attributes, const ExtraPlanes& like) {
  const Cluster last = clusters.empty() ? Cluster{} : clusters.back();
  resize_padded(vertices, size_t{last.first_vertex} + last.vertex_count);
  if (with_attributes) resize_padded(attributes, size_t{last.first_vertex} + last.vertex_count);
  for (size_t plane = 0; plane < kExtraPlanes; ++plane) {
    if (!like[plane].empty()) resize_padded(extras[plane], size_t{last.first_vertex} + last.vertex_count);
  }
  resize_padded(primitives, size_t{last.first_primitive} + last.primitive_count);
  for (int axis = 0; axis < 3; ++axis) {
    resize_padded(low[axis], clusters.size());
    resize_padded(high[axis], clusters.size());
  }
}

uint32_t Geometry::triangle_count() const {
  uint32_t count = 0;
  for (const Submesh& submesh : submeshes)
    count += submesh.primitive == Primitive::Triangle ? submesh.primitive_count : 0;
  return count;
}

uint64_t Geometry::total_primitives() const {
  uint64_t count = 0;
  for (const Submesh& submesh : submeshes) count += submesh.primitive_count;
  return count;
}

void Geometry::check_invariants() const {
  if (!slow_checks_enabled()) return;
  DURER_ASSERT(attributes.empty() || attributes.size() == vertices.size());
  DURER_ASSERT(nodes.empty() || nodes.size() >= primitive_count());
  uint64_t clustered = 0;
  for (size_t index = 0; index < clusters.size(); ++index) {
    const Cluster& cluster = clusters[index];
    DURER_ASSERT(cluster.vertex_count <= kClusterVertices && cluster.primitive_count <= kClusterPrimitives);
    DURER_ASSERT(cluster.first_vertex + cluster.vertex_count <= vertex_count());
    DURER_ASSERT(cluster.submesh < submeshes.size());
    const Submesh& submesh = submeshes[cluster.submesh];
    DURER_ASSERT(cluster.first_primitive - submesh.first_primitive + cluster.primitive_count <=
                 submesh.primitive_count);
    for (const ClusterPrimitive& primitive : primitives_of(cluster)) {
      DURER_ASSERT(primitive.first_vertex == cluster.first_vertex);
      DURER_ASSERT(*std::max_element(primitive.corners.begin(), primitive.corners.end()) < cluster.vertex_count);
    }
    const Box own = box(index);
    for (const Vertex& vertex : std::span(&vertices[cluster.first_vertex], cluster.vertex_count))
      DURER_ASSERT(!glm::any(glm::lessThan(vertex.position, own.low)) &&
                   !glm::any(glm::greaterThan(vertex.position, own.high)));
    clustered += cluster.primitive_count;
  }
  DURER_ASSERT(clustered == primitive_count() && clustered == total_primitives());
}

bool Geometry::has_uvs() const {
  return std::any_of(submeshes.begin(), submeshes.end(), [](const Submesh& submesh) { return submesh.has_uvs; });
}

void Geometry::list_cluster(const Cluster& like) {
  const Cluster last = clusters.empty() ? Cluster{} : clusters.back();
  Submesh& submesh = submeshes.back();
  const Cluster& added = clusters.emplace_back(
      Cluster{last.first_vertex + last.vertex_count, last.first_primitive + last.primitive_count, like.vertex_count,
              like.primitive_count, static_cast<uint32_t>(submeshes.size() - 1), like.node});
  if (submesh.primitive_count == 0) submesh.first_primitive = added.first_primitive;
  submesh.primitive_count += like.primitive_count;
}

void Geometry::copy_cluster(const Geometry& source, size_t from, size_t to) {
  const Cluster& given = source.clusters[from];
  const Cluster& own = clusters[to];
  const auto copy_beside_vertices = [&](const auto& values, auto& target) {
    if (!target.empty()) std::copy_n(&values[given.first_vertex], given.vertex_count, &target[own.first_vertex]);
  };
  copy_beside_vertices(source.vertices, vertices);
  copy_beside_vertices(source.attributes, attributes);
  for (size_t plane = 0; plane < kExtraPlanes; ++plane) copy_beside_vertices(source.extras[plane], extras[plane]);
  for (uint32_t i = 0; i < given.primitive_count; ++i) {
    primitives[own.first_primitive + i] = source.primitives[given.first_primitive + i];
    primitives[own.first_primitive + i].first_vertex = own.first_vertex;
    if (!nodes.empty())
      nodes[own.first_primitive + i] = source.nodes.empty() ? own.node : source.nodes[given.first_primitive + i];
  }
  for (int axis = 0; axis < 3; ++axis) {
    low[axis][to] = source.low[axis][from];
    high[axis][to] = source.high[axis][from];
  }
}

void Geometry::fit_bounds() {
  bounds = {};
  for (size_t i = 0; i < clusters.size(); ++i) bounds.add(box(i));
}

void Geometry::summarise(size_t cluster) {
  if (!nodes.empty()) {
    const std::span own(&nodes[clusters[cluster].first_primitive], clusters[cluster].primitive_count);
    const bool is_one = std::all_of(own.begin(), own.end(), [&](uint32_t node) { return node == own.front(); });
    clusters[cluster].node = is_one ? own.front() : Cluster::kSeveralNodes;
  }
  Box fitted;
  for (const Vertex& vertex : std::span(&vertices[clusters[cluster].first_vertex], clusters[cluster].vertex_count)) {
    fitted.add(vertex.position);
  }
  for (int axis = 0; axis < 3; ++axis) {
    low[axis][cluster] = fitted.low[axis];
    high[axis][cluster] = fitted.high[axis];
  }
}

Geometry build_clusters(const Mesh& mesh, ThreadPool& pool, Progress& progress) {
  Ordering ordering = order_primitives(mesh, pool, progress);
  Geometry geometry;
  const std::vector<ClusterList> lists = list_clusters(mesh, ordering, geometry, pool, progress);
  std::vector<const CornerKey*> keys;
  uint32_t vertices = 0;
  for (const ClusterList& list : lists) {
    const uint32_t first = vertices;
    for (const Cluster& cluster : list.clusters) {
      keys.push_back(&list.keys[vertices - first]);
      geometry.clusters.emplace_back(cluster).first_vertex = vertices;
      vertices += cluster.vertex_count;
    }
  }
  geometry.submeshes = ordering.submeshes;
  geometry.nodes = nodes_in_order(mesh, ordering);
  progress.report(0.7);

  geometry.allocate(!mesh.corner_uvs.empty() || !mesh.colours.empty(), mesh.extras);
  std::vector<AttributesFound> found(geometry.clusters.size());
  pool.for_ranges(geometry.clusters.size(), kClustersPerTask, [&](size_t begin, size_t end) {
    progress.report(0.7 + 0.3 * static_cast<double>(begin) / static_cast<double>(found.size()));
    for (size_t i = begin; i < end; ++i) found[i] = fill_cluster(mesh, keys[i], i, geometry);
  });
  for (size_t i = 0; i < found.size(); ++i) {
    Submesh& submesh = geometry.submeshes[geometry.clusters[i].submesh];
    submesh.has_normals |= found[i].normals;
    submesh.has_uvs |= found[i].uvs;
    submesh.has_colours |= found[i].colours;
    submesh.has_alpha |= found[i].alpha;
    submesh.has_generated_normals |= found[i].generated_normals;
    while (submesh.further_uv_sets < kMaxUvSets - 1 &&
           !mesh.extras[plane_of_uv_set(submesh.further_uv_sets + 1)].empty())
      submesh.further_uv_sets += 2;
  }
  geometry.fit_bounds();
  return geometry;
}

Geometry make_geometry(Mesh mesh, const Normalisation& normalisation, ThreadPool& pool, Progress& progress) {
  Geometry geometry;
  if (mesh.corners.size() > kLargestWholeMesh) {
    geometry = build_in_cells(std::move(mesh), kCellPrimitives, pool, progress);
  } else {
    progress.begin_stage("Finding normals", 0.8F);
    generate_normals(mesh, pool, progress);
    progress.begin_stage("Building clusters", 0.97F);
    geometry = build_clusters(mesh, pool, progress);
  }
  geometry.normalisation = normalisation;
  geometry.check_invariants();
  return geometry;
}

}  // namespace durer
