#include "formats/files/preview.h"

#include <utility>

#include "formats/files/limits.h"
#include "renderer/geometry/point_tree.h"
#include "renderer/scene/scene_lod.h"

namespace durer {
namespace {

/// For a file that opens faster than this, a preview would only flicker.
constexpr double kMsBeforePreview = 400;
/// Building a cloud of this many points takes about a tenth of the interval between previews.
constexpr size_t kMaxSamples = 1 << 20;
constexpr double kMsBetweenClouds = 700;
/// With this many vertices, the processing after they are read takes seconds.
constexpr size_t kManyVertices = 2'000'000;

}  // namespace

void Preview::begin(std::string name, const dvec3& up) {
  const std::lock_guard lock(mutex_);
  name_ = std::move(name);
  up_ = up;
  samples_.clear();
  stride_ = 1;
  next_ = 0;
  next_offer_ms_ = kMsBeforePreview;
}

void Preview::add_sample(const Sample& sample) {
  if (glm::all(glm::lessThan(glm::abs(sample.position), dvec3(kLargestCoordinate)))) samples_.push_back(sample);
  if (samples_.size() < kMaxSamples) return;
  for (size_t i = 0; i < kMaxSamples / 2; ++i) samples_[i] = samples_[2 * i];
  samples_.resize(kMaxSamples / 2);
  stride_ *= 2;
}

void Preview::end_vertices() {
  std::unique_lock lock(mutex_);
  offer_samples(lock, true);
}

void Preview::offer_samples(std::unique_lock<std::mutex>& lock, bool is_last) {
  const bool is_due = is_last
                          ? samples_.size() * stride_ >= kManyVertices || since_start_.elapsed_ms() > kMsBeforePreview
                          : since_start_.elapsed_ms() > next_offer_ms_;
  if (!is_due || samples_.empty()) return;
  next_offer_ms_ = since_start_.elapsed_ms() + kMsBetweenClouds;
  Asset asset{.name = name_, .up = up_, .materials = {{.diffuse = vec3(1)}}};
  for (const Sample& sample : samples_) asset.bounds.add(sample.position);
  const Normalisation normalisation(asset.bounds);
  PointTree tree;
  tree.allocate(static_cast<uint32_t>(samples_.size()), false, false);
  for (size_t i = 0; i < samples_.size(); ++i)
    tree.points[i] = {normalisation.to_stored(samples_[i].position), samples_[i].colour};
  if (is_last) release(samples_);
  lock.unlock();
  Progress unwatched;
  asset.set_batch(make_cloud(std::move(tree), normalisation, pool_, unwatched), 0);
  offer({std::make_shared<const Asset>(std::move(asset))});
}

void Preview::offer(Model model) {
  if (needs_lods_first({.models = {model}})) return;
  const std::lock_guard lock(mutex_);
  latest_ = std::move(model);
}

std::optional<Scene> Preview::take() {
  const std::lock_guard lock(mutex_);
  if (!latest_ || since_start_.elapsed_ms() < kMsBeforePreview) return std::nullopt;
  const Model model = *std::exchange(latest_, std::nullopt);
  return Scene{.models = {model}, .up = model.asset->up};
}

}  // namespace durer
