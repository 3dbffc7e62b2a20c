#include "formats/usd/convert/usd_skeletons.h"

#include "formats/files/limits.h"
#include "formats/mesh/asset_builder.h"
#include "renderer/animation/deform.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using NamePlaces = std::map<std::string_view, uint32_t>;

NamePlaces places_of_names(const UsdValue& names) {
  NamePlaces places;
  for (uint32_t i = 0; i < names.texts.size(); ++i) places.try_emplace(names.texts[i], i);
  return places;
}

uint32_t place_among(const NamePlaces& places, std::string_view name) {
  const auto found = places.find(name);
  return found == places.end() ? kNoIndex : found->second;
}

/// The joint transforms of a SkelAnimation at one time.
struct JointPoses {
  JointPoses(const UsdPrim& animation, double time)
      : translations(animation.attribute("translations").at(time)),
        rotations(animation.attribute("rotations").at(time, UsdBlend::Rotation)),
        scales(animation.attribute("scales").at(time)) {}

  [[nodiscard]] bool has(uint32_t joint) const { return joint < translations->size() && joint < rotations->size(); }
  [[nodiscard]] Trs of(uint32_t joint) const {
    return {translations->vector(joint), rotations->vector(joint, {0, 0, 0, 1}), scales->vector(joint, dvec4(1))};
  }

  UsdValuePointer translations;
  UsdValuePointer rotations;
  UsdValuePointer scales;
};

}  // namespace

const UsdPrim* UsdSkeletons::inherited_target(const UsdPrim& prim, std::string_view relationship) const {
  const UsdPrim* target = nullptr;
  for (const UsdPrim* holder = &prim; holder != nullptr; holder = holder->parent) {
    if (target == nullptr) target = stage_.target_of(*holder, relationship);
    if (holder->type == "SkelRoot" && target != nullptr) return target;
  }
  return nullptr;
}

void UsdSkeletons::add_joints(const UsdPrim& skeleton, uint32_t node) {
  const UsdValuePointer names = stage_.value(skeleton, "joints");
  const UsdValuePointer rests = stage_.value(skeleton, "restTransforms");
  const UsdValuePointer binds = stage_.value(skeleton, "bindTransforms");
  const NamePlaces places = places_of_names(*names);
  const auto count = static_cast<uint32_t>(names->texts.size());
  // A joint's parent is the nearest prefix of its path that is listed. The last list holds the roots.
  std::vector<uint32_t> parents(count, kNoIndex);
  std::vector<std::vector<uint32_t>> children(size_t{count} + 1);
  for (uint32_t joint = count; joint-- > 0;) {
    for (std::string_view path = names->texts[joint];
         parents[joint] == kNoIndex && path.find('/') != std::string_view::npos;)
      parents[joint] = place_among(places, path = path.substr(0, path.rfind('/')));
    children[std::min(parents[joint], count)].push_back(joint);
  }

  const UsdPrim* source = inherited_target(skeleton, "skel:animationSource");
  const UsdPrim& animation = source != nullptr ? *source : skeleton;
  const UsdValuePointer animated_names = stage_.value(animation, "joints");
  const NamePlaces animated = places_of_names(*animated_names);
  std::vector<double> keys;
  for (const char* name : {"translations", "rotations", "scales"}) {
    const std::vector<double> times = animation.attribute(name).times();
    keys.insert(keys.end(), times.begin(), times.end());
  }
  keys = nodes_.keys_within_clip(std::move(keys));
  const JointPoses first(animation, stage_.start);
  std::vector<JointPoses> poses;
  poses.reserve(keys.size());
  for (const double key : keys) poses.emplace_back(animation, key);

  std::vector<uint32_t>& joint_nodes = joint_nodes_[&skeleton];
  joint_nodes.resize(count);
  for (std::vector<uint32_t> waiting = children.back(); !waiting.empty();) {
    const uint32_t joint = waiting.back();
    waiting.pop_back();
    waiting.insert(waiting.end(), children[joint].begin(), children[joint].end());
    const std::string& path = names->texts[joint];
    const uint32_t track = place_among(animated, path);
    const dmat4 rest = joint < rests->size() ? rests->matrix(joint)
                                             : glm::inverse(binds->matrix(parents[joint])) * binds->matrix(joint);
    joint_nodes[joint] =
        nodes_.add(path.substr(path.rfind('/') + 1), parents[joint] == kNoIndex ? node : joint_nodes[parents[joint]],
                   first.has(track) ? first.of(track).matrix() : rest);
    std::vector<Trs> own;
    for (size_t i = 0; i < poses.size() && first.has(track); ++i)
      own.push_back(poses[i].has(track) ? poses[i].of(track) : first.of(track));
    nodes_.animate_last(keys, own);
  }
}

