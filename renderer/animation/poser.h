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

/// Lists the clips of each asset in turn. The scene must outlive the result.
std::vector<SceneClip> clips_of(const Scene& scene);

struct AnimationTime {
  /// Indices into clips_of(). The clips play together, and each holds its last pose when it ends. If there are none,
  /// the scene is in its rest pose.
  std::vector<size_t> clips;
  double seconds = 0;

  bool operator==(const AnimationTime&) const = default;
};

/// Returns the duration of the longest of these clips.
double seconds_of(const Scene& scene, std::span<const size_t> clips);
/// Returns bounds that contain the scene in its current pose and throughout these clips.
DBox bounds_throughout(const Scene& scene, std::span<const size_t> clips);

struct Bone {
  dvec3 from;
  dvec3 to;
};

/// Lists the bones in world space, from each joint's parent to the joint. In a model without skins, they connect the
/// animated nodes.
std::vector<Bone> bones_of(const Scene& scene);

/// Poses scenes, and recycles the memory of deformed meshes that are no longer shown.
class Poser {
 public:
  explicit Poser(ThreadPool& pool) : pool_(pool) {}

  Scene posed(Scene scene, const AnimationTime& animation_time);

 private:
  /// A mesh is returned to this pool by whichever thread releases it last.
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
