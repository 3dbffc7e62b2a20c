#include "tests/support/oracle.h"

#include <algorithm>

namespace durer::test {
namespace {

/// Each edge is a line (a, b, c) with a x + b y + c positive inside, in pixels with y downward.
struct Projected {
  std::array<dvec3, 3> edges;
  dvec3 z;
  dvec3 w;
  bool front;
};

std::optional<Projected> project(const TestTriangle& triangle, const OracleView& view) {
  std::array<dvec3, 3> corners;
  Projected projected{};
  for (int k = 0; k < 3; ++k) {
    const dvec4 clip = view.to_clip * dvec4(triangle.corners[k].position, 1);
    corners[k] = {(clip.x + clip.w) / 2 * view.size.x, (clip.w - clip.y) / 2 * view.size.y, clip.w};
    projected.z[k] = clip.z;
    projected.w[k] = clip.w;
  }
  const double volume = glm::dot(corners[0], glm::cross(corners[1], corners[2]));
  projected.front = volume < 0;
  if (volume == 0 || (view.cull_back_faces && !projected.front)) return std::nullopt;
  for (int k = 0; k < 3; ++k)
    projected.edges[k] = glm::cross(corners[(k + 1) % 3], corners[(k + 2) % 3]) * (volume < 0 ? -1.0 : 1.0);
  return projected;
}

bool is_top_or_left(const dvec3& edge) { return edge.x > 0 || (edge.x == 0 && edge.y > 0); }

/// One triangle at one pixel. The slack is how much its depth changes within the doubt.
struct Hit {
  OracleSample sample;
  double slack = 0;
};

std::optional<Hit> hit(const Projected& t, const dvec2& pixel, double doubt) {
  Hit found;
  const auto weights_at = [&](const dvec2& at) {
    return dvec3(glm::dot(t.edges[0], dvec3(at, 1)), glm::dot(t.edges[1], dvec3(at, 1)),
                 glm::dot(t.edges[2], dvec3(at, 1)));
  };
  const dvec3 raw = weights_at(pixel);
  for (int k = 0; k < 3; ++k) {
    const double margin = doubt * (std::abs(t.edges[k].x) + std::abs(t.edges[k].y));
    if (raw[k] < -margin || (doubt == 0 && raw[k] == 0 && !is_top_or_left(t.edges[k]))) return std::nullopt;
    found.sample.doubtful |= raw[k] < margin;
  }
  const auto depth_of = [&](const dvec3& weights) { return glm::dot(weights, t.z) / glm::dot(weights, t.w); };
  const double depth = depth_of(raw);
  found.slack = std::abs(depth_of(weights_at(pixel + dvec2(doubt, 0))) - depth) +
                std::abs(depth_of(weights_at(pixel + dvec2(0, doubt))) - depth) + doubt * 1e-4;
  if (depth < -found.slack || depth > 1 + found.slack) return std::nullopt;
  found.sample.doubtful |= depth < found.slack || depth > 1 - found.slack;
  found.sample.depth = depth;
  found.sample.weights = raw / (raw[0] + raw[1] + raw[2]);
  found.sample.front = t.front;
  return found;
}

}  // namespace

std::vector<OracleSample> oracle_rasterise(const std::vector<TestTriangle>& triangles, const OracleView& view) {
  std::vector<Hit> nearest(static_cast<size_t>(view.size.x) * view.size.y);
  for (const TestTriangle& triangle : triangles) {
    const std::optional<Projected> projected = project(triangle, view);
    for (size_t i = 0; projected && i < nearest.size(); ++i) {
      std::optional<Hit> found = hit(*projected, dvec2(i % view.size.x, i / view.size.x) + 0.5, view.doubt);
      if (!found) continue;
      found->sample.triangle = &triangle;
      const bool close = std::abs(found->sample.depth - nearest[i].sample.depth) < found->slack + nearest[i].slack;
      if (found->sample.depth > nearest[i].sample.depth) nearest[i] = *found;
      nearest[i].sample.doubtful |= close;
    }
  }
  std::vector<OracleSample> samples(nearest.size());
  std::transform(nearest.begin(), nearest.end(), samples.begin(), [](const Hit& found) { return found.sample; });
  return samples;
}

}  // namespace durer::test