bool UsdSkeletons::prepare(const UsdPrim& shape, uint32_t node) {
  const UsdPrim* skeleton = inherited_target(shape, "skel:skeleton");
  if (skeleton == nullptr) return false;
  const UsdValuePointer names = stage_.value(shape, "skel:blendShapes");
  const UsdPrim* animation = inherited_target(*skeleton, "skel:animationSource");
  if (animation == nullptr || names->texts.empty()) return find_primvar_owner(shape, "skel:jointIndices") != nullptr;

  const UsdValuePointer animated_names = stage_.value(*animation, "blendShapes");
  const NamePlaces animated = places_of_names(*animated_names);
  const UsdAttribute weights = animation->attribute("blendShapeWeights");
  const std::vector<double> keys = nodes_.keys_within_clip(weights.times());
  std::vector<double> values;
  for (const double key : keys.empty() ? std::vector{stage_.start} : keys) {
    const UsdValuePointer all = weights.at(key);
    for (const std::string& name : names->texts) values.push_back(all->vector(place_among(animated, name)).x);
  }
  nodes_.set_weights(node, keys, std::move(values));
  return true;
}

uint32_t UsdSkeletons::add_skin(const UsdPrim& prim, const UsdShape& shape, Deformation& deformation) {
  constexpr size_t kMaxInfluences = 4 * kMaxWeightSets;
  const auto joint_nodes = joint_nodes_.find(inherited_target(prim, "skel:skeleton"));
  const UsdPrimvar joints = UsdPrimvar::named(stage_, prim, "skel:jointIndices");
  const UsdPrimvar weights = UsdPrimvar::named(stage_, prim, "skel:jointWeights");
  if (joint_nodes == joint_nodes_.end() || joint_nodes->second.empty() || !joints || !weights) return kNoIndex;
  if (const UsdPrim* owner = find_primvar_owner(prim, "skel:skinningMethod");
      owner != nullptr && stage_.token(*owner, "primvars:skel:skinningMethod") == "dualQuaternion")
    warnings_.add("dual quaternion", file_, 0, "dual-quaternion skinning is drawn as linear skinning");

  const size_t each = std::min(joints.element_size(), kMaxInfluences);
  std::vector<Influence> influences;
  for (size_t vertex = 0; vertex < shape.vertex_count(); ++vertex) {
    const UsdCorner place{.point = shape.point_of(vertex)};
    for (size_t k = 0; k < each; ++k)
      influences.push_back(
          {usd_index(joints.at(place, dvec4(0), k).x), static_cast<float>(weights.at(place, dvec4(0), k).x)});
  }
  deformation.set_influences(influences, each);

  // A mesh may number the joints in an order of its own.
  const UsdValuePointer all_names = stage_.value(*joint_nodes->first, "joints");
  const UsdPrim* holder = &prim;
  while (holder->parent != nullptr && !holder->attribute("skel:joints")) holder = holder->parent;
  const UsdValuePointer own_names = holder->attribute("skel:joints") ? stage_.value(*holder, "skel:joints") : all_names;
  const UsdValuePointer binds = stage_.value(*joint_nodes->first, "bindTransforms");
  const UsdPrim* bind_owner = find_primvar_owner(prim, "skel:geomBindTransform");
  const dmat4 mesh_bind =
      bind_owner != nullptr ? stage_.value(*bind_owner, "primvars:skel:geomBindTransform")->matrix(0) : dmat4(1);
  const NamePlaces places = places_of_names(*all_names);
  Skin skin;
  for (const std::string& name : own_names->texts) {
    const uint32_t joint = place_among(places, name);
    const dmat4 inverse_bind = glm::inverse(binds->matrix(joint)) * mesh_bind;
    skin.joints.push_back(joint == kNoIndex ? kNoIndex : joint_nodes->second[joint]);
    skin.inverse_binds.push_back(is_usable_transform(inverse_bind) ? inverse_bind : dmat4(1));
  }
  if (skin.joints.empty() || deformation.joints.empty()) return kNoIndex;
  nodes_.animation.skins.push_back(std::move(skin));
  return static_cast<uint32_t>(nodes_.animation.skins.size() - 1);
}

