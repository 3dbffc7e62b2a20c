#include "formats/usd/convert/usd_walk.h"

#include <cmath>
#include <set>
#include "formats/files/limits.h"
#include "formats/mesh/asset_builder.h"
#include "formats/usd/convert/usd_transform.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

/// Returns true if a prim is defined, and it or its descendants may be drawn.
bool may_hold_shapes(const UsdPrim& prim) {
  constexpr std::array<std::string_view, 7> kOthers{"Material",      "Shader",     "NodeGraph",     "GeomSubset",
                                                    "SkelAnimation", "BlendShape", "RenderSettings"};
  return prim.specifier == UsdSpecifier::Def && std::find(kOthers.begin(), kOthers.end(), prim.type) == kOthers.end();
}

}  // namespace

UsdWalk::UsdWalk(const UsdStage& stage, UsdNodes& nodes, UsdSkeletons& skeletons, UsdMaterials& materials,
                 const std::string& file, Warnings& warnings, const Progress& progress)
    : stage_(stage),
      nodes_(nodes),
      skeletons_(skeletons),
      materials_(materials),
      file_(file),
      warnings_(warnings),
      progress_(progress) {
  for (const UsdPrim* child : stage.root().children) visit(*child, kNoIndex, {});
  nodes.close();
}

UsdWalk::Inherited UsdWalk::inherited_by(const UsdPrim& prim, Inherited above) {
  const UsdAttribute visibility = prim.attribute("visibility");
  if (visibility.varies())
    warnings_.add("visibility", file_, 0,
                  "the visibility of " + in_quotes(prim.name) + " is animated, but stays as it is in the first frame");
  const std::string purpose = stage_.token(prim, "purpose");
  return {above.is_visible && visibility.at(stage_.start)->text() != "invisible",
          purpose.empty() ? above.is_drawn_purpose : purpose == "default" || purpose == "render"};
}

void UsdWalk::warn_of_unused(const UsdPrim& prim) {
  const std::string name = in_quotes(prim.name);
  if (prim.type.find("Light") != std::string::npos) {
    warnings_.add("light", file_, 0, "the light " + name + " is not used");
  } else if (prim.type == "Volume" || prim.type == "NurbsPatch" || prim.type == "TetMesh" ||
             prim.type == "HermiteCurves" || prim.type.starts_with("ParticleField")) {
    warnings_.add("type", file_, 0, name + " is a " + printable(prim.type) + ", which is not drawn");
  } else if (prim.type.ends_with("Curves") && stage_.token(prim, "type") != "linear") {
    warnings_.add("curves", file_, 0, "the curves of " + name + " are drawn straight through their control points");
  }
  if (prim.attribute("points").varies() || prim.attribute("positions").varies())
    warnings_.add("animated points", file_, 0,
                  "the points of " + name + " are animated, but stay as they are in the first frame");
}

void UsdWalk::add_camera(const UsdPrim& prim, uint32_t node) {
  // These are the schema's defaults, in tenths of a unit.
  const double aperture = stage_.number(prim, "verticalAperture", 15.2908);
  const double angle = glm::degrees(2 * std::atan2(aperture / 2, stage_.number(prim, "focalLength", 50)));
  if (!(aperture > 0 && aperture < kLargestCoordinate && angle > 0) || !is_usable_transform(nodes_.to_asset[node]))
    return;
  cameras.push_back({printable(prim.name), node, nodes_.to_asset[node], std::clamp(angle, 0.01, 179.0),
                     stage_.token(prim, "projection") == "orthographic" ? aperture / 20 : 0});
}

void UsdWalk::visit(const UsdPrim& prim, uint32_t parent, Inherited above) {
  if (!may_hold_shapes(prim)) return;
  progress_.throw_if_cancelled();
  const UsdTransform transform(prim);
  const uint32_t node = nodes_.add(prim.name, parent, transform.at(stage_.start));
  const std::vector<double> keys = nodes_.keys_within_clip(transform.key_times());
  std::vector<Trs> poses(keys.size());
  for (size_t i = 0; i < keys.size(); ++i) poses[i] = Trs::of_matrix(transform.at(keys[i]));
  nodes_.animate_last(keys, poses);

  // A skeleton and a camera have their effect even where they are invisible.
  if (prim.type == "Skeleton") skeletons_.add_joints(prim, node);
  if (prim.type == "Camera") add_camera(prim, node);
  const Inherited state = inherited_by(prim, above);
  if (state.is_drawn()) add_contents(prim, node, dmat4(1), placements);
  if (state.is_drawn() && is_usd_shape(prim) && skeletons_.prepare(prim, node)) placements.back().deforming = &prim;
  if (prim.type == "PointInstancer") return;
  for (const UsdPrim* child : prim.children) visit(*child, node, state);
}

