// Culls the nodes of splats, and selects their LODs.
#include <algorithm>
#include <queue>
#include "renderer/splat/splat_frame.h"

namespace durer {
namespace {

/// A moving frame draws at most this many splats for each sample, so that its cost follows the size of the image.
constexpr double kSplatsPerSample = 1;
/// Fewer splats than this cost less than the rest of a frame.
constexpr double kMinSplatBudget = 60'000;

struct SplatCandidate {
  /// The node's error in pixels.
  float error;
  uint32_t draw;
  uint32_t node;
  bool operator<(const SplatCandidate& other) const { return error < other.error; }
};

/// Returns the largest value of a linear function within a box.
float max_within(const vec4& function, const Box& box) {
  return glm::dot(vec3(function), box.centre()) + glm::dot(glm::abs(vec3(function)), box.size()) / 2 + function.w;
}

bool may_show(const SplatFrame& frame, uint32_t draw, uint32_t node) {
  constexpr float kFilterMargin = 2;  // The screen-space filter widens a splat by up to this many samples.
  const SplatDraw& own = frame.job.draws[draw];
  const Box& centres = own.cloud->centres.nodes[node].box;
  const float reach = own.cloud->nodes[node].reach;
  const Box box{centres.low - reach, centres.high + reach};
  const mat4 rows = glm::transpose(frame.views[draw].to_samples);
  for (int axis = 0; axis < 2; ++axis) {
    if (max_within(rows[axis] + kFilterMargin * rows[3], box) < 0 ||
        max_within((static_cast<float>(frame.samples[axis]) + kFilterMargin) * rows[3] - rows[axis], box) < 0)
      return false;
  }
  return max_within(rows[2], centres) >= frame.min_distance && own.filter.shown_of(centres) != Shown::None;
}

float error_in_pixels(const SplatFrame& frame, uint32_t draw, uint32_t node) {
  const SplatCloud& cloud = *frame.job.draws[draw].cloud;
  const Box& box = cloud.centres.nodes[node].box;
  const mat4 rows = glm::transpose(frame.views[draw].to_samples);
  const float nearest = frame.job.volume.orthographic ? 1 : std::max(-max_within(-rows[3], box), frame.min_distance);
  const float focal_length = glm::length(vec3(rows[1] - static_cast<float>(frame.samples.y) / 2 * rows[3]));
  return cloud.nodes[node].error * focal_length * static_cast<float>(frame.step) / nearest;
}

}  // namespace

void select_splat_nodes(SplatFrame& frame) {
  frame.nodes.clear();
  std::priority_queue<SplatCandidate> inner;
  const auto add = [&](uint32_t draw, uint32_t node) {
    if (!may_show(frame, draw, node)) return;
    if (frame.job.draws[draw].cloud->centres.nodes[node].child_count == 0) return frame.nodes.push_back({draw, node});
    inner.push({error_in_pixels(frame, draw, node), draw, node});
  };
  for (uint32_t draw = 0; draw < frame.job.draws.size(); ++draw) add(draw, frame.job.draws[draw].cloud->centres.root());

  // The node with the largest error is refined first, so the error is even over the image wherever the budget ends.
  const double max_nodes =
      std::max(kSplatsPerSample * frame.samples.x * frame.samples.y, kMinSplatBudget) / kNodePoints;
  while (!inner.empty()) {
    const SplatCandidate worst = inner.top();
    const bool is_refined =
        frame.job.tolerance == 0 ||
        (worst.error > frame.job.tolerance && static_cast<double>(inner.size() + frame.nodes.size()) < max_nodes);
    inner.pop();
    if (!is_refined) frame.nodes.push_back({worst.draw, worst.node});
    const PointNode& node = frame.job.draws[worst.draw].cloud->centres.nodes[worst.node];
    for (uint32_t i = 0; is_refined && i < node.child_count; ++i) add(worst.draw, node.first_child + i);
  }
  // Splats at the same distance are then always blended in the same order, and memory is read in sequence.
  std::sort(frame.nodes.begin(), frame.nodes.end(), [](const DrawnSplatNode& a, const DrawnSplatNode& b) {
    return std::pair(a.draw, a.node) < std::pair(b.draw, b.node);
  });
}

}  // namespace durer
