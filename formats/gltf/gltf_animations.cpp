#include "formats/gltf/gltf_animations.h"

#include <algorithm>

#include "formats/gltf/gltf_accessors.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

constexpr double kLargestKey = 1e15;

class ClipReader {
 public:
  ClipReader(const GltfDocument& document, const GltfTree& tree, const Animation& animation, Warnings& warnings)
      : document_(document), tree_(tree), animation_(animation), warnings_(warnings) {}

  Clip read(GltfValue source, size_t number) {
    const std::string_view name = source["name"].text();
    Clip clip{name.empty() ? "Clip " + std::to_string(number) : printable(name)};
    for (const GltfValue channel : source["channels"].entries()) {
      try {
        if (std::optional<Track> track = read_track(channel["target"], source["samplers"][channel["sampler"]])) {
          clip.seconds = std::max(clip.seconds, track->times->back());
          clip.tracks.push_back(std::move(*track));
        }
      } catch (const FileError& error) {
        warnings_.add("track", document_.file(), 0,
                      "a track of the clip " + in_quotes(clip.name) + " is skipped: " + error.cause());
      }
    }
    return clip;
  }

 private:
  struct Keys {
    std::shared_ptr<const std::vector<double>> numbers;
    bool are_finite = false;
    bool are_sorted = false;
  };

  [[noreturn]] void fail(const char* cause) const { throw FileError(document_.file(), cause); }

  /// Tracks share their accessors, times most of all.
  const Keys& keys_of(GltfValue index) {
    Keys& keys = keys_[index.index().value_or(SIZE_MAX)];
    if (!keys.numbers) {
      const auto numbers = std::make_shared<std::vector<double>>(read_accessor(document_, index).numbers);
      keys = {numbers,
              std::all_of(numbers->begin(), numbers->end(), [](double value) { return std::abs(value) < kLargestKey; }),
              std::is_sorted(numbers->begin(), numbers->end())};
    }
    if (keys.numbers->empty()) fail("it has no keys");
    if (!keys.are_finite) fail("a key is not a usable number");
    return keys;
  }

  /// Reads a track. Returns nothing if its node is outside the scene, or if it animates the weights of a node that has
  /// none.
  std::optional<Track> read_track(GltfValue target, GltfValue sampler) {
    constexpr std::array<std::string_view, 4> kPaths{"translation", "rotation", "scale", "weights"};
    constexpr std::array<std::string_view, 3> kInterpolations{"STEP", "LINEAR", "CUBICSPLINE"};
    const auto path = std::find(kPaths.begin(), kPaths.end(), target["path"].text()) - kPaths.begin();
    if (path == std::ssize(kPaths)) fail("it moves something other than a node's place or weights");
    if (!document_.root()["nodes"][target["node"]]) fail("its node is missing");
    const uint32_t node = tree_.number_of(target["node"]);
    if (node == kNoIndex) return std::nullopt;
    const std::string_view kind = sampler["interpolation"] ? sampler["interpolation"].text() : "LINEAR";
    const auto interpolation =
        std::find(kInterpolations.begin(), kInterpolations.end(), kind) - kInterpolations.begin();
    if (interpolation == std::ssize(kInterpolations)) fail("its interpolation is not one of glTF's");
    const Keys& times = keys_of(sampler["input"]);
    if (!times.are_sorted) fail("its times do not rise");
    const Track track{node, static_cast<Track::Path>(path), static_cast<Track::Interpolation>(interpolation),
                      times.numbers, keys_of(sampler["output"]).numbers};
    const size_t width = track.path == Track::Path::Weights
                             ? animation_.first_weights[node + 1] - animation_.first_weights[node]
                         : track.path == Track::Path::Rotation ? 4
                                                               : 3;
    if (width == 0) return std::nullopt;
    if (track.values->size() !=
        uint64_t{width} * track.times->size() * (track.interpolation == Track::Interpolation::Cubic ? 3 : 1))
      fail("its values do not match its times in number");
    return track;
  }

