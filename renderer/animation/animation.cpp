#include "renderer/animation/animation.h"

#include <algorithm>

namespace durer {
namespace {

/// Products of numbers up to this size still fit in a float.
constexpr double kLargestPosed = 1e15;

bool is_in_range(const dmat4& matrix) {
  const dvec4 largest = glm::abs(matrix[0]) + glm::abs(matrix[1]) + glm::abs(matrix[2]) + glm::abs(matrix[3]);
  return largest.x + largest.y + largest.z < kLargestPosed;
}

dmat4 shrunk_to_nothing() { return dmat4(dmat3(0)); }

DBox in_own_coordinates(const Geometry& geometry, const DBox& stored) {
  return {stored.low * geometry.normalisation.scale + geometry.normalisation.centre,
          stored.high * geometry.normalisation.scale + geometry.normalisation.centre};
}

/// Gives the same result as transformed(), by Arvo's method (1990), which is faster than transforming eight corners.
DBox box_under(const DBox& box, const dmat4& matrix) {
  const dvec3 half = box.size() / 2.0;
  const dvec3 centre = transform_point(matrix, box.centre());
  const dvec3 reach =
      glm::abs(dvec3(matrix[0])) * half.x + glm::abs(dvec3(matrix[1])) * half.y + glm::abs(dvec3(matrix[2])) * half.z;
  return {centre - reach, centre + reach};
}

}  // namespace

DeformerPose::DeformerPose(const Deformer& deformer, std::span<const Skin> skins, const NodeState& state)
    : source(*deformer.source),
      weights(std::span(state.weights).subspan(deformer.first_weight, source.targets.size())) {
  DBox reach{dvec3(0), dvec3(0)};
  for (size_t i = 0; i < weights.size(); ++i) {
    const dvec3 low = dvec3(source.targets[i].reach.low) * weights[i];
    const dvec3 high = dvec3(source.targets[i].reach.high) * weights[i];
    reach = {reach.low + glm::min(low, high), reach.high + glm::max(low, high)};
  }
  // A blended vertex lies between the positions that each joint alone would give, so the union of the joints' boxes
  // contains it.
  const auto add = [&](const dmat4& matrix, const Box& box) {
    matrices.push_back(is_in_range(matrix) ? matrix : shrunk_to_nothing());
    bounds.add(
        box_under(in_own_coordinates(*source.geometry, {dvec3(box.low) + reach.low, dvec3(box.high) + reach.high}),
                  matrices.back()));
  };
  if (deformer.skin == kNoIndex) add(dmat4(1), source.geometry->bounds);
  for (size_t i = 0; deformer.skin != kNoIndex && i < source.joints.size(); ++i) {
    const Skin& skin = skins[deformer.skin];
    const uint32_t joint = source.joints[i] < skin.joints.size() ? source.joints[i] : 0;
    add(skin.joints[joint] == kNoIndex ? dmat4(1) : state.to_asset[skin.joints[joint]] * skin.inverse_binds[joint],
        source.joint_boxes[i]);
  }
  bounds = {glm::clamp(bounds.low, -kLargestPosed, kLargestPosed),
            glm::clamp(bounds.high, -kLargestPosed, kLargestPosed)};
}

dmat4 DeformerPose::instance_transform() const {
  dmat4 transform(1);
  if (glm::determinant(dmat3(matrices.front())) < 0) transform[0].x = -1;
  return transform;
}

DeformJob DeformerPose::job_for(Geometry& result) const {
  const dmat4 mirror = instance_transform();
  result.normalisation = Normalisation(box_under(bounds, mirror));
  result.position_steps = 0;
  const dmat4 to_result = glm::inverse(result.normalisation.restoring_matrix()) * mirror;
  const dmat4 from_source = source.geometry->normalisation.restoring_matrix();
  DeformJob job{&source, weights, {}, &result};
  job.matrices.reserve(matrices.size());
  for (const dmat4& matrix : matrices) {
    const mat4 rows(glm::transpose(to_result * matrix * from_source));
    job.matrices.push_back({rows[0], rows[1], rows[2]});
  }
  return job;
}

std::optional<dmat4> DeformerPose::rigid_motion() const {
  // A file's bind matrices are floats, and those of a deep skeleton agree no better than this.
  constexpr double kTolerance = 1e-4;
  if (std::any_of(weights.begin(), weights.end(), [](double weight) { return weight != 0; })) return std::nullopt;
  const DBox box = in_own_coordinates(*source.geometry, {source.geometry->bounds.low, source.geometry->bounds.high});
  for (const dmat4& matrix : matrices) {
    const DBox gap = box_under(box, matrix - matrices.front());
    if (glm::length(glm::max(-gap.low, gap.high)) > kTolerance * glm::length(bounds.size())) return std::nullopt;
  }
  return matrices.front();
}

NodeState Animation::state_at(const Asset& asset, std::span<const Clip* const> playing, double seconds) const {
  NodeState state{{}, weights};
  std::vector<Trs> locals = rest;
  std::vector<bool> is_moved(locals.size());
  for (const Clip* clip : playing) {
    for (const Track& track : clip->tracks) {
      if (track.path == Track::Path::Weights) {
        track.sample(seconds, std::span(state.weights).subspan(first_weights[track.node], track.width()));
        continue;
      }
      std::array<double, 4> value{};
      track.sample(seconds, std::span(value).first(track.width()));
      Trs& local = locals[track.node];
      if (track.path == Track::Path::Rotation) {
        local.rotation = {value[0], value[1], value[2], value[3]};
      } else {
        (track.path == Track::Path::Scale ? local.scale : local.translation) = dvec3(value[0], value[1], value[2]);
      }
      is_moved[track.node] = true;
    }
  }
  state.to_asset.reserve(locals.size());
  for (size_t i = 0; i < locals.size(); ++i) {
    const Node& node = asset.nodes[i];
    const dmat4 local = is_moved[i] ? locals[i].matrix() : node.transform;
    const dmat4 whole = node.parent == kNoIndex ? local : state.to_asset[node.parent] * local;
    state.to_asset.push_back(is_in_range(whole) ? whole : shrunk_to_nothing());
  }
  return state;
}

std::vector<DeformerPose> Animation::deformer_poses(const NodeState& state) const {
  std::vector<DeformerPose> poses;
  poses.reserve(deformers.size());
  for (const Deformer& deformer : deformers) poses.emplace_back(deformer, skins, state);
  return poses;
}

dmat4 Animation::transform_of(const AnimatedInstance& animated, const Asset& asset, std::span<const DeformerPose> poses,
                              const NodeState& state) const {
  if (animated.deformer != kNoIndex && deformers[animated.deformer].skin != kNoIndex)
    return poses[animated.deformer].instance_transform();
  const dmat4 transform = state.to_asset[asset.instances[animated.instance].node] * animated.offset;
  return is_in_range(transform) ? transform : shrunk_to_nothing();
}

DBox Animation::bounds_in(const Asset& asset, std::span<const DeformerPose> poses, const NodeState& state) const {
  DBox box = still_bounds;
  for (const AnimatedInstance& animated : animated_instances) {
    if (animated.deformer != kNoIndex && deformers[animated.deformer].skin != kNoIndex) {
      box.add(poses[animated.deformer].bounds);
      continue;
    }
    const Geometry& mesh = *asset.meshes[asset.instances[animated.instance].mesh];
    const DBox own = animated.deformer != kNoIndex ? poses[animated.deformer].bounds
                                                   : in_own_coordinates(mesh, {mesh.bounds.low, mesh.bounds.high});
    box.add(box_under(own, transform_of(animated, asset, poses, state)));
  }
  return box;
}

void Animation::find_clip_bounds(const Asset& asset, ThreadPool& pool, const Progress& progress) {
  constexpr size_t kMaxTimeSamples = 96;
  // Computing this many matrices in total takes a fraction of a second.
  constexpr size_t kMaxMatrices = 4'000'000;
  size_t each = 1 + rest.size() + animated_instances.size() + weights.size();
  for (const Deformer& deformer : deformers) each += deformer.source->joints.size();
  const size_t moments = std::min(kMaxTimeSamples, kMaxMatrices / each / clips.size());
  std::vector<DBox> boxes(moments * clips.size());
  pool.for_each(boxes.size(), [&](size_t index, int /*worker*/) {
    progress.throw_if_cancelled();
    const Clip* clip = &clips[index / moments];
    const NodeState state = state_at(
        asset, {&clip, 1},
        clip->seconds * static_cast<double>(index % moments) / static_cast<double>(std::max<size_t>(moments - 1, 1)));
    boxes[index] = bounds_in(asset, deformer_poses(state), state);
  });
  for (size_t index = 0; index < boxes.size(); ++index) clips[index / moments].bounds.add(boxes[index]);
}

}  // namespace durer
