#include "renderer/scene/detail_levels.h"

#include <algorithm>
#include <deque>
#include <iterator>
#include <utility>

#include "renderer/scene/camera.h"
#include "renderer/scene/simplify.h"
#include "renderer/scene/spatial_split.h"

namespace durer {
namespace {

constexpr size_t kClustersPerGroup = 32;

/// The result of one group.
struct GroupResult {
  Geometry geometry;
  std::vector<DetailLink> links;
  DetailGroup group;
  uint32_t submesh = 0;
  std::vector<uint32_t> nodes;
};

/// A cluster that nothing replaces yet.
struct OpenCluster {
  ClusterReference reference;
  DetailLink* link;
};

struct GroupJob {
  uint32_t submesh;
  std::vector<OpenCluster> members;
  std::optional<GroupResult> result;
};

class HierarchyBuilder {
 public:
  HierarchyBuilder(const Geometry& full, ThreadPool& pool, Progress& progress)
      : full_(full), pool_(pool), progress_(progress), open_(full.submeshes.size()) {
    levels_.groups = {{{vec3(0), vec3(0)}, 0}, {{vec3(0), vec3(0)}, std::numeric_limits<float>::infinity()}};
    levels_.full_links.resize(full.clusters.size());
    for (uint32_t i = 0; i < full.clusters.size(); ++i) {
      const uint32_t submesh = full.clusters[i].submesh;
      if (full.submeshes[submesh].primitive == Primitive::Triangle)
        open_[submesh].push_back({{&full, i}, &levels_.full_links[i]});
    }
  }

  DetailLevels run() && {
    constexpr int kMostLevels = 24;
    for (int level = 0; level < kMostLevels; ++level) {
      std::vector<GroupJob> jobs = form_groups(level);
      pool_.for_each(jobs.size(), [&](size_t index, int /*worker*/) { simplify(jobs[index]); });
      adopt(jobs);
    }
    join_results();
    levels_.full_block_errors = block_errors(levels_.full_links);
    levels_.simplified_block_errors = block_errors(levels_.simplified_links);
    return std::move(levels_);
  }

 private:
  std::vector<GroupJob> form_groups(int level) {
    // Each level cuts along other axes, so that one level's fixed outlines lie inside the next one's groups.
    const mat3 turn = rotation_about(glm::normalize(dvec3(1, 2, 3)), 0.9 * level);
    std::vector<GroupJob> jobs;
    for (uint32_t submesh = 0; submesh < open_.size(); ++submesh) {
      const std::vector<OpenCluster> open = std::exchange(open_[submesh], {});
      if (open.size() < 2) continue;
      std::vector<SplitPoint> centres;
      centres.reserve(open.size());
      for (uint32_t i = 0; i < open.size(); ++i)
        centres.push_back({turn * open[i].reference.geometry->box(open[i].reference.index).centre(), i});
      const size_t size = divide_up(open.size(), divide_up(open.size(), kClustersPerGroup));
      split_into_cells(centres, size);
      for (size_t i = 0; i < centres.size(); ++i) {
        if (i % size == 0) jobs.push_back({submesh});
        jobs.back().members.push_back(open[centres[i].index]);
      }
    }
    return jobs;
  }

  void simplify(GroupJob& job) {
    progress_.report(std::min(1.0, 0.75 * static_cast<double>(clusters_done_ += job.members.size()) /
                                       static_cast<double>(full_.clusters.size())));
    std::vector<ClusterReference> references;
    DetailGroup group;
    for (const OpenCluster& member : job.members) {
      references.push_back(member.reference);
      group.box.add(member.reference.geometry->box(member.reference.index));
      if (member.link->made_by == DetailLink::kAlwaysFine) continue;
      group.box.add(levels_.groups[member.link->made_by].box);
      group.error = std::max(group.error, levels_.groups[member.link->made_by].error);
    }
    const std::optional<Simplified> simplified = simplify_clusters(references);
    if (!simplified) return;
    // The simplifier sees only shape. A flat surface keeps its shading, texture and colours because triangles
    // may not grow past this many times the error, which on screen is about a pixel.
    const float longest_edge = full_.submeshes[job.submesh].has_colours ? 3 : 10;
    group.error = std::max(group.error + simplified->error, simplified->mean_edge / longest_edge);
    Progress unwatched;
    job.result = {build_clusters(simplified->mesh, pool_, unwatched), {}, group, job.submesh, nodes_of(job)};
  }

  [[nodiscard]] std::vector<uint32_t> nodes_of(const GroupJob& job) const {
    std::vector<uint32_t> nodes;
    if (full_.nodes.empty()) return nodes;
    for (const OpenCluster& member : job.members) {
      const Cluster& cluster = member.reference.cluster();
      const std::span<const uint32_t> own =
          member.link->made_by == DetailLink::kAlwaysFine
              ? std::span<const uint32_t>(&full_.nodes[cluster.first_primitive], cluster.primitive_count)
              : levels_.nodes_of(levels_.groups[member.link->made_by]);
      std::unique_copy(own.begin(), own.end(), std::back_inserter(nodes));
    }
    std::sort(nodes.begin(), nodes.end());
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    return nodes;
  }

