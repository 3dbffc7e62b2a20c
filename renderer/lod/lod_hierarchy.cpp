#include "renderer/lod/lod_hierarchy.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "renderer/lod/simplify.h"
#include "renderer/mesh/spatial_split.h"

namespace durer {
namespace {

/// Smaller groups lose more to their locked boundaries, and larger groups adapt less closely to the view.
constexpr size_t kClustersPerGroup = 64;
/// Results are kept in temporary memory until this many groups are done.
constexpr size_t kGroupsAtOnce = 512;

/// A group of clusters of one submesh that have no replacement yet, and the result of simplifying them.
struct GroupJob {
  uint32_t submesh = 0;
  std::vector<ClusterReference> members;
  /// This stays empty if too few triangles could be removed.
  Geometry result;
  LodGroup group;
  std::vector<uint32_t> nodes;
};

/// Finds the clusters that may share vertices with a group.
class Neighbourhood {
 public:
  Neighbourhood(const std::vector<GroupJob>& jobs, const std::vector<ClusterReference>& finished) {
    for (const GroupJob& job : jobs) {
      for (const ClusterReference& member : job.members) clusters_.emplace_back(member, &job);
    }
    for (const ClusterReference& cluster : finished) clusters_.emplace_back(cluster, nullptr);
    tree_ = BoxTree(clusters_.size(), [&](size_t i) { return BoxTree::Node{clusters_[i].first.box()}; });
  }

  /// Returns the neighbouring clusters, or nothing if there are so many that the group is not worth trying.
  [[nodiscard]] std::optional<std::vector<ClusterReference>> around(const GroupJob& job) const {
    // Without this limit, the work would be quadratic where all clusters overlap.
    constexpr size_t kMaxTested = 64 * kClustersPerGroup;
    Box own;
    for (const ClusterReference& member : job.members) own.add(member.box());
    const auto touches = [&](const Box& box) {
      return glm::all(glm::lessThanEqual(glm::max(box.low, own.low), glm::min(box.high, own.high)));
    };
    size_t tested = 0;
    std::vector<ClusterReference> found;
    tree_.walk([&](const BoxTree::Node& node) { return ++tested < kMaxTested && touches(node.box); },
               [&](uint32_t begin, uint32_t end) {
                 for (const auto& [cluster, owner] : std::span(clusters_).subspan(begin, end - begin)) {
                   if (owner != &job && touches(cluster.box())) found.push_back(cluster);
                 }
               });
    return tested < kMaxTested ? std::optional(found) : std::nullopt;
  }

 private:
  std::vector<std::pair<ClusterReference, const GroupJob*>> clusters_;
  BoxTree tree_;
};

class HierarchyBuilder {
 public:
  HierarchyBuilder(const Geometry& full, ThreadPool& pool, Progress& progress)
      : full_(full), pool_(pool), progress_(progress), open_(full.submeshes.size()) {
    levels_.groups = {{{vec3(0), vec3(0)}, 0}, {{vec3(0), vec3(0)}, std::numeric_limits<float>::infinity()}};
    levels_.full_links.resize(full.clusters.size());
    for (uint32_t i = 0; i < full.clusters.size(); ++i) {
      const uint32_t submesh = full.clusters[i].submesh;
      if (full.submeshes[submesh].primitive == Primitive::Triangle) open_[submesh].push_back({&full, i});
    }
    reserve();
  }

  LodHierarchy run() && {
    constexpr int kMaxLevels = 24;
    for (int level = 0; level < kMaxLevels; ++level) {
      std::vector<GroupJob> jobs = form_groups(level);
      if (jobs.empty()) break;
      const Neighbourhood neighbourhood(jobs, finished_);
      has_progressed_.assign(open_.size(), false);
      for (size_t first = 0; first < jobs.size(); first += kGroupsAtOnce) {
        const std::span wave = std::span(jobs).subspan(first, std::min(kGroupsAtOnce, jobs.size() - first));
        pool_.for_each(wave.size(), [&](size_t index, int /*worker*/) { simplify(wave[index], neighbourhood); });
        adopt(wave);
      }
    }
    levels_.full_tree = tree_over(full_, levels_.full_links);
    levels_.simplified_tree = tree_over(levels_.simplified, levels_.simplified_links);
    return std::move(levels_);
  }

 private:
  /// Reserves room for all levels, which total about a third of the mesh. Growing the arrays would briefly need twice
  /// that.
  void reserve() {
    Geometry& simplified = levels_.simplified;
    simplified.vertices.reserve(full_.vertices.size() / 5 * 3);
    simplified.attributes.reserve(full_.attributes.size() / 5 * 3);
    simplified.primitives.reserve(full_.primitives.size() / 2);
    simplified.allocate(!full_.attributes.empty(), full_.extras);
  }

  LodLink& link_of(const ClusterReference& cluster) {
    return (cluster.geometry == &full_ ? levels_.full_links : levels_.simplified_links)[cluster.index];
  }

  std::vector<GroupJob> form_groups(int level) {
    // Each level splits along different axes, so that the locked boundaries of one level lie inside the groups of the
    // next.
    const mat3 turn = rotation_about(glm::normalize(dvec3(1, 2, 3)), 0.9 * level);
    std::vector<GroupJob> jobs;
    for (uint32_t submesh = 0; submesh < open_.size(); ++submesh) {
      const std::vector<ClusterReference> open = std::exchange(open_[submesh], {});
      if (open.size() < 2 || (level > 0 && !has_progressed_[submesh])) {
        finished_.insert(finished_.end(), open.begin(), open.end());
        continue;
      }
      std::vector<SplitPoint> centres;
      centres.reserve(open.size());
      for (uint32_t i = 0; i < open.size(); ++i) centres.push_back({turn * open[i].box().centre(), i});
      const size_t size = divide_up(open.size(), divide_up(open.size(), kClustersPerGroup));
      split_into_cells(centres, size, pool_, progress_);
      for (size_t i = 0; i < centres.size(); ++i) {
        if (i % size == 0) jobs.push_back({submesh});
        jobs.back().members.push_back(open[centres[i].word]);
      }
    }
    return jobs;
  }

