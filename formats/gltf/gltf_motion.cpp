#include "formats/gltf/gltf_motion.h"

#include "formats/files/limits.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

void read_influences(const GltfMesh& mesh, Deformation& deformation) {
  size_t each = 0;
  for (const GltfPrimitive& primitive : mesh.primitives) each = std::max(each, 4 * primitive.joints_and_weights.size());
  if (each == 0) return;
  std::vector<Influence> influences(mesh.vertex_count() * each);
  size_t first = 0;
  for (const GltfPrimitive& primitive : mesh.primitives) {
    for (size_t set = 0; set < primitive.joints_and_weights.size(); ++set) {
      const auto& [joints, weights] = primitive.joints_and_weights[set];
      for (size_t i = 0; i < std::min({primitive.positions.size(), joints.size(), weights.size()}); ++i) {
        for (size_t k = 0; k < std::min<size_t>({4, joints.components, weights.components}); ++k) {
          const double joint = joints.numbers[i * joints.components + k];
          influences[(first + i) * each + 4 * set + k] = {
              joint >= 0 && joint < kNoIndex ? static_cast<uint32_t>(joint) : kNoIndex,
              static_cast<float>(weights.numbers[i * weights.components + k])};
        }
      }
    }
    first += primitive.positions.size();
  }
  deformation.set_influences(influences, each);
}

/// Returns true if two transforms put a mesh in the same place, within the rounding of a file's floats.
bool are_alike(const dmat4& a, const dmat4& b, const DBox& mesh) {
  constexpr double kTolerance = 1e-4;
  const DBox gap = transformed(mesh, a - b);
  return glm::length(glm::max(-gap.low, gap.high)) <= kTolerance * glm::length(transformed(mesh, a).size());
}

}  // namespace

GltfMotion::GltfMotion(const GltfDocument& document, const GltfTree& tree, Warnings& warnings, ThreadPool& pool,
                       const Progress& progress)
    : document_(document),
      tree_(tree),
      warnings_(warnings),
      pool_(pool),
      progress_(progress),
      animation_(read_gltf_animation(document, tree, warnings, progress)),
      stored_{tree.to_asset, animation_.weights},
      moves_(tree.nodes.size()),
      morphs_(tree.nodes.size()),
      mirrors_(tree.nodes.size()) {
  std::map<const std::vector<double>*, bool> has_negatives;
  for (const Clip& clip : animation_.clips) {
    for (const Track& track : clip.tracks) {
      (track.path == Track::Path::Weights ? morphs_ : moves_)[track.node] = true;
      if (track.path != Track::Path::Scale) continue;
      const auto [known, is_new] = has_negatives.try_emplace(track.values.get());
      if (is_new) known->second = *std::min_element(track.values->begin(), track.values->end()) < 0;
      if (known->second || glm::determinant(dmat3(tree.nodes[track.node].transform)) < 0) mirrors_[track.node] = true;
    }
  }
  for (size_t node = 0; node < tree.nodes.size(); ++node) {
    if (const uint32_t parent = tree.nodes[node].parent; parent != kNoIndex) {
      moves_[node] = moves_[node] || moves_[parent];
      mirrors_[node] = mirrors_[node] || mirrors_[parent];
    }
    for (uint32_t i = animation_.first_weights[node]; i < animation_.first_weights[node + 1]; ++i)
      morphs_[node] = morphs_[node] || animation_.weights[i] != 0;
  }
}

uint32_t GltfMotion::skin_of(uint32_t node) const {
  const size_t skin = node < tree_.sources.size() ? tree_.sources[node]["skin"].index().value_or(SIZE_MAX) : SIZE_MAX;
  return skin < animation_.skins.size() && !animation_.skins[skin].joints.empty() ? static_cast<uint32_t>(skin)
                                                                                  : kNoIndex;
}

bool GltfMotion::can_skin_rigidly(uint32_t node) const {
  // A mesh that is stored flat, or much smaller than it may become, would lose its shape to rounding.
  constexpr double kMinScale = 0.01;
  for (uint32_t at = node, steps = 0; at != kNoIndex && moves_[at]; at = tree_.nodes[at].parent) {
    constexpr uint32_t kDeepest = 64;
    const dvec3 scale = glm::abs(animation_.rest[at].scale);
    if (++steps > kDeepest || std::min({scale.x, scale.y, scale.z}) < kMinScale) return false;
  }
  return !mirrors_[node] && is_usable_transform(glm::inverse(tree_.to_asset[node]));
}

void GltfMotion::add_rigidly_skinned(std::shared_ptr<const Geometry> geometry, std::span<const uint32_t> nodes,
                                     uint32_t mesh, uint32_t instance) {
  Skin& skin = animation_.skins.emplace_back(Skin{.is_skeleton = false});
  std::vector<Influence> influences;
  for (const uint32_t node : nodes) {
    if (skin.joints.empty() || skin.joints.back() != node) {
      skin.joints.push_back(node);
      skin.inverse_binds.push_back(glm::inverse(tree_.to_asset[node]));
    }
    influences.push_back({static_cast<uint32_t>(skin.joints.size() - 1), 1});
  }
  const auto deformation = std::make_shared<Deformation>(std::move(geometry));
  deformation->set_influences(influences, 1);
  animation_.deformers.push_back({deformation, mesh, static_cast<uint32_t>(animation_.skins.size() - 1)});
  add_animated_instance(instance, {}, true);
}

