#include "renderer/splat/splat_lod.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <vector>
#include "renderer/splat/gaussian.h"

namespace durer {
namespace {

/// This is proportional to the area that a Gaussian covers, averaged over all views.
float mean_area(const mat3& covariance) {
  const dmat3 c(covariance);
  const double minors = c[0][0] * c[1][1] + c[0][0] * c[2][2] + c[1][1] * c[2][2] - c[0][1] * c[0][1] -
                        c[0][2] * c[0][2] - c[1][2] * c[1][2];
  constexpr double kMinMinors = 1e-50;
  return static_cast<float>(std::sqrt(std::max(minors, kMinMinors)));
}

/// Merges the splats whose indices are the words of `group` into the splat `to`. Returns their RMS distance from its
/// centre.
float merge_group(SplatCloud& cloud, std::span<const SplitPoint> group, size_t to) {
  constexpr float kMinWeighedOpacity = 1e-3F;
  std::array<Gaussian, kNodeChildren> parts;
  std::array<float, kNodeChildren> weights{};
  float coverage = 0;
  for (size_t i = 0; i < group.size(); ++i) {
    parts[i] = unpack_gaussian(cloud.centres.points[group[i].word], cloud.words_of(group[i].word));
    weights[i] = std::max(parts[i].opacity, kMinWeighedOpacity) * mean_area(parts[i].covariance);
    coverage += weights[i];
  }

  Gaussian merged;
  SplatHarmonics harmonics{};
  const size_t values = harmonic_values(cloud.degree);
  for (size_t i = 0; i < group.size(); ++i) {
    weights[i] /= coverage;
    merged.centre += weights[i] * parts[i].centre;
    merged.colour += weights[i] * parts[i].colour;
    const float step =
        weights[i] *
        from_bfloat(
            cloud.words[SplatCloud::place_of(group[i].word, kSplatWords) + size_t{kHarmonicStep} * kNodePoints]);
    const size_t first = SplatCloud::place_of(group[i].word, values);
    for (size_t k = 0; k < values; ++k)
      harmonics[k] += step * static_cast<float>(cloud.harmonics[first + k * kNodePoints]);
  }
  float spread = 0;
  float weighed_spread = 0;
  for (size_t i = 0; i < group.size(); ++i) {
    const vec3 offset = parts[i].centre - merged.centre;
    merged.covariance += weights[i] * (parts[i].covariance + glm::outerProduct(offset, offset));
    spread += glm::dot(offset, offset);
    weighed_spread += weights[i] * glm::dot(offset, offset);
  }

  // Overlapping splats can sum to more than full opacity. The result then widens, as far as they lie side by side, so
  // that a closed surface stays closed. With this factor, the deviation on such a surface settles at 0.63 of the
  // spacing.
  constexpr float kWideningBySpread = 4;
  const float trace = merged.covariance[0][0] + merged.covariance[1][1] + merged.covariance[2][2];
  const float density = coverage / mean_area(merged.covariance);
  merged.opacity = std::min(density, 1.0F);
  merged.covariance *= std::clamp(density, 1.0F, 1 + kWideningBySpread * weighed_spread / std::max(trace, FLT_MIN));

  SplatWords words = pack_gaussian(merged);
  if (values > 0)
    words[kHarmonicStep] = pack_harmonics(std::span(harmonics).first(values),
                                          &cloud.harmonics[SplatCloud::place_of(to, values)], kNodePoints);
  store_splat_words(cloud, to, words);
  cloud.centres.points[to] = {merged.centre, pack_rgba(merged.colour, merged.opacity)};
  return std::sqrt(spread / static_cast<float>(group.size()));
}

void merge_children(SplatCloud& cloud, uint32_t index, std::vector<SplitPoint>& members) {
  PointNode& node = cloud.centres.nodes[index];
  members.clear();
  for (uint32_t child = node.first_child; child < node.first_child + node.child_count; ++child) {
    for (uint32_t i = 0; i < cloud.centres.nodes[child].point_count; ++i)
      members.push_back({cloud.centres.points[child * kNodePoints + i].position, child * kNodePoints + i});
  }
  split_into_cells(members, kNodeChildren, Cuts::Aligned);

  const auto count = static_cast<uint32_t>(divide_up(members.size(), size_t{kNodeChildren}));
  std::array<float, kNodePoints> spreads{};
  for (size_t i = 0; i < count; ++i) {
    const std::span rest = std::span(members).subspan(i * kNodeChildren);
    spreads[i] =
        merge_group(cloud, rest.first(std::min<size_t>(rest.size(), kNodeChildren)), size_t{index} * kNodePoints + i);
  }
  close_splat_node(cloud, index, count);

  // The median ignores the few groups that join floaters.
  std::nth_element(spreads.begin(), spreads.begin() + count / 2, spreads.begin() + count);
  SplatNode& own = cloud.nodes[index];
  own.error = 2 * spreads[count / 2];
  for (uint32_t child = node.first_child; child < node.first_child + node.child_count; ++child) {
    PointNode& below = cloud.centres.nodes[child];
    if (below.child_count == 0) below.spacing = spreads[count / 2];
    node.box.add(below.box);
    own = {std::max(own.reach, cloud.nodes[child].reach), std::max(own.error, cloud.nodes[child].error)};
  }
  node.spacing = own.error;
}

}  // namespace

void store_splat_words(SplatCloud& cloud, size_t splat, const SplatWords& words) {
  for (size_t i = 0; i < words.size(); ++i)
    cloud.words[SplatCloud::place_of(splat, kSplatWords) + i * kNodePoints] = words[i];
}

void close_splat_node(SplatCloud& cloud, uint32_t node, uint32_t count) {
  constexpr float kVisibleDeviations = 3;
  const size_t first = size_t{node} * kNodePoints;
  const size_t values = harmonic_values(cloud.degree);
  cloud.centres.nodes[node].point_count = count;
  float max_variance = 0;
  for (size_t splat = first; splat < first + count; ++splat) {
    cloud.centres.nodes[node].box.add(cloud.centres.points[splat].position);
    const mat3 shape = shape_of(cloud.words_of(splat));
    max_variance = std::max(max_variance,
                            glm::dot(shape[0], shape[0]) + glm::dot(shape[1], shape[1]) + glm::dot(shape[2], shape[2]));
  }
  cloud.nodes[node].reach = kVisibleDeviations * std::sqrt(max_variance);
  for (size_t splat = first + count; splat < first + kNodePoints; ++splat) {
    cloud.centres.points[splat] = {};
    store_splat_words(cloud, splat, {});
    for (size_t k = 0; k < values; ++k) cloud.harmonics[SplatCloud::place_of(splat, values) + k * kNodePoints] = 0;
  }
}

void build_splat_lods(SplatCloud& cloud, ThreadPool& pool, Progress& progress) {
  constexpr size_t kMergedNodesPerTask = 8;
  const std::vector<uint32_t> starts = cloud.centres.level_starts();
  for (size_t level = 1; level + 1 < starts.size(); ++level) {
    pool.for_ranges(starts[level + 1] - starts[level], kMergedNodesPerTask, [&](size_t begin, size_t end) {
      progress.report(static_cast<double>(starts[level] + begin - starts[1]) / (starts.back() - starts[1]));
      std::vector<SplitPoint> members;
      for (auto i = static_cast<uint32_t>(begin); i < end; ++i) merge_children(cloud, starts[level] + i, members);
    });
  }
}

}  // namespace durer