void UsdWalk::count_step(size_t placed) {
  if (placed >= kMaxInstances || ++steps_ > 2 * kMaxInstances)
    throw FileError(file_, "it has more instances than the limit of " + with_thousands(kMaxInstances));
}

void UsdWalk::add_placement(const UsdPlacement& placement, std::vector<UsdPlacement>& list) {
  count_step(list.size());
  list.push_back(placement);
}

void UsdWalk::add_contents(const UsdPrim& prim, uint32_t node, const dmat4& offset, std::vector<UsdPlacement>& list) {
  warn_of_unused(prim);
  if (prim.type == "PointInstancer") add_point_instances(prim, node, offset, list);
  if (!is_usd_shape(prim)) return;
  UsdShapeSource source(prim, stage_, materials_);
  const auto [known, is_new] = shapes_by_key_.try_emplace(std::move(source.key), static_cast<uint32_t>(shapes.size()));
  if (is_new) shapes.push_back(std::move(source));
  add_placement({known->second, node, offset}, list);
}

void UsdWalk::add_prototype(const UsdPrim& prim, const dmat4& above, Inherited state, std::vector<UsdPlacement>& list) {
  progress_.throw_if_cancelled();
  count_step(0);
  const UsdTransform transform(prim);
  if (!transform.key_times().empty())
    warnings_.add("animated prototype", file_, 0,
                  "the prototype " + in_quotes(prim.name) + " is animated, but its instances keep its first pose");
  const dmat4 offset = above * transform.at(stage_.start);
  state = inherited_by(prim, state);
  if (state.is_drawn()) add_contents(prim, 0, offset, list);
  for (const UsdPrim* child : prim.children) {
    if (may_hold_shapes(*child) && prim.type != "PointInstancer") add_prototype(*child, offset, state, list);
  }
}

void UsdWalk::add_point_instances(const UsdPrim& instancer, uint32_t node, const dmat4& offset,
                                  std::vector<UsdPlacement>& list) {
  constexpr size_t kDeepestInstancers = 8;
  if (open_instancers_.size() == kDeepestInstancers ||
      std::find(open_instancers_.begin(), open_instancers_.end(), &instancer) != open_instancers_.end())
    return warnings_.add("instancer", file_, 0,
                         "the PointInstancer " + in_quotes(instancer.name) +
                             " contains itself or is nested too deeply, and is left out there");
  open_instancers_.push_back(&instancer);
  std::vector<std::vector<UsdPlacement>> prototypes;
  for (const std::string& path : instancer.targets("prototypes")) {
    std::vector<UsdPlacement> contents;
    if (const UsdPrim* prototype = stage_.prim_at(path)) add_prototype(*prototype, dmat4(1), {}, contents);
    prototypes.push_back(std::move(contents));
  }
  open_instancers_.pop_back();

  const UsdValuePointer choices = stage_.held_value(instancer, "protoIndices");
  const UsdValuePointer ids = stage_.held_value(instancer, "ids");
  const UsdValuePointer positions = stage_.value(instancer, "positions");
  const UsdValuePointer scales = stage_.value(instancer, "scales");
  const UsdValuePointer rotations =
      instancer.attribute(instancer.attribute("orientationsf") ? "orientationsf" : "orientations")
          .at(stage_.start, UsdBlend::Rotation);
  std::set<double> hidden;
  for (const UsdValue& listed : {*stage_.held_value(instancer, "invisibleIds"), instancer.metadata("", "inactiveIds")})
    std::copy_if(listed.numbers.begin(), listed.numbers.end(), std::inserter(hidden, hidden.end()),
                 [](double id) { return !std::isnan(id); });
  for (size_t i = 0; i < choices->numbers.size(); ++i) {
    if (usd_index(choices->numbers[i]) >= prototypes.size() ||
        hidden.contains(ids->vector(i, dvec4(static_cast<double>(i))).x))
      continue;
    const dmat4 own =
        offset * Trs{positions->vector(i), rotations->vector(i, {0, 0, 0, 1}), scales->vector(i, dvec4(1))}.matrix();
    for (const UsdPlacement& part : prototypes[usd_index(choices->numbers[i])])
      add_placement({part.shape, node, own * part.offset}, list);
  }
}

}  // namespace durer
