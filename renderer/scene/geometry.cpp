#include "renderer/scene/geometry.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "renderer/scene/normals.h"
#include "renderer/scene/spatial_split.h"

namespace durer {
namespace {

constexpr size_t kClustersPerTask = 256;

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
  for (size_t i = 0; i < total; ++i) ordering.primitives[i] = centres[i].index;
  return ordering;
}

/// Numbers the distinct corners of one cluster.
class CornerTable {
 public:
  struct Key {
    uint32_t position;
    PackedNormal normal;
    uint32_t uv;
    bool operator==(const Key&) const = default;
  };

  CornerTable(const Mesh& mesh, std::span<const uint32_t> primitives) {
    slots_.fill(kEmpty);
    for (const uint32_t primitive : primitives) {
      for (int k = 0; k < 3; ++k) {
        corners_[corner_count_++] =
            number({mesh.corners[primitive][k], mesh.corner_normals.empty() ? 0 : mesh.corner_normals[primitive][k],
                    mesh.corner_uvs.empty() ? kNoIndex : mesh.corner_uvs[primitive][k]});
      }
    }
  }

  [[nodiscard]] std::span<const Key> keys() const { return {keys_.data(), key_count_}; }
  [[nodiscard]] uint8_t corner(size_t primitive, size_t k) const {
    return static_cast<uint8_t>(corners_[3 * primitive + k]);
  }

 private:
  static constexpr size_t kMostCorners = size_t{3} * kClusterPrimitives;
  static constexpr uint16_t kEmpty = 0xFFFF;
  static constexpr int kSlotBits = 10;

  uint16_t number(const Key& key) {
    size_t slot = ((key.position + key.normal * 0x85EBCA6BU + key.uv * 0xC2B2AE35U) * 0x9E3779B1U) >> (32 - kSlotBits);
    while (slots_[slot] != kEmpty && keys_[slots_[slot]] != key) slot = (slot + 1) % slots_.size();
    if (slots_[slot] == kEmpty) {
      slots_[slot] = key_count_;
      keys_[key_count_++] = key;
    }
    return slots_[slot];
  }

