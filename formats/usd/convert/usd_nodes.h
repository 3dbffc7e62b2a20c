// Builds an asset's nodes and their one clip.
#pragma once

#include "formats/usd/stage/usd_stage.h"
#include "renderer/animation/animation.h"

namespace durer {

class UsdNodes {
 public:
  UsdNodes(const UsdStage& stage, const std::string& file);

  /// Adds a node in its first pose. Nodes must be added depth first. Throws FileError past the limit.
  uint32_t add(std::string_view name, uint32_t parent, const dmat4& transform);
  /// Returns the time codes that the clip shows, of those given, in order. It is empty unless there are two.
  [[nodiscard]] std::vector<double> keys_within_clip(std::vector<double> times) const;
  /// Gives the last node that was added a transform for each key, unless they are all equal.
  void animate_last(const std::vector<double>& keys, const std::vector<Trs>& poses);
  /// Gives a node its morph weights, which `values` has for each key. With no keys it has them once.
  void set_weights(uint32_t node, const std::vector<double>& keys, std::vector<double> values);
  /// Completes `animation`, except for its deformers and instances.
  void close();

  std::vector<Node> nodes;
  std::vector<dmat4> to_asset;
  /// True for a node that the clip moves, by itself or through an ancestor.
  std::vector<bool> moves;
  Animation animation;

 private:
  void add_track(uint32_t node, Track::Path path, const std::vector<double>& keys, std::vector<double> values);

  const std::string& file_;
  double start_;
  double end_;
  double time_codes_per_second_;
  std::map<uint32_t, std::vector<double>> weights_;
  std::shared_ptr<const std::vector<double>> last_times_;
};

}  // namespace durer
