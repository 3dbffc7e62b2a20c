#include "renderer/trace/path_guide.h"

namespace durer {
namespace {

/// After this many passes an image of any size has cast enough rays, and counting would only slow them.
constexpr int kLearningPasses = 32;
/// If more than this fraction of bounces reach the sky, BSDF sampling finds it well enough.
constexpr double kMaxEscaping = 0.15;
constexpr uint32_t kMinEscapes = 2;
constexpr uint32_t kBouncesToTellShade = 500;
/// Light is quantised to these steps, and clamped to a multiple of the mean. A sum that overflowed would only make
/// guiding less efficient.
constexpr float kStepsToMean = 16;
constexpr float kMaxLight = 8;

}  // namespace

PathGuide::PathGuide(const Box& bounds)
    : low_(bounds.low),
      cells_per_unit_(kCellsAcross / std::max(brightest(bounds.high - bounds.low), 1e-6F)),
      guide_of_(size_t{kCellsAcross} * kCellsAcross * kCellsAcross, -1),
      shaded_(guide_of_.size()) {}

size_t PathGuide::cell_of(const vec3& position) const {
  size_t cell = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const float place = (position[axis] - low_[axis]) * cells_per_unit_;
    cell = cell * kCellsAcross + (place > 0 ? static_cast<size_t>(std::min(place, kCellsAcross - 1.0F)) : 0);
  }
  return cell;
}

size_t PathGuide::bin_of(const vec3& direction) {
  const auto step = [](float fraction) {
    return fraction > 0 ? static_cast<size_t>(std::min(fraction * kBinsAcross, kBinsAcross - 1.0F)) : 0;
  };
  return step((direction.z + 1) / 2) * kBinsAcross + step(0.5F + std::atan2(-direction.y, -direction.x) / (2 * kPiF));
}

void PathGuide::begin_pass(int index) {
  is_learning_ = index < kLearningPasses;
  if (index == 0) counts_ = std::vector<Counts>(guide_of_.size());
  if (index <= kLearningPasses && (index & (index - 1)) == 0) learn();
}

void PathGuide::note_bounce(const vec3& start, const vec3& direction, std::optional<float> sky) {
  Counts& counts = counts_[cell_of(start)];
  counts.bounces.fetch_add(1, std::memory_order_relaxed);
  if (!sky) return;
  counts.escapes.fetch_add(1, std::memory_order_relaxed);
  const float steps = *sky > 0 ? std::ceil(std::min(*sky, kMaxLight) * kStepsToMean) : 0;
  counts.light[bin_of(direction)].fetch_add(static_cast<uint32_t>(steps), std::memory_order_relaxed);
}

void PathGuide::learn() {
  guides_.clear();
  for (size_t cell = 0; cell < counts_.size(); ++cell) {
    const Counts& counts = counts_[cell];
    guide_of_[cell] = -1;
    shaded_[cell] = !counts.is_lit && counts.bounces >= kBouncesToTellShade;
    if (counts.escapes < kMinEscapes || counts.escapes > kMaxEscaping * counts.bounces) continue;
    Guide guide;
    for (size_t bin = 0; bin < kBins; ++bin) {
      if (counts.light[bin] == 0) continue;
      guide.weights.add(counts.light[bin]);
      guide.bins.push_back(static_cast<uint8_t>(bin));
    }
    if (guide.bins.empty()) continue;
    for (size_t i = 0; i < guide.bins.size(); ++i)
      guide.densities[guide.bins[i]] = static_cast<float>(guide.weights.chance_of(i) * kBins / (4 * kPi));
    guide_of_[cell] = static_cast<int>(guides_.size());
    guides_.push_back(std::move(guide));
  }
}

PathGuide::Aim PathGuide::aim(const vec3& position, vec2 u) const {
  const Guide& guide = guides_[static_cast<size_t>(guide_of_[cell_of(position)])];
  const int bin = guide.bins[guide.weights.pick(u.x)];
  const vec2 place = (vec2(bin / kBinsAcross, bin % kBinsAcross) + u) / float{kBinsAcross};
  return {direction_at(2 * place.x - 1, place.y), guide.densities[static_cast<size_t>(bin)]};
}

float PathGuide::density(const vec3& position, const vec3& direction) const {
  const int guide = guide_of_[cell_of(position)];
  return guide < 0 ? 0 : guides_[static_cast<size_t>(guide)].densities[bin_of(direction)];
}

}  // namespace durer