  void simplify(GroupJob& job, const Neighbourhood& neighbourhood) {
    progress_.report(std::min(1.0, 0.75 * static_cast<double>(clusters_done_ += job.members.size()) /
                                       static_cast<double>(full_.clusters.size())));
    LodGroup& group = job.group;
    for (const ClusterReference& member : job.members) {
      group.box.add(member.box());
      const uint32_t made_by = link_of(member).made_by;
      if (made_by == LodLink::kAlwaysFine) continue;
      group.box.add(levels_.groups[made_by].box);
      group.error = std::max(group.error, levels_.groups[made_by].error);
    }
    const std::optional<Simplified> simplified =
        simplify_clusters(job.members, [&] { return neighbourhood.around(job); });
    if (!simplified) return;
    // The simplifier considers only shape. To preserve shading, texture and colours on a flat surface, edges may not
    // grow beyond this multiple of the error, which is about a pixel on screen.
    const float longest_edge = full_.submeshes[job.submesh].has_colours ? 3 : 10;
    group.error = std::max(group.error + simplified->error, simplified->mean_edge / longest_edge);
    Progress unwatched;
    job.result = build_clusters(simplified->mesh, alone_, unwatched);
    job.nodes = nodes_of(job);
  }

  [[nodiscard]] std::vector<uint32_t> nodes_of(const GroupJob& job) {
    std::vector<uint32_t> nodes;
    if (full_.nodes.empty()) return nodes;
    for (const ClusterReference& member : job.members) {
      const Cluster& cluster = member.cluster();
      const std::span<const uint32_t> own =
          member.geometry == &full_
              ? std::span<const uint32_t>(&full_.nodes[cluster.first_primitive], cluster.primitive_count)
              : levels_.nodes_of(levels_.groups[link_of(member).made_by]);
      std::unique_copy(own.begin(), own.end(), std::back_inserter(nodes));
    }
    std::sort(nodes.begin(), nodes.end());
    nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
    return nodes;
  }

  /// Appends a group's result, and returns the index of its first cluster.
  size_t list_result(GroupJob& job) {
    Geometry& simplified = levels_.simplified;
    const size_t first = simplified.clusters.size();
    std::vector<ClusterReference>& open = open_[job.submesh];
    if (job.result.clusters.empty()) {
      open.insert(open.end(), job.members.begin(), job.members.end());
      return first;
    }
    has_progressed_[job.submesh] = true;
    const auto group = static_cast<uint32_t>(levels_.groups.size());
    job.group.first_node = static_cast<uint32_t>(levels_.group_nodes.size());
    job.group.node_count = static_cast<uint32_t>(job.nodes.size());
    levels_.group_nodes.insert(levels_.group_nodes.end(), job.nodes.begin(), job.nodes.end());
    levels_.groups.push_back(job.group);
    for (const ClusterReference& member : job.members) link_of(member).replaced_by = group;
    if (std::exchange(last_submesh_, job.submesh) != job.submesh)
      simplified.submeshes.emplace_back(full_.submeshes[job.submesh]).primitive_count = 0;
    for (Cluster cluster : job.result.clusters) {
      // A group's result is drawn only if its nodes are all visible or all hidden, so any one of them can represent it.
      if (!job.nodes.empty()) cluster.node = job.nodes.front();
      open.push_back({&simplified, static_cast<uint32_t>(simplified.clusters.size())});
      simplified.list_cluster(cluster);
      levels_.simplified_links.push_back({.made_by = group});
    }
    return first;
  }

  void adopt(std::span<GroupJob> jobs) {
    std::vector<size_t> firsts;
    for (GroupJob& job : jobs) firsts.push_back(list_result(job));
    levels_.simplified.allocate(!full_.attributes.empty(), full_.extras);
    pool_.for_each(jobs.size(), [&](size_t index, int /*worker*/) {
      const Geometry result = std::exchange(jobs[index].result, {});
      for (size_t i = 0; i < result.clusters.size(); ++i) levels_.simplified.copy_cluster(result, i, firsts[index] + i);
    });
  }

  [[nodiscard]] BoxTree tree_over(const Geometry& geometry, const std::vector<LodLink>& links) const {
    return {
        links.size(), [&](size_t i) {
          const LodGroup& group = levels_.groups[links[i].replaced_by];
          return BoxTree::Node{links[i].replaced_by == LodLink::kNeverFine ? geometry.box(i) : group.box, group.error};
        }};
  }

  const Geometry& full_;
  ThreadPool& pool_;
  ThreadPool alone_{1};
  Progress& progress_;
  LodHierarchy levels_;
  /// The clusters that have no replacement: `open_` for each submesh that is still being simplified, and `finished_`
  /// for the others.
  std::vector<std::vector<ClusterReference>> open_;
  std::vector<ClusterReference> finished_;
  std::vector<bool> has_progressed_;
  uint32_t last_submesh_ = kNoIndex;
  std::atomic<size_t> clusters_done_{0};
};

}  // namespace

LodHierarchy build_lod_hierarchy(const Geometry& full, ThreadPool& pool, Progress& progress) {
  return HierarchyBuilder(full, pool, progress).run();
}

}  // namespace durer
