#include "renderer/splat/splat_builder.h"

#include <algorithm>
#include <memory>
#include <vector>
#include "renderer/splat/splat_lod.h"

namespace durer {
namespace {

/// The squares of larger values would overflow a float.
constexpr float kMaxSplatValue = 1e18F;

/// Returns the box of the splats near the median centre. A capture has most of its splats on its subject.
Box find_subject(const SplatCloud& cloud) {
  constexpr uint32_t kSamples = 10'000;
  constexpr float kMedianDistances = 3;  // The far ends of an evenly covered object lie within this many.
  constexpr size_t kOneStrayIn = 200;
  constexpr float kDeviationsShown = 3;
  std::vector<vec3> points;
  std::vector<float> values;
  const auto ranked = [&](size_t rank) {
    std::nth_element(values.begin(), values.begin() + static_cast<std::ptrdiff_t>(rank), values.end());
    return values[rank];
  };
  const auto take = [&](const auto& value_of) {
    values.clear();
    for (const vec3& point : points) values.push_back(value_of(point));
  };

  for (uint32_t i = 0; i < cloud.centres.count; i += cloud.centres.count / kSamples + 1) {
    points.push_back(cloud.centres.points[i].position);
    values.push_back(from_bfloat(cloud.words_of(i)[kShapeStep]) * INT16_MAX);
  }
  const float margin = kDeviationsShown * ranked(values.size() / 2);
  vec3 median;
  for (int axis = 0; axis < 3; ++axis) {
    take([&](const vec3& point) { return point[axis]; });
    median[axis] = ranked(values.size() / 2);
  }
  take([&](const vec3& point) { return glm::distance(point, median); });
  const float radius = kMedianDistances * ranked(values.size() / 2);
  std::erase_if(points, [&](const vec3& point) { return glm::distance(point, median) > radius; });

  Box subject;
  for (int axis = 0; axis < 3; ++axis) {
    take([&](const vec3& point) { return point[axis]; });
    subject.low[axis] = ranked(values.size() / kOneStrayIn) - margin;
    subject.high[axis] = ranked(values.size() - 1 - values.size() / kOneStrayIn) + margin;
  }
  return subject;
}

}  // namespace

SplatBuilder::SplatBuilder(uint32_t count, int degree) : words_(count), colours_(count) {
  cloud_.degree = std::min(degree, kMaxSplatDegree);
  cloud_.centres.allocate(count, false, false);
  harmonics_.resize(count * harmonic_count());
}

void SplatBuilder::set(size_t index, const Gaussian& gaussian) {
  const mat3& c = gaussian.covariance;
  const vec3 magnitudes =
      glm::abs(gaussian.centre) + glm::abs(gaussian.colour) + glm::abs(c[0]) + glm::abs(c[1]) + glm::abs(c[2]);
  const bool is_usable = magnitudes.x + magnitudes.y + magnitudes.z + std::abs(gaussian.opacity) < kMaxSplatValue;
  cloud_.centres.points[index] = {gaussian.centre, is_usable ? static_cast<uint32_t>(index) : kNoIndex};
  if (!is_usable) return;
  words_[index] = pack_gaussian(gaussian);
  colours_[index] = pack_rgba(gaussian.colour, gaussian.opacity);
  std::fill_n(harmonics_.data() + index * harmonic_count(), harmonic_count(), 0);
}

void SplatBuilder::set_harmonics(size_t index, const SplatHarmonics& values) {
  words_[index][kHarmonicStep] =
      pack_harmonics(std::span(values).first(harmonic_count()), harmonics_.data() + index * harmonic_count(), 1);
}

uint32_t SplatBuilder::remove_unusable() {
  CloudPoint* const first = cloud_.centres.points.data();
  const uint32_t given = count();
  const auto kept = static_cast<uint32_t>(
      std::remove_if(first, first + given, [](const CloudPoint& point) { return point.word == kNoIndex; }) - first);
  cloud_.centres.allocate(kept, false, false);
  return given - kept;
}

CloudPoint SplatBuilder::point(size_t index) const {
  const CloudPoint& own = cloud_.centres.points[index];
  return {own.position, colours_[own.word]};
}

void SplatBuilder::fill_leaf(uint32_t node, const Normalisation& normalisation) {
  const size_t values = harmonic_count();
  const uint32_t own_count = std::min(kNodePoints, count() - node * kNodePoints);
  for (size_t splat = size_t{node} * kNodePoints; splat < size_t{node} * kNodePoints + own_count; ++splat) {
    CloudPoint& centre = cloud_.centres.points[splat];
    SplatWords words = words_[centre.word];
    // The limit is far beyond any view, and keeps the covariances of merged splats finite.
    constexpr double kMaxStep = 100;
    words[kShapeStep] =
        to_bfloat(static_cast<float>(std::min(from_bfloat(words[kShapeStep]) / normalisation.scale, kMaxStep)));
    store_splat_words(cloud_, splat, words);
    int8_t* const to = cloud_.harmonics.data() + (values > 0 ? SplatCloud::place_of(splat, values) : 0);
    const int8_t* const from = harmonics_.data() + centre.word * values;
    for (size_t i = 0; i < values; ++i) to[i * kNodePoints] = from[i];
    centre = {normalisation.to_stored(centre.position), colours_[centre.word]};
  }
  close_splat_node(cloud_, node, own_count);
}

Geometry SplatBuilder::finish(ThreadPool& pool, Progress& progress) && {
  constexpr size_t kLeavesPerTask = 64;
  PointTree& centres = cloud_.centres;
  const std::span points(centres.points.data(), count());
  Box bounds;
  for (const CloudPoint& point : points) bounds.add(point.position);
  const Normalisation normalisation(DBox{bounds.low, bounds.high});

  progress.begin_stage("Sorting", 0.75F);
  split_into_cells(points, kNodePoints, pool, progress, Cuts::Aligned);
  cloud_.nodes.resize(centres.nodes.size());
  cloud_.words.resize(centres.points.size() * kSplatWords);
  cloud_.harmonics.resize(centres.points.size() * harmonic_count());
  pool.for_ranges(divide_up(count(), kNodePoints), kLeavesPerTask, [&](size_t begin, size_t end) {
    progress.throw_if_cancelled();
    for (size_t node = begin; node < end; ++node) fill_leaf(static_cast<uint32_t>(node), normalisation);
  });
  release(words_);
  release(colours_);
  release(harmonics_);

  progress.begin_stage("Merging", 1);
  build_splat_lods(cloud_, pool, progress);
  cloud_.subject = find_subject(cloud_);
  Geometry geometry = geometry_around(centres, normalisation);
  geometry.kind_data = std::make_shared<const SplatCloud>(std::move(cloud_));
  return geometry;
}

}  // namespace durer
