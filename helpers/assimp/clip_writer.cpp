#include "helpers/assimp/clip_writer.h"

#include <algorithm>
#include <set>

namespace durer::helper {
namespace {

template <class Key>
auto value_at(std::span<Key> keys, double time, decltype(Key::mValue) value) {
  const auto next = std::partition_point(keys.begin(), keys.end(), [&](const Key& key) { return key.mTime <= time; });
  if (keys.empty()) return value;
  if (next == keys.begin() || next == keys.end()) return (next == keys.end() ? keys.back() : keys.front()).mValue;
  const Key& before = *std::prev(next);
  Assimp::Interpolator<decltype(value)>()(value, before.mValue, next->mValue,
                                          static_cast<float>((time - before.mTime) / (next->mTime - before.mTime)));
  return value;
}

aiMatrix4x4 matrix_at(const aiNodeAnim& channel, double time) {
  return {value_at(std::span(channel.mScalingKeys, channel.mNumScalingKeys), time, aiVector3D(1)),
          value_at(std::span(channel.mRotationKeys, channel.mNumRotationKeys), time, aiQuaternion()),
          value_at(std::span(channel.mPositionKeys, channel.mNumPositionKeys), time, aiVector3D())};
}

class ClipWriter {
 public:
  ClipWriter(const aiAnimation& source, GlbWriter& glb)
      : source_(source),
        glb_(glb),
        ticks_per_second_(source.mTicksPerSecond > 0 ? source.mTicksPerSecond : kUsualTicksPerSecond) {
    for (const aiNodeAnim* channel : std::span(source.mChannels, source.mNumChannels))
      channels_[channel->mNodeName.C_Str()] = channel;
    // FBX channel names have the mesh's number after an asterisk.
    for (const aiMeshMorphAnim* channel : std::span(source.mMorphMeshChannels, source.mNumMorphMeshChannels)) {
      const std::string name = channel->mName.C_Str();
      morphs_.emplace(name.substr(0, name.rfind('*')), channel);
    }
  }

  void write(const std::vector<WrittenNode>& nodes) {
    std::set<std::string> names;
    for (const WrittenNode& node : nodes) {
      // A channel belongs to the first node that has its name.
      const std::string name = node.chain.back()->mName.C_Str();
      if (!names.insert(name).second) continue;
      if (node.chain.size() > 1) {
        add_chain(node);
      } else if (const aiNodeAnim* own = channel_of(node.chain.back())) {
        add_transform(node.index, {own->mPositionKeys, own->mNumPositionKeys},
                      {own->mRotationKeys, own->mNumRotationKeys}, {own->mScalingKeys, own->mNumScalingKeys});
      }
      for (auto [morph, end] = morphs_.equal_range(name); morph != end; ++morph) {
        for (const auto& [holder, count] : node.morphed) add_weights(holder, count, *morph->second);
      }
    }
    clip_["name"] = source_.mName.C_Str();
    glb_.add("animations", clip_);
  }

 private:
  static constexpr double kUsualTicksPerSecond = 25;

  [[nodiscard]] const aiNodeAnim* channel_of(const aiNode* node) const {
    const auto found = channels_.find(node->mName.C_Str());
    return found != channels_.end() ? found->second : nullptr;
  }

  /// append(key, numbers) adds a key's value.
  template <class Key, class Append>
  void add_track(size_t node, const char* path, std::span<Key> keys, const Append& append) {
    std::vector<float> times;
    std::vector<float> values;
    for (const Key& key : keys) {
      times.push_back(static_cast<float>(key.mTime / ticks_per_second_));
      append(key, values);
    }
    if (keys.empty()) return;
    clip_["channels"].push_back({{"sampler", clip_["samplers"].size()}, {"target", {{"node", node}, {"path", path}}}});
    clip_["samplers"].push_back(
        {{"input", glb_.add_floats(times, "SCALAR", 1)}, {"output", glb_.add_floats(values, "SCALAR", 1)}});
  }

  void add_transform(size_t node, std::span<aiVectorKey> positions, std::span<aiQuatKey> rotations,
                     std::span<aiVectorKey> scales) {
    const auto vector = [](const aiVectorKey& key, std::vector<float>& to) {
      to.insert(to.end(), {key.mValue.x, key.mValue.y, key.mValue.z});
    };
    add_track(node, "translation", positions, vector);
    add_track(node, "rotation", rotations, [](const aiQuatKey& key, std::vector<float>& to) {
      to.insert(to.end(), {key.mValue.x, key.mValue.y, key.mValue.z, key.mValue.w});
    });
    add_track(node, "scale", scales, vector);
  }

  /// A rotation about a pivot also moves the node along an arc, so such a chain is sampled between its keys too.
  [[nodiscard]] std::set<double> sample_times(const WrittenNode& node) const {
    constexpr double kSamplesPerSecond = 30;
    constexpr double kMaxSamplesBetweenKeys = 32;
    std::set<double> times;
    for (const aiNode* link : node.chain) {
      const aiNodeAnim* own = channel_of(link);
      if (own == nullptr) continue;
      for (const aiVectorKey& key : std::span(own->mPositionKeys, own->mNumPositionKeys)) times.insert(key.mTime);
      for (const aiVectorKey& key : std::span(own->mScalingKeys, own->mNumScalingKeys)) times.insert(key.mTime);
      for (unsigned i = 0; i < own->mNumRotationKeys; ++i) {
        const double time = own->mRotationKeys[i].mTime;
        const double gap = time - own->mRotationKeys[std::max(i, 1U) - 1].mTime;
        const auto steps =
            static_cast<int>(std::clamp(gap / ticks_per_second_ * kSamplesPerSecond, 1.0, kMaxSamplesBetweenKeys));
        for (int step = 0; step < steps; ++step) times.insert(time - gap * step / steps);
      }
    }
    return times;
  }

  void add_chain(const WrittenNode& node) {
    std::vector<aiVectorKey> positions;
    std::vector<aiQuatKey> rotations;
    std::vector<aiVectorKey> scales;
    for (const double time : sample_times(node)) {
      aiMatrix4x4 product;
      for (const aiNode* link : node.chain)
        product *= channel_of(link) != nullptr ? matrix_at(*channel_of(link), time) : link->mTransformation;
      product.Decompose(scales.emplace_back(time, aiVector3D()).mValue,
                        rotations.emplace_back(time, aiQuaternion()).mValue,
                        positions.emplace_back(time, aiVector3D()).mValue);
    }
    add_transform(node.index, positions, rotations, scales);
  }

  void add_weights(size_t node, unsigned count, const aiMeshMorphAnim& channel) {
    add_track(node, "weights", std::span(channel.mKeys, channel.mNumKeys),
              [count](const aiMeshMorphKey& key, std::vector<float>& to) {
                to.resize(to.size() + count);
                for (unsigned i = 0; i < key.mNumValuesAndWeights; ++i) {
                  if (key.mValues[i] < count)
                    to[to.size() - count + key.mValues[i]] = static_cast<float>(key.mWeights[i]);
                }
              });
  }

  const aiAnimation& source_;
  GlbWriter& glb_;
  double ticks_per_second_;
  std::map<std::string, const aiNodeAnim*> channels_;
  std::multimap<std::string, const aiMeshMorphAnim*> morphs_;
  json clip_;
};

}  // namespace

void write_clip(const aiAnimation& source, const std::vector<WrittenNode>& nodes, GlbWriter& glb) {
  ClipWriter(source, glb).write(nodes);
}

}  // namespace durer::helper