void GltfMotion::read_targets(const GltfMesh& mesh, Deformation& deformation) {
  size_t count = 0;
  for (const GltfPrimitive& primitive : mesh.primitives) count = std::max(count, primitive.targets.size());
  const size_t vertices = mesh.vertex_count();
  if ((morphed_vertices_ += uint64_t{count} * (vertices + MorphTarget::kBlockVertices)) > kMaxMorphedVertices)
    return warnings_.add("targets", document_.file(), 0,
                         "morph targets are left out past the limit of " + with_thousands(kMaxMorphedVertices) +
                             " vertices in all of them");
  for (size_t target = 0; target < count; ++target) {
    progress_.throw_if_cancelled();
    std::array<std::vector<vec3>, 3> offsets;
    size_t first = 0;
    for (const GltfPrimitive& primitive : mesh.primitives) {
      const std::array wanted{std::pair{"POSITION", true}, std::pair{"NORMAL", !primitive.normals.empty()},
                              std::pair{"TANGENT", !primitive.tangents.empty()}};
      try {
        for (size_t kind = 0; kind < wanted.size(); ++kind) {
          const GltfElements given = read_accessor(
              document_, wanted[kind].second ? primitive.targets[target][wanted[kind].first] : GltfValue());
          if (!given.empty()) offsets[kind].resize(vertices, vec3(0));
          for (size_t i = 0; i < std::min(given.size(), primitive.positions.size()); ++i)
            offsets[kind][first + i] = given[i];
        }
      } catch (const FileError& error) {
        warnings_.add("target", document_.file(), 0,
                      std::string("a part of a morph target is skipped: ") + error.cause());
      }
      if (primitive.targets[target]["COLOR_0"] || primitive.targets[target]["TEXCOORD_0"])
        warnings_.add("target colours", document_.file(), 0,
                      "a morph target's colours and texture coordinates are not supported, and are ignored");
      first += primitive.positions.size();
    }
    deformation.add_target(offsets);
  }
}

std::shared_ptr<const Deformation> GltfMotion::read_deformation(const GltfMesh& mesh,
                                                                std::shared_ptr<const Geometry> geometry) {
  const auto deformation = std::make_shared<Deformation>(std::move(geometry));
  read_influences(mesh, *deformation);
  read_targets(mesh, *deformation);
  return deformation;
}

GltfMotion::DeformedMesh GltfMotion::deform_node(uint32_t node, std::shared_ptr<const Deformation> source,
                                                 uint32_t mesh) {
  const std::shared_ptr<const Geometry> plain = source->geometry;
  if ((deformed_vertices_ += plain->vertex_count() + source->joints.size()) > kMaxDeformedVertices)
    throw FileError(document_.file(), "its skinned and morphed meshes have more vertices than the limit of " +
                                          with_thousands(kMaxDeformedVertices));
  const uint32_t skin = source->joints.empty() ? kNoIndex : skin_of(node);
  if (skin != kNoIndex &&
      *std::max_element(source->joints.begin(), source->joints.end()) >= animation_.skins[skin].joints.size())
    warnings_.add("joint range", document_.file(), 0,
                  "vertices of " + in_quotes(tree_.nodes[node].name) +
                      " name a joint that its skin lacks, and follow the first instead");
  const DeformerPose pose(
      animation_.deformers.emplace_back(Deformer{std::move(source), mesh, skin, animation_.first_weights[node]}),
      animation_.skins, stored_);
  // Most meshes are stored in their bind pose. Those keep their exact vertices, so that baked lighting stays valid.
  if (const std::optional<dmat4> motion = pose.rigid_motion()) {
    const DBox box{plain->normalisation.restored(plain->bounds.low), plain->normalisation.restored(plain->bounds.high)};
    return {plain, skin == kNoIndex || are_alike(*motion, tree_.to_asset[node], box) ? std::nullopt : motion};
  }
  const auto deformed = std::make_shared<Geometry>(*plain);
  const DeformJob job = pose.job_for(*deformed);
  deform({&job, 1}, pool_);
  return {deformed, skin == kNoIndex ? std::nullopt : std::optional(pose.instance_transform())};
}

void GltfMotion::add_animated_instance(uint32_t instance, const Trs& offset, bool is_deformed) {
  animation_.animated_instances.push_back(
      {instance, offset.matrix(), is_deformed ? static_cast<uint32_t>(animation_.deformers.size() - 1) : kNoIndex});
}

void GltfMotion::finish(uint32_t first, const DBox& still_bounds, Asset& asset) && {
  animation_.still_bounds = still_bounds;
  if (std::all_of(animation_.clips.begin(), animation_.clips.end(),
                  [](const Clip& clip) { return clip.tracks.empty(); }))
    return;
  for (Deformer& deformer : animation_.deformers) deformer.mesh += first;
  for (AnimatedInstance& animated : animation_.animated_instances) animated.instance += first;
  animation_.find_clip_bounds(asset, pool_, progress_);
  asset.animation = std::make_shared<Animation>(std::move(animation_));
}

}  // namespace durer