  const GltfDocument& document_;
  const GltfTree& tree_;
  const Animation& animation_;
  Warnings& warnings_;
  std::map<size_t, Keys> keys_;
};

/// Reads a skin. A skin that cannot be used is returned without joints.
Skin read_skin(const GltfDocument& document, GltfValue source, const GltfTree& tree, Warnings& warnings) {
  Skin skin;
  try {
    const GltfElements binds = read_accessor(document, source["inverseBindMatrices"]);
    if (source["inverseBindMatrices"] && (binds.components != 16 || binds.size() < source["joints"].size()))
      throw FileError(document.file(), "it has fewer matrices than joints");
    for (const GltfValue joint : source["joints"].entries()) {
      dmat4& matrix = skin.inverse_binds.emplace_back(1);
      for (int i = 0; i < 16 && !binds.empty(); ++i) {
        if (i % 4 != 3) matrix[i / 4][i % 4] = binds.numbers[16 * skin.joints.size() + static_cast<size_t>(i)];
      }
      skin.joints.push_back(is_usable_transform(matrix) ? tree.number_of(joint) : kNoIndex);
      if (skin.joints.back() == kNoIndex)
        warnings.add("joint", document.file(), 0,
                     "a joint is not in the scene or has no usable matrix, so what it moves stays as it is stored");
    }
  } catch (const FileError& error) {
    warnings.add("skin", document.file(), 0,
                 "the skin " + in_quotes(source["name"].text()) + " is not used: " + error.cause());
  }
  return skin;
}

void read_rest_state(const GltfDocument& document, const GltfTree& tree, Animation& animation) {
  constexpr size_t kMaxWeights = 50'000'000;
  std::vector<size_t> target_counts;
  for (const GltfValue mesh : document.root()["meshes"].entries()) {
    size_t& count = target_counts.emplace_back();
    for (const GltfValue primitive : mesh["primitives"].entries()) count = std::max(count, primitive["targets"].size());
  }
  animation.rest.resize(tree.nodes.size());
  for (size_t node = 0; node < tree.nodes.size(); ++node) {
    // A file that has only meshes gets a node for each of them.
    const GltfValue source = node < tree.sources.size() ? tree.sources[node] : GltfValue();
    const size_t mesh = source ? source["mesh"].index().value_or(SIZE_MAX) : node;
    const GltfValue weights = source["weights"] ? source["weights"] : document.root()["meshes"][mesh]["weights"];
    animation.rest[node] = trs_of(source);
    animation.first_weights.push_back(static_cast<uint32_t>(animation.weights.size()));
    for (size_t i = 0; mesh < target_counts.size() && i < target_counts[mesh]; ++i)
      animation.weights.push_back(std::clamp(weights[i].number(0), -kLargestKey, kLargestKey));
    if (animation.weights.size() > kMaxWeights)
      throw FileError(document.file(),
                      "its nodes have more morph weights than the limit of " + with_thousands(kMaxWeights));
  }
  animation.first_weights.push_back(static_cast<uint32_t>(animation.weights.size()));
}

}  // namespace

Animation read_gltf_animation(const GltfDocument& document, const GltfTree& tree, Warnings& warnings,
                              const Progress& progress) {
  Animation animation;
  read_rest_state(document, tree, animation);
  animation.skins.resize(document.root()["skins"].size());
  std::vector<bool> is_read(animation.skins.size());
  for (const GltfValue node : tree.sources) {
    const size_t skin = node["skin"].index().value_or(SIZE_MAX);
    if (skin >= is_read.size() && node["skin"])
      warnings.add("no skin", document.file(), 0, "the skin of node " + in_quotes(node["name"].text()) + " is missing");
    if (skin >= is_read.size() || is_read[skin]) continue;
    is_read[skin] = true;
    animation.skins[skin] = read_skin(document, document.root()["skins"][skin], tree, warnings);
  }
  ClipReader reader(document, tree, animation, warnings);
  for (const GltfValue source : document.root()["animations"].entries()) {
    progress.throw_if_cancelled();
    animation.clips.push_back(reader.read(source, animation.clips.size()));
  }
  return animation;
}

}  // namespace durer
