#include "renderer/environment/environment_map.h"

namespace durer {
namespace {

/// This floor keeps every density above 0.
constexpr float kMinBrightness = 1e-9F;

/// Box-filters an image down to at most `widest` by `widest` / 2 pixels.
Plane<vec3> reduced(View<const vec3> source, int widest) {
  Plane<vec3> result(glm::min(source.size(), ivec2(widest, widest / 2)));
  const auto first = [&](int index, int axis) {
    return static_cast<int>(int64_t{index} * source.size()[axis] / result.size()[axis]);
  };
  for (int y = 0; y < result.height(); ++y) {
    for (int x = 0; x < result.width(); ++x) {
      const ivec2 start(first(x, 0), first(y, 1));
      const ivec2 end(first(x + 1, 0), first(y + 1, 1));
      vec3 sum(0);
      for (int row = start.y; row < end.y; ++row) {
        for (int column = start.x; column < end.x; ++column) sum += glm::min(source.at(column, row), 1e9F);
      }
      result.at(x, y) = sum / static_cast<float>((end.x - start.x) * (end.y - start.y));
    }
  }
  return result;
}

/// Returns the map coordinates of a direction, from 0 to 1 across and down the image.
vec2 place_of(const vec3& direction) {
  const vec2 place(0.5F + std::atan2(direction.x, -direction.z) / (2 * kPiF),
                   std::acos(std::clamp(direction.y, -1.0F, 1.0F)) / kPiF);
  return glm::any(glm::isnan(place)) ? vec2(0) : glm::clamp(place, 0.0F, 1.0F);
}

}  // namespace

EnvironmentMap::EnvironmentMap(std::filesystem::path file, View<const vec3> radiance)
    : file_(std::move(file)), cells_(reduced(radiance, 1024)) {
  const Plane<vec3> sharp = reduced(radiance, 4096);
  image_.resize(sharp.size() + 2);
  for (int y = 0; y < image_.height(); ++y) {
    for (int x = 0; x < image_.width(); ++x)
      image_.at(x, y) = {sharp.at((x + sharp.width() - 1) % sharp.width(), std::clamp(y - 1, 0, sharp.height() - 1)),
                         1};
  }
  all_ = {cells_.size(), [&](int x, int y) { return brightest(cells_.at(x, y)) + kMinBrightness; }};
  // The threshold is slightly above the mean, so that rounding creates no peaks in a uniform sky.
  peaks_from_ = static_cast<float>(all_.total() / (4 * kPi)) * 1.01F;
  peaks_ = {cells_.size(), [&](int x, int y) { return brightest(cells_.at(x, y)) - peaks_from_; }};
  project();
}

void EnvironmentMap::project() {
  const ivec2 size = cells_.size();
  for (int y = 0; y < size.y; ++y) {
    const double top = height_of_edge(y, size.y);
    const double bottom = height_of_edge(y + 1, size.y);
    const double solid_angle = 2 * kPi * (top - bottom) / size.x;
    // The pixels of a very small image are too large to treat as points, so they are subdivided.
    const ivec2 parts = glm::max(ivec2(128, 64) / size, 1);
    ColourHarmonics row{};
    for (int part = 0; part < parts.y; ++part) {
      const auto height = static_cast<float>(glm::mix(top, bottom, (part + 0.5) / parts.y));
      for (int x = 0; x < size.x * parts.x; ++x) {
        const Harmonics basis =
            harmonics_at(direction_in_map(static_cast<float>((x + 0.5) / (size.x * parts.x)), height));
        for (int c = 0; c < 3; ++c) add_scaled(row[c], basis, cells_.at(x / parts.x, y)[c]);
      }
    }
    for (size_t c = 0; c < 3; ++c)
      add_scaled(harmonics_[c], row[c], static_cast<float>(solid_angle) / static_cast<float>(parts.x * parts.y));
  }
  for (Harmonics& channel : harmonics_) {
    // The last band's mean square is the first's for a single point of light, and 0 for an even sky.
    float last_band = 0;
    for (size_t i = 9; i < kHarmonics; ++i) last_band += channel[i] * channel[i] / 7;
    channel = windowed(channel, channel[0] > 0 ? std::min(1.0F, 1.2F * std::sqrt(last_band) / channel[0]) : 0);
  }
}

const PrefilteredMap& EnvironmentMap::prefiltered(ThreadPool& pool) const {
  const std::lock_guard lock(mutex_);
  if (!prefiltered_) prefiltered_.emplace(*this, pool);
  return *prefiltered_;
}

vec3 EnvironmentMap::sharp_radiance(const vec3& direction) const {
  const vec2 at = place_of(direction) * vec2(image_.size() - 2) + 0.5F;
  const ivec2 first(at);
  const vec2 fraction = at - vec2(first);
  const auto row = [&](int y) { return glm::mix(image_.at(first.x, y), image_.at(first.x + 1, y), fraction.x); };
  return glm::mix(row(first.y), row(first.y + 1), fraction.y);
}

vec3 EnvironmentMap::radiance(const vec3& direction) const {
  const ivec2 cell = glm::min(ivec2(place_of(direction) * vec2(cells_.size())), cells_.size() - 1);
  return cells_.at(cell.x, cell.y);
}

EnvironmentMap::Sample EnvironmentMap::sample(const vec2& u) const {
  const auto [cell, direction] = all_.pick(u);
  const vec3& light = cells_.at(cell.x, cell.y);
  return {direction, light, static_cast<float>((brightest(light) + kMinBrightness) / all_.total())};
}

EnvironmentMap::Sample EnvironmentMap::sample_peaks(const vec2& u) const {
  if (!(peaks_.total() > 0)) return {vec3(0, 1, 0), vec3(0), 0};
  const auto [cell, direction] = peaks_.pick(u);
  const vec3& light = cells_.at(cell.x, cell.y);
  return {direction, light, peak_density(light)};
}

float EnvironmentMap::peak_density(const vec3& radiance) const {
  const float excess = brightest(radiance) - peaks_from_;
  return excess > 0 ? static_cast<float>(excess / peaks_.total()) : 0;
}

}  // namespace durer
