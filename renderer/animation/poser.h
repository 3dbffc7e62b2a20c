// Puts a scene's models in the poses of their clips.
#pragma once

#include <mutex>
#include <unordered_map>

#include "renderer/animation/clip.h"
#include "renderer/core/thread_pool.h"
#include "renderer/scene/scene.h"

namespace durer {

struct SceneClip {
  const Asset* asset;
  const Clip* clip;
};

/// Those of each asset in turn. The scene must outlive them.
std::vector<SceneClip> clips_of(const Scene& scene);

struct Moment {
  /// Places in clips_of(). They play together, and each holds its last pose once it is over. With none, the scene is as
  /// stored.
  std::vector<size_t> clips;
  double seconds = 0;

  bool operator==(const Moment&) const = default;
};

/// Of the longest.
double seconds_of(const Scene& scene, std::span<const size_t> clips);
/// Of the scene as it stands, and throughout those clips.
DBox bounds_throughout(const Scene& scene, std::span<const size_t> clips);

struct Bone {
  dvec3 from;
  dvec3 to;
};

/// In the world: from each joint's parent to the joint or, in a model with no skins, between its nodes that move.
std::vector<Bone> bones_of(const Scene& scene);

/// Keeps the memory of meshes that are no longer shown, for the next poses.
class Poser {
 public:
  explicit Poser(ThreadPool& pool) : pool_(pool) {}

  Scene posed(Scene scene, const Moment& moment);

 private:
  /// Meshes come back on whichever thread showed them last.
  struct Spares {
    std::mutex mutex;
    std::unordered_multimap<std::shared_ptr<const Geometry>, std::unique_ptr<Geometry>> by_source;
  };

  std::shared_ptr<const Pose> pose_of(const Asset& asset, std::span<const Clip* const> playing, double seconds);
  std::shared_ptr<Geometry> copy_of(const std::shared_ptr<const Geometry>& source);

  ThreadPool& pool_;
  std::shared_ptr<Spares> spares_ = std::make_shared<Spares>();
};

}  // namespace durer
