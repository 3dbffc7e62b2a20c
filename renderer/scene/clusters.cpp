#include "renderer/scene/clusters.h"

#include <algorithm>
#include <map>

#include "renderer/scene/spatial_split.h"

namespace durer {
namespace {

constexpr size_t kClustersPerTask = 256;

/// A mesh's primitives in drawing order, and the parts that they form.
struct Ordering {
  Buffer<uint32_t> primitives;
  std::vector<Part> parts;
};

Ordering order_primitives(const Mesh& mesh, ThreadPool& pool, Progress& progress) {
  std::map<std::pair<Primitive, uint32_t>, Part> parts;
  for (const Mesh::Run& run : mesh.runs) {
    if (run.count > 0) parts[{run.primitive, run.material}].primitive_count += run.count;
  }
  Ordering ordering;
  uint32_t total = 0;
  for (auto& [key, part] : parts) {
    part.primitive = key.first;
    part.material = key.second;
    part.first_primitive = total;
    total += part.primitive_count;
    ordering.parts.push_back(part);
  }

  Buffer<SplitPoint> centres(total);
  uint32_t source = 0;
  for (const Mesh::Run& run : mesh.runs) {
    if (run.count == 0) continue;
    uint32_t& cursor = parts[{run.primitive, run.material}].first_primitive;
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

  pool.for_each(ordering.parts.size(), [&](size_t index, int /*worker*/) {
    const Part& part = ordering.parts[index];
    split_into_cells({&centres[part.first_primitive], part.primitive_count}, kClusterPrimitives, pool, progress);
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
  for (uint32_t index = 0; index < ordering.parts.size(); ++index) {
    const Part& part = ordering.parts[index];
    for (uint32_t first = 0; first < part.primitive_count; first += kClusterPrimitives) {
      const auto count = static_cast<uint16_t>(std::min(kClusterPrimitives, part.primitive_count - first));
      cells.push_back({.first_primitive = part.first_primitive + first, .primitive_count = count, .part = index});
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

struct Attributes {
  bool normals = false;
  bool uvs = false;
  bool colours = false;
};

Attributes fill_cluster(const Mesh& mesh, const Ordering& ordering, size_t index, ClusterSet& set) {
  constexpr Rgba kWhite = pack_rgba(255, 255, 255);
  const Cluster& cluster = set.clusters[index];
  const std::span primitives(&ordering.primitives[cluster.first_primitive], cluster.primitive_count);
  const CornerTable table(mesh, primitives);
  Attributes found;
  uint32_t vertex = cluster.first_vertex;
  for (const CornerTable::Key& key : table.keys()) {
    set.vertices[vertex] = {mesh.positions[key.position], key.normal};
    found.normals |= key.normal != 0;
    if (!set.paints.empty()) {
      const Rgba colour = mesh.colours.empty() ? kWhite : mesh.colours[key.position];
      set.paints[vertex] = {key.uv == kNoIndex ? vec2(0) : mesh.uvs[key.uv], colour, key.position};
      found.uvs |= key.uv != kNoIndex;
      found.colours |= colour != kWhite;
    }
    ++vertex;
  }
  for (size_t i = 0; i < primitives.size(); ++i) {
    set.primitives[cluster.first_primitive + i] = {cluster.first_vertex,
                                                   {table.corner(i, 0), table.corner(i, 1), table.corner(i, 2)},
                                                   mesh.edges.empty() ? kAllEdges : mesh.edges[primitives[i]]};
  }
  set.fit_box(index);
  return found;
}

Buffer<uint32_t> objects_in_order(const Mesh& mesh, const Ordering& ordering) {
  if (std::all_of(mesh.runs.begin(), mesh.runs.end(), [](const Mesh::Run& run) { return run.object == 0; })) return {};
  Buffer<uint32_t> as_read;
  as_read.reserve(ordering.primitives.size());
  for (const Mesh::Run& run : mesh.runs) as_read.insert(as_read.end(), run.count, run.object);
  Buffer<uint32_t> objects(as_read.size());
  for (size_t i = 0; i < objects.size(); ++i) objects[i] = as_read[ordering.primitives[i]];
  return objects;
}

template <class T>
void resize_padded(Buffer<T>& buffer, size_t size) {
  buffer.resize(size + kVectorPadding);
  std::fill_n(&buffer[size], kVectorPadding, T{});
}

}  // namespace

void ClusterSet::allocate(bool with_paints) {
  const Cluster last = clusters.empty() ? Cluster{} : clusters.back();
  resize_padded(vertices, size_t{last.first_vertex} + last.vertex_count);
  if (with_paints) resize_padded(paints, size_t{last.first_vertex} + last.vertex_count);
  resize_padded(primitives, size_t{last.first_primitive} + last.primitive_count);
  for (int axis = 0; axis < 3; ++axis) {
    resize_padded(low[axis], clusters.size());
    resize_padded(high[axis], clusters.size());
  }
}

void ClusterSet::fit_box(size_t cluster) {
  Box fitted;
  for (const Vertex& vertex : std::span(&vertices[clusters[cluster].first_vertex], clusters[cluster].vertex_count)) {
    fitted.add(vertex.position);
  }
  for (int axis = 0; axis < 3; ++axis) {
    low[axis][cluster] = fitted.low[axis];
    high[axis][cluster] = fitted.high[axis];
  }
}

ClusterSet build_clusters(const Mesh& mesh, ThreadPool& pool, Progress& progress) {
  Ordering ordering = order_primitives(mesh, pool, progress);
  ClusterSet set;
  set.clusters = list_clusters(mesh, ordering, pool, progress);
  set.parts = ordering.parts;
  set.objects = objects_in_order(mesh, ordering);
  progress.report(0.7);

  set.allocate(!mesh.corner_uvs.empty() || !mesh.colours.empty());
  std::vector<Attributes> found(set.clusters.size());
  pool.for_ranges(set.clusters.size(), kClustersPerTask, [&](size_t begin, size_t end) {
    progress.report(0.7 + 0.3 * static_cast<double>(begin) / static_cast<double>(found.size()));
    for (size_t i = begin; i < end; ++i) found[i] = fill_cluster(mesh, ordering, i, set);
  });
  for (size_t i = 0; i < found.size(); ++i) {
    Part& part = set.parts[set.clusters[i].part];
    part.has_normals |= found[i].normals;
    part.has_uvs |= found[i].uvs;
    part.has_colours |= found[i].colours;
  }
  return set;
}

}  // namespace durer
