#include "renderer/animation/poser.h"

#include <map>
#include <set>

#include "renderer/animation/animation.h"

namespace durer {

std::vector<SceneClip> clips_of(const Scene& scene) {
  std::vector<SceneClip> clips;
  std::set<const Asset*> seen;
  for (const Model& model : scene.models) {
    if (!model.asset->animation || !seen.insert(model.asset.get()).second) continue;
    for (const Clip& clip : model.asset->animation->clips) clips.push_back({model.asset.get(), &clip});
  }
  return clips;
}

double seconds_of(const Scene& scene, std::span<const size_t> clips) {
  const std::vector<SceneClip> all = clips_of(scene);
  double seconds = 0;
  for (const size_t index : clips) seconds = std::max(seconds, all.at(index).clip->seconds);
  return seconds;
}

DBox bounds_throughout(const Scene& scene, std::span<const size_t> clips) {
  const std::vector<SceneClip> all = clips_of(scene);
  std::map<const Asset*, DBox> by_asset;
  for (const size_t index : clips) by_asset[all.at(index).asset].add(all.at(index).clip->bounds);
  DBox box = scene.bounds();
  for (const Model& model : scene.models) box.add(transformed(by_asset[model.asset.get()], model.to_world()));
  return box;
}

std::vector<Bone> bones_of(const Scene& scene) {
  std::vector<Bone> bones;
  for (const Model& model : scene.models) {
    const Asset& asset = *model.asset;
    if (!asset.animation) continue;
    std::vector<bool> is_joint(asset.nodes.size());
    for (const Skin& skin : asset.animation->skins) {
      for (const uint32_t node : skin.joints) {
        if (node != kNoIndex && skin.is_skeleton) is_joint[node] = true;
      }
    }
    const bool has_skeleton = std::find(is_joint.begin(), is_joint.end(), true) != is_joint.end();
    for (size_t i = 0; !has_skeleton && i < asset.animation->clips.size(); ++i) {
      for (const Track& track : asset.animation->clips[i].tracks) is_joint[track.node] = true;
    }
    const std::vector<dmat4> nodes = model.pose ? model.pose->nodes : asset.animation->state_at(asset, {}, 0).to_asset;
    const dmat4 to_world = model.to_world();
    for (uint32_t node = 0; node < nodes.size(); ++node) {
      const uint32_t parent = asset.nodes[node].parent;
      if (is_joint[node])
        bones.push_back(
            {to_world * nodes[parent != kNoIndex && is_joint[parent] ? parent : node][3], to_world * nodes[node][3]});
    }
  }
  return bones;
}

std::shared_ptr<Geometry> Poser::copy_of(const std::shared_ptr<const Geometry>& source) {
  std::unique_lock lock(spares_->mutex);
  auto spare = spares_->by_source.extract(source);
  lock.unlock();
  const auto give_back = [source, known = std::weak_ptr(spares_)](Geometry* used) {
    std::unique_ptr<Geometry> owned(used);
    if (const std::shared_ptr<Spares> spares = known.lock()) {
      const std::lock_guard guard(spares->mutex);
      spares->by_source.emplace(source, std::move(owned));
    }
  };
  return {(spare ? std::move(spare.mapped()) : std::make_unique<Geometry>(*source)).release(), give_back};
}

std::shared_ptr<const Pose> Poser::pose_of(const Asset& asset, std::span<const Clip* const> playing, double seconds) {
  const Animation& animation = *asset.animation;
  NodeState state = animation.state_at(asset, playing, seconds);
  const std::vector<DeformerPose> poses = animation.deformer_poses(state);
  const auto pose =
      std::make_shared<Pose>(Pose{asset.instances, asset.meshes, {}, animation.bounds_in(asset, poses, state)});
  for (const Clip* clip : playing) pose->bounds.add(clip->bounds);
  for (const AnimatedInstance& animated : animation.animated_instances)
    pose->instances[animated.instance].transform = animation.transform_of(animated, asset, poses, state);
  std::vector<DeformJob> jobs;
  for (size_t i = 0; i < poses.size(); ++i) {
    const std::shared_ptr<Geometry> mesh = copy_of(poses[i].source.geometry);
    jobs.push_back(poses[i].job_for(*mesh));
    pose->meshes[animation.deformers[i].mesh] = mesh;
  }
  deform(jobs, pool_);
  pose->nodes = std::move(state.to_asset);
  return pose;
}

Scene Poser::posed(Scene scene, const AnimationTime& animation_time) {
  const std::vector<SceneClip> all = clips_of(scene);
  std::map<const Asset*, std::vector<const Clip*>> playing;
  for (const size_t index : animation_time.clips) playing[all.at(index).asset].push_back(all.at(index).clip);
  std::map<const Asset*, std::shared_ptr<const Pose>> poses;
  for (const auto& [asset, clips] : playing) poses[asset] = pose_of(*asset, clips, animation_time.seconds);
  for (Model& model : scene.models) model.pose = poses[model.asset.get()];
  return scene;
}

}  // namespace durer
