#include "renderer/mesh/spatial_split.h"

#include <algorithm>
#include <array>

namespace durer {
namespace {

using Points = std::span<SplitPoint>;

/// Moves the points that `goes_left` to the front and counts them. It has no branch to mispredict.
template <class Predicate>
size_t partition(Points points, const Predicate& goes_left) {
  size_t left = 0;
  for (SplitPoint& point : points) {
    const SplitPoint moved = point;
    point = points[left];
    points[left] = moved;
    left += goes_left(moved) ? 1 : 0;
  }
  return left;
}

/// Works like std::nth_element, with pivots estimated from a sample (Floyd and Rivest, 1975).
void select(Points points, size_t rank, int axis) {
  constexpr size_t kSample = 31;
  constexpr int kMaxRounds = 24;
  for (int round = 0; points.size() > 16 && round < kMaxRounds; ++round) {
    std::array<float, kSample> sample{};
    const size_t samples = points.size() > 1024 ? kSample : 3;
    for (size_t i = 0; i < samples; ++i) sample[i] = points[(2 * i + 1) * points.size() / (2 * samples)].position[axis];
    std::sort(sample.begin(), sample.begin() + static_cast<std::ptrdiff_t>(samples));
    const float pivot = sample[rank * samples / points.size()];

    size_t left = partition(points, [=](const SplitPoint& p) { return p.position[axis] < pivot; });
    if (left == 0) {
      left = partition(points, [=](const SplitPoint& p) { return p.position[axis] <= pivot; });
      if (rank < left) return;
    }
    if (rank < left) {
      points = points.first(left);
    } else {
      points = points.subspan(left);
      rank -= left;
    }
  }
  std::nth_element(points.begin(), points.begin() + static_cast<std::ptrdiff_t>(rank), points.end(),
                   [axis](const SplitPoint& a, const SplitPoint& b) { return a.position[axis] < b.position[axis]; });
}

/// Cuts across the longest axis, leaving whole leaves on the left.
std::array<Points, 2> halve(Points points, size_t leaf_size, Cuts cuts) {
  Box box;
  const size_t step = points.size() / 256 + 1;
  for (size_t i = 0; i < points.size(); i += step) box.add(points[i].position);
  size_t middle = cuts == Cuts::Even ? divide_up(points.size(), leaf_size) / 2 * leaf_size : leaf_size;
  while (cuts == Cuts::Aligned && 2 * middle < points.size()) middle *= 2;
  select(points, middle, box.longest_axis());
  return {points.first(middle), points.subspan(middle)};
}

}  // namespace

void split_into_cells(Points points, size_t leaf_size, Cuts cuts) {
  if (points.size() <= leaf_size) return;
  for (const Points half : halve(points, leaf_size, cuts)) split_into_cells(half, leaf_size, cuts);
}

void split_into_cells(Points points, size_t leaf_size, ThreadPool& pool, const Progress& progress, Cuts cuts) {
  constexpr size_t kSerialSize = 1 << 15;
  if (points.size() <= std::max(kSerialSize, leaf_size)) return split_into_cells(points, leaf_size, cuts);
  progress.throw_if_cancelled();
  const std::array<Points, 2> halves = halve(points, leaf_size, cuts);
  pool.for_each(2,
                [&](size_t side, int /*worker*/) { split_into_cells(halves[side], leaf_size, pool, progress, cuts); });
}

}  // namespace durer