  std::array<uint16_t, 1 << kSlotBits> slots_;
  std::array<Key, kMostCorners> keys_;
  std::array<uint16_t, kMostCorners> corners_;
  uint16_t key_count_ = 0;
  size_t corner_count_ = 0;
};

/// Appends a cluster for these primitives, or two where they have too many vertices for one.
void list_clusters(const Mesh& mesh, std::span<uint32_t> primitives, Cluster cluster, std::vector<Cluster>& clusters) {
  const size_t vertices = CornerTable(mesh, primitives).keys().size();
  if (vertices <= kClusterVertices) {
    cluster.vertex_count = static_cast<uint16_t>(vertices);
    clusters.push_back(cluster);
    return;
  }
  std::array<SplitPoint, kClusterPrimitives> centres{};
  for (size_t i = 0; i < primitives.size(); ++i)
    centres[i] = {mesh.positions[mesh.corners[primitives[i]][0]], primitives[i]};
  constexpr uint16_t kHalf = kClusterPrimitives / 2;
  split_into_cells({centres.data(), primitives.size()}, kHalf);
  for (size_t i = 0; i < primitives.size(); ++i) primitives[i] = centres[i].index;

  Cluster second = cluster;
  second.first_primitive += kHalf;
  second.primitive_count -= kHalf;
  cluster.primitive_count = kHalf;
  list_clusters(mesh, primitives.first(kHalf), cluster, clusters);
  list_clusters(mesh, primitives.subspan(kHalf), second, clusters);
}

std::vector<Cluster> list_clusters(const Mesh& mesh, Ordering& ordering, ThreadPool& pool, const Progress& progress) {
  std::vector<Cluster> cells;
  for (uint32_t index = 0; index < ordering.submeshes.size(); ++index) {
    const Submesh& submesh = ordering.submeshes[index];
    for (uint32_t first = 0; first < submesh.primitive_count; first += kClusterPrimitives) {
      const auto count = static_cast<uint16_t>(std::min(kClusterPrimitives, submesh.primitive_count - first));
      cells.push_back({.first_primitive = submesh.first_primitive + first, .primitive_count = count, .submesh = index});
    }
  }
  std::vector<std::vector<Cluster>> lists(divide_up(cells.size(), kClustersPerTask));
  pool.for_ranges(cells.size(), kClustersPerTask, [&](size_t begin, size_t end) {
    progress.throw_if_cancelled();
    for (size_t i = begin; i < end; ++i) {
      const std::span primitives(&ordering.primitives[cells[i].first_primitive], cells[i].primitive_count);
      list_clusters(mesh, primitives, cells[i], lists[begin / kClustersPerTask]);
    }
  });

  std::vector<Cluster> clusters;
  uint32_t vertices = 0;
  for (const std::vector<Cluster>& list : lists) {
    for (Cluster cluster : list) {
      cluster.first_vertex = vertices;
      vertices += cluster.vertex_count;
      clusters.push_back(cluster);
    }
  }
  return clusters;
}

struct AttributesFound {
  bool normals = false;
  bool uvs = false;
  bool colours = false;
  bool alpha = false;
  bool generated_normals = false;
};

AttributesFound fill_cluster(const Mesh& mesh, const Ordering& ordering, size_t index, Geometry& geometry) {
  constexpr Rgba kWhite = pack_rgba(255, 255, 255);
  const Cluster& cluster = geometry.clusters[index];
  const std::span primitives(&ordering.primitives[cluster.first_primitive], cluster.primitive_count);
  const CornerTable table(mesh, primitives);
  AttributesFound found;
  uint32_t vertex = cluster.first_vertex;
  for (const CornerTable::Key& key : table.keys()) {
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
  for (size_t i = 0; i < primitives.size(); ++i) {
    geometry.primitives[cluster.first_primitive + i] = {cluster.first_vertex,
                                                        {table.corner(i, 0), table.corner(i, 1), table.corner(i, 2)},
                                                        mesh.edges.empty() ? kAllEdges : mesh.edges[primitives[i]]};
  }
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

bool Geometry::has_uvs() const {
  return std::any_of(submeshes.begin(), submeshes.end(), [](const Submesh& submesh) { return submesh.has_uvs; });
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
  geometry.clusters = list_clusters(mesh, ordering, pool, progress);
  geometry.submeshes = ordering.submeshes;
  geometry.nodes = nodes_in_order(mesh, ordering);
  progress.report(0.7);

  geometry.allocate(!mesh.corner_uvs.empty() || !mesh.colours.empty(), mesh.extras);
  std::vector<AttributesFound> found(geometry.clusters.size());
  pool.for_ranges(geometry.clusters.size(), kClustersPerTask, [&](size_t begin, size_t end) {
    progress.report(0.7 + 0.3 * static_cast<double>(begin) / static_cast<double>(found.size()));
    for (size_t i = begin; i < end; ++i) found[i] = fill_cluster(mesh, ordering, i, geometry);
  });
  for (size_t i = 0; i < found.size(); ++i) {
    Submesh& submesh = geometry.submeshes[geometry.clusters[i].submesh];
    submesh.has_normals |= found[i].normals;
    submesh.has_uvs |= found[i].uvs;
    submesh.has_colours |= found[i].colours;
    submesh.has_alpha |= found[i].alpha;
    submesh.has_generated_normals |= found[i].generated_normals;
    while (submesh.further_uv_sets < kMostUvSets - 1 &&
           !mesh.extras[plane_of_uv_set(submesh.further_uv_sets + 1)].empty())
      submesh.further_uv_sets += 2;
  }
  geometry.fit_bounds();
  return geometry;
}

Geometry make_geometry(Mesh mesh, const Normalisation& normalisation, ThreadPool& pool, Progress& progress) {
  progress.begin_stage("Finding normals", 0.8F);
  generate_normals(mesh, pool, progress);
  progress.begin_stage("Building clusters", 0.97F);
  Geometry geometry = build_clusters(mesh, pool, progress);
  geometry.normalisation = normalisation;
  return geometry;
}

}  // namespace durer
