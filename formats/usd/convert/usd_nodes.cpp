#include "formats/usd/convert/usd_nodes.h"

#include <cmath>
#include "formats/files/limits.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

double usable_or_zero(double value) { return std::abs(value) < kLargestCoordinate ? value : 0; }

}  // namespace

UsdNodes::UsdNodes(const UsdStage& stage, const std::string& file)
    : file_(file),
      start_(stage.start),
      end_(stage.root_file().layer.setting("endTimeCode").number(0)),
      time_codes_per_second_(stage.root_file().time_codes_per_second) {
  if (!(end_ > start_)) end_ = INFINITY;
  animation.clips.push_back({"Animation"});
}

uint32_t UsdNodes::add(std::string_view name, uint32_t parent, const dmat4& transform) {
  if (nodes.size() >= kMaxUsdPrims)
    throw FileError(file_, "it has more prims and joints than the limit of " + with_thousands(kMaxUsdPrims));
  nodes.push_back({.name = printable(name), .parent = parent, .transform = transform});
  to_asset.push_back(parent == kNoIndex ? transform : to_asset[parent] * transform);
  moves.push_back(parent != kNoIndex && moves[parent]);
  return static_cast<uint32_t>(nodes.size() - 1);
}

std::vector<double> UsdNodes::keys_within_clip(std::vector<double> times) const {
  std::erase_if(times, [&](double time) { return !std::isfinite((time - start_) / time_codes_per_second_); });
  for (double& time : times) time = std::clamp(time, start_, end_);
  std::sort(times.begin(), times.end());
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times.size() > 1 ? times : std::vector<double>();
}

void UsdNodes::add_track(uint32_t node, Track::Path path, const std::vector<double>& keys, std::vector<double> values) {
  std::vector<double> seconds(keys.size());
  for (size_t i = 0; i < keys.size(); ++i) seconds[i] = (keys[i] - start_) / time_codes_per_second_;
  if (!last_times_ || *last_times_ != seconds) last_times_ = std::make_shared<std::vector<double>>(std::move(seconds));
  Clip& clip = animation.clips.front();
  clip.seconds = std::max(clip.seconds, last_times_->back());
  clip.tracks.push_back({node, path, Track::Interpolation::Linear, last_times_,
                         std::make_shared<std::vector<double>>(std::move(values))});
}

void UsdNodes::animate_last(const std::vector<double>& keys, const std::vector<Trs>& poses) {
  const auto differs = [&](const Trs& pose) {
    return pose.translation != poses[0].translation || pose.rotation != poses[0].rotation ||
           pose.scale != poses[0].scale;
  };
  if (std::none_of(poses.begin(), poses.end(), differs)) return;
  moves.back() = true;
  const auto add_member = [&](Track::Path path, auto member) {
    std::vector<double> values;
    for (const Trs& pose : poses) {
      for (int i = 0; i < (pose.*member).length(); ++i) values.push_back(usable_or_zero((pose.*member)[i]));
    }
    add_track(static_cast<uint32_t>(nodes.size() - 1), path, keys, std::move(values));
  };
  add_member(Track::Path::Translation, &Trs::translation);
  add_member(Track::Path::Rotation, &Trs::rotation);
  add_member(Track::Path::Scale, &Trs::scale);
}

void UsdNodes::set_weights(uint32_t node, const std::vector<double>& keys, std::vector<double> values) {
  for (double& value : values) value = usable_or_zero(value);
  weights_[node].assign(values.data(), values.data() + values.size() / std::max<size_t>(keys.size(), 1));
  if (!keys.empty()) add_track(node, Track::Path::Weights, keys, std::move(values));
}

void UsdNodes::close() {
  animation.rest.resize(nodes.size());
  for (uint32_t node = 0; node <= nodes.size(); ++node) {
    animation.first_weights.push_back(static_cast<uint32_t>(animation.weights.size()));
    if (const auto own = weights_.find(node); own != weights_.end())
      animation.weights.insert(animation.weights.end(), own->second.begin(), own->second.end());
    if (node < nodes.size() && moves[node]) animation.rest[node] = Trs::of_matrix(nodes[node].transform);
  }
}

}  // namespace durer
