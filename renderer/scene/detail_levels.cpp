#include "renderer/scene/detail_levels.h"

#include <algorithm>
#include <deque>
#include <utility>

#include "renderer/scene/camera.h"
#include "renderer/scene/simplify.h"
#include "renderer/scene/spatial_split.h"

namespace durer {
namespace {

constexpr size_t kClustersPerGroup = 32;

/// The result of one group.
struct GroupResult {
  ClusterSet set;
  std::vector<DetailLink> links;
  DetailGroup group;
  uint32_t part = 0;
};

/// A cluster that nothing replaces yet.
struct OpenCluster {
  ClusterReference reference;
  DetailLink* link;
};

struct GroupJob {
  uint32_t part;
  std::vector<OpenCluster> members;
  std::optional<GroupResult> result;
};

class HierarchyBuilder {
 public:
  HierarchyBuilder(const ClusterSet& full, ThreadPool& pool, Progress& progress)
      : full_(full), pool_(pool), progress_(progress), open_(full.parts.size()) {
    levels_.groups = {{{vec3(0), vec3(0)}, 0}, {{vec3(0), vec3(0)}, std::numeric_limits<float>::infinity()}};
    levels_.full_links.resize(full.clusters.size());
    for (uint32_t i = 0; i < full.clusters.size(); ++i) {
      const uint32_t part = full.clusters[i].part;
      if (full.parts[part].primitive == Primitive::Triangle)
        open_[part].push_back({{&full, i}, &levels_.full_links[i]});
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
    return std::move(levels_);
  }

 private:
  std::vector<GroupJob> form_groups(int level) {
    // Each level cuts along other axes, so that one level's fixed outlines lie inside the next one's groups.
    const mat3 turn = rotation_about(glm::normalize(dvec3(1, 2, 3)), 0.9 * level);
    std::vector<GroupJob> jobs;
    for (uint32_t part = 0; part < open_.size(); ++part) {
      const std::vector<OpenCluster> open = std::exchange(open_[part], {});
      if (open.size() < 2) continue;
      std::vector<SplitPoint> centres;
      centres.reserve(open.size());
      for (uint32_t i = 0; i < open.size(); ++i)
        centres.push_back({turn * open[i].reference.set->box(open[i].reference.index).centre(), i});
      const size_t size = divide_up(open.size(), divide_up(open.size(), kClustersPerGroup));
      split_into_cells(centres, size);
      for (size_t i = 0; i < centres.size(); ++i) {
        if (i % size == 0) jobs.push_back({part});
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
      group.box.add(member.reference.set->box(member.reference.index));
      if (member.link->made_by == DetailLink::kAlwaysFine) continue;
      group.box.add(levels_.groups[member.link->made_by].box);
      group.error = std::max(group.error, levels_.groups[member.link->made_by].error);
    }
    const std::optional<Simplified> simplified = simplify_clusters(references);
    if (!simplified) return;
    // The simplifier sees only shape. A flat surface keeps its shading, texture and colours because triangles
    // may not grow past this many times the error, which on screen is about a pixel.
    const float longest_edge = full_.parts[job.part].has_colours ? 3 : 10;
    group.error = std::max(group.error + simplified->error, simplified->mean_edge / longest_edge);
    Progress unwatched;
    job.result = {build_clusters(simplified->mesh, pool_, unwatched), {}, group, job.part};
  }

  void adopt(std::vector<GroupJob>& jobs) {
    std::vector<bool> progressed(open_.size());
    for (GroupJob& job : jobs) {
      std::vector<OpenCluster>& open = open_[job.part];
      if (!job.result) {
        open.insert(open.end(), job.members.begin(), job.members.end());
        continue;
      }
      progressed[job.part] = true;
      const auto group = static_cast<uint32_t>(levels_.groups.size());
      GroupResult& result = results_.emplace_back(std::move(*job.result));
      levels_.groups.push_back(result.group);
      for (const OpenCluster& member : job.members) member.link->replaced_by = group;
      result.links.assign(result.set.clusters.size(), {.made_by = group});
      for (uint32_t i = 0; i < result.links.size(); ++i) open.push_back({{&result.set, i}, &result.links[i]});
    }
    for (size_t part = 0; part < open_.size(); ++part) {
      if (!progressed[part]) open_[part].clear();
    }
  }

  void join_results() {
    std::stable_sort(results_.begin(), results_.end(),
                     [](const GroupResult& a, const GroupResult& b) { return a.part < b.part; });
    ClusterSet& joined = levels_.simplified;
    std::vector<ClusterReference> sources;
    Cluster next;
    for (size_t i = 0; i < results_.size(); ++i) {
      const GroupResult& result = results_[i];
      if (i == 0 || result.part != results_[i - 1].part) {
        joined.parts.push_back(full_.parts[result.part]);
        joined.parts.back().first_primitive = next.first_primitive;
        joined.parts.back().primitive_count = 0;
      }
      for (uint32_t index = 0; index < result.set.clusters.size(); ++index) {
        const Cluster& cluster = result.set.clusters[index];
        joined.clusters.push_back({next.first_vertex, next.first_primitive, cluster.vertex_count,
                                   cluster.primitive_count, static_cast<uint32_t>(joined.parts.size() - 1)});
        sources.push_back({&result.set, index});
        levels_.simplified_links.push_back(result.links[index]);
        next.first_vertex += cluster.vertex_count;
        next.first_primitive += cluster.primitive_count;
        joined.parts.back().primitive_count += cluster.primitive_count;
      }
    }
    joined.allocate(!full_.paints.empty());
    for (size_t index = 0; index < sources.size(); ++index) copy_cluster(sources[index], joined, index);
  }

  static void copy_cluster(const ClusterReference& source, ClusterSet& set, size_t index) {
    const Cluster& from = source.cluster();
    const Cluster& to = set.clusters[index];
    std::copy_n(&source.set->vertices[from.first_vertex], from.vertex_count, &set.vertices[to.first_vertex]);
    if (!set.paints.empty())
      std::copy_n(&source.set->paints[from.first_vertex], from.vertex_count, &set.paints[to.first_vertex]);
    for (uint32_t i = 0; i < from.primitive_count; ++i) {
      set.primitives[to.first_primitive + i] = source.set->primitives[from.first_primitive + i];
      set.primitives[to.first_primitive + i].first_vertex = to.first_vertex;
    }
    set.fit_box(index);
  }

  const ClusterSet& full_;
  ThreadPool& pool_;
  Progress& progress_;
  DetailLevels levels_;
  std::vector<std::vector<OpenCluster>> open_;  ///< for each part
  std::deque<GroupResult> results_;
  std::atomic<size_t> clusters_done_{0};
};

}  // namespace

DetailLevels build_detail_levels(const ClusterSet& full, ThreadPool& pool, Progress& progress) {
  progress.begin_stage("Simplifying", 1);
  return HierarchyBuilder(full, pool, progress).run();
}

}  // namespace durer