void UsdSkeletons::add_blend_shapes(const UsdPrim& prim, const UsdShape& shape, Deformation& deformation) {
  const std::vector<std::string> targets = prim.targets("skel:blendShapeTargets");
  const size_t count = std::min(targets.size(), stage_.value(prim, "skel:blendShapes")->texts.size());
  if ((morphed_vertices_ += uint64_t{count} * (shape.vertex_count() + MorphTarget::kBlockVertices)) >
      kMaxMorphedVertices)
    return warnings_.add("targets", file_, 0,
                         "blend shapes are left out past the limit of " + with_thousands(kMaxMorphedVertices) +
                             " vertices in all of them");
  for (size_t i = 0; i < count; ++i) {
    const UsdPrim* found = stage_.prim_at(targets[i]);
    const UsdPrim& target = found != nullptr ? *found : stage_.root();
    if (!target.properties_under("inbetweens:").empty())
      warnings_.add("inbetweens", file_, 0, "the in-between shapes of " + in_quotes(target.name) + " are not used");
    const UsdValuePointer points = stage_.held_value(target, "pointIndices");
    std::vector<uint32_t> entries(shape.point_count(), kNoIndex);
    for (uint32_t k = 0; k < (points->numbers.empty() ? entries.size() : points->numbers.size()); ++k) {
      if (const uint32_t point = points->numbers.empty() ? k : usd_index(points->numbers[k]); point < entries.size())
        entries[point] = k;
    }
    std::array<std::vector<vec3>, 3> offsets;
    for (size_t kind = 0; kind < 2; ++kind) {
      const UsdValuePointer given = stage_.value(target, kind == 0 ? "offsets" : "normalOffsets");
      for (size_t vertex = 0; vertex < shape.vertex_count() && !given->numbers.empty(); ++vertex)
        offsets[kind].emplace_back(given->vector(entries[shape.point_of(vertex)]));
    }
    deformation.add_target(offsets);
  }
}

UsdSkeletons::Deformed UsdSkeletons::deform_shape(const UsdPrim& prim, uint32_t node, const UsdShape& shape,
                                                  std::shared_ptr<const Geometry> geometry, uint32_t mesh,
                                                  ThreadPool& pool) {
  if ((deformed_vertices_ += geometry->vertex_count()) > kMaxDeformedVertices)
    throw FileError(file_, "its skinned and morphed meshes have more vertices than the limit of " +
                               with_thousands(kMaxDeformedVertices));
  Animation& animation = nodes_.animation;
  const auto deformed = std::make_shared<Geometry>(*geometry);
  const auto deformation = std::make_shared<Deformation>(std::move(geometry));
  const uint32_t skin = add_skin(prim, shape, *deformation);
  if (animation.first_weights[node + 1] > animation.first_weights[node]) add_blend_shapes(prim, shape, *deformation);

  if (!first_pose_) first_pose_ = {nodes_.to_asset, animation.weights};
  const DeformerPose pose(
      animation.deformers.emplace_back(Deformer{deformation, mesh, skin, animation.first_weights[node]}),
      animation.skins, *first_pose_);
  const DeformJob job = pose.job_for(*deformed);
  deform({&job, 1}, pool);
  return {deformed, skin == kNoIndex ? nodes_.to_asset[node] : pose.instance_transform()};
}

}  // namespace durer