  [[nodiscard]] std::vector<float> block_errors(const std::vector<DetailLink>& links) const {
    std::vector<float> errors(divide_up<size_t>(links.size(), DetailLevels::kClustersPerBlock));
    for (size_t i = 0; i < links.size(); ++i) {
      float& error = errors[i / DetailLevels::kClustersPerBlock];
      error = std::max(error, levels_.groups[links[i].replaced_by].error);
    }
    return errors;
  }

  void adopt(std::vector<GroupJob>& jobs) {
    std::vector<bool> progressed(open_.size());
    for (GroupJob& job : jobs) {
      std::vector<OpenCluster>& open = open_[job.submesh];
      if (!job.result) {
        open.insert(open.end(), job.members.begin(), job.members.end());
        continue;
      }
      progressed[job.submesh] = true;
      const auto group = static_cast<uint32_t>(levels_.groups.size());
      GroupResult& result = results_.emplace_back(std::move(*job.result));
      result.group.first_node = static_cast<uint32_t>(levels_.group_nodes.size());
      result.group.node_count = static_cast<uint32_t>(result.nodes.size());
      levels_.group_nodes.insert(levels_.group_nodes.end(), result.nodes.begin(), result.nodes.end());
      levels_.groups.push_back(result.group);
      for (const OpenCluster& member : job.members) member.link->replaced_by = group;
      result.links.assign(result.geometry.clusters.size(), {.made_by = group});
      for (uint32_t i = 0; i < result.links.size(); ++i) open.push_back({{&result.geometry, i}, &result.links[i]});
    }
    for (size_t submesh = 0; submesh < open_.size(); ++submesh) {
      if (!progressed[submesh]) open_[submesh].clear();
    }
  }

  void join_results() {
    std::stable_sort(results_.begin(), results_.end(),
                     [](const GroupResult& a, const GroupResult& b) { return a.submesh < b.submesh; });
    Geometry& joined = levels_.simplified;
    std::vector<ClusterReference> sources;
    Cluster next;
    for (size_t i = 0; i < results_.size(); ++i) {
      const GroupResult& result = results_[i];
      if (i == 0 || result.submesh != results_[i - 1].submesh) {
        joined.submeshes.push_back(full_.submeshes[result.submesh]);
        joined.submeshes.back().first_primitive = next.first_primitive;
        joined.submeshes.back().primitive_count = 0;
      }
      for (uint32_t index = 0; index < result.geometry.clusters.size(); ++index) {
        const Cluster& cluster = result.geometry.clusters[index];
        joined.clusters.push_back({next.first_vertex, next.first_primitive, cluster.vertex_count,
                                   cluster.primitive_count, static_cast<uint32_t>(joined.submeshes.size() - 1)});
        // A group's result is drawn only where all its nodes show or none does, so any one speaks for them.
        if (!result.nodes.empty()) joined.clusters.back().node = result.nodes.front();
        sources.push_back({&result.geometry, index});
        levels_.simplified_links.push_back(result.links[index]);
        next.first_vertex += cluster.vertex_count;
        next.first_primitive += cluster.primitive_count;
        joined.submeshes.back().primitive_count += cluster.primitive_count;
      }
    }
    joined.allocate(!full_.attributes.empty(), full_.extras);
    for (size_t index = 0; index < sources.size(); ++index) copy_cluster(sources[index], joined, index);
  }

  static void copy_cluster(const ClusterReference& source, Geometry& geometry, size_t index) {
    const Cluster& from = source.cluster();
    const Cluster& to = geometry.clusters[index];
    std::copy_n(&source.geometry->vertices[from.first_vertex], from.vertex_count, &geometry.vertices[to.first_vertex]);
    if (!geometry.attributes.empty())
      std::copy_n(&source.geometry->attributes[from.first_vertex], from.vertex_count,
                  &geometry.attributes[to.first_vertex]);
    for (size_t plane = 0; plane < kExtraPlanes; ++plane) {
      if (geometry.extras[plane].empty()) continue;
      std::copy_n(&source.geometry->extras[plane][from.first_vertex], from.vertex_count,
                  &geometry.extras[plane][to.first_vertex]);
    }
    for (uint32_t i = 0; i < from.primitive_count; ++i) {
      geometry.primitives[to.first_primitive + i] = source.geometry->primitives[from.first_primitive + i];
      geometry.primitives[to.first_primitive + i].first_vertex = to.first_vertex;
    }
    geometry.summarise(index);
  }

  const Geometry& full_;
  ThreadPool& pool_;
  Progress& progress_;
  DetailLevels levels_;
  std::vector<std::vector<OpenCluster>> open_;  ///< for each submesh
  std::deque<GroupResult> results_;
  std::atomic<size_t> clusters_done_{0};
};

}  // namespace

DetailLevels build_detail_levels(const Geometry& full, ThreadPool& pool, Progress& progress) {
  return HierarchyBuilder(full, pool, progress).run();
}

}  // namespace durer
