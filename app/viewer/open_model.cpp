#include "app/viewer/open_model.h"

#include "renderer/core/assert.h"
#include "renderer/core/error.h"
#include "renderer/query/outliers.h"
#include "renderer/query/shown_bounds.h"

namespace durer {
namespace {

/// Returns the edits with which the scene after `previous` begins.
ModelEdits inherited_edits(const OpenModel& previous, bool is_reload) {
  const ModelEdits edits = previous.edits();
  // An empty model or a preview has edits that were meant for the coming scene.
  if (is_reload || !previous.is_complete())
    return {
        .cutaway = {edits.cutaway.section}, .overrides = edits.overrides, .spread = edits.spread, .units = edits.units};
  return {.overrides = {.material = edits.overrides.material,
                        .ground = edits.overrides.ground,
                        .factors = edits.overrides.factors,
                        .colour_by = edits.overrides.colour_by},
          .units = edits.units};
}

}  // namespace

OpenModel::OpenModel(ThreadPool& pool, const ModelOptions& options, ivec2 image_size)
    : kind(Kind::Empty),
      navigator(options.camera, image_size),
      state(pool),
      updater(pool, state),
      inspector(state),
      pending_parts_(options.parts) {
  apply(options.edits);
  player.playback = options.playback;
}

OpenModel::OpenModel(ThreadPool& pool, Scene opened, Kind its_kind, const OpenModel& previous)
    : kind(its_kind),
      navigator(previous.navigator),
      state(pool),
      updater(pool, state),
      inspector(state),
      player(previous.player),
      pending_parts_(previous.pending_parts_) {
  const bool is_reload = kind == Kind::Reloaded;
  ModelEdits inherited = inherited_edits(previous, is_reload);
  // The range of a comparison holds for every version that is paged through. Any other belongs to one model.
  if (!is_reload && previous.is_complete() && !opened.deviation) inherited.overrides.colour_by.range.reset();
  opened.assumed_units = inherited.units;
  apply(inherited);
  if (is_complete()) {
    opened.choices.note.clear();  // The window offers the other models.
    warnings = state.open(std::move(opened), std::exchange(pending_parts_, {}));
    try {
      player.begin_scene(scene(), is_reload);
    } catch (const LimitExceeded& refusal) {
      warnings.push_back(scene().models.front().asset->name + ": " + refusal.what());
    }
    state.pose(posed_at = player.animation_time());
    updater.begin_scene();
  } else {
    state.replace(std::make_shared<const Scene>(std::move(opened)));
    player.choose(scene(), {});
    player.show_stored_pose();
  }
  inspector.continue_from(previous.inspector, is_reload);
  if (is_reload) parts = previous.parts;
  if (!player.has_clips()) inlier_bounds = bounds_without_outliers(scene());
}

Subject OpenModel::subject() const {
  // Tight framing visits each object several times, and many objects fill their box well anyway.
  constexpr uint64_t kMaxTightlyFramedObjects = 5000;
  const HiddenLists& hidden = state.cutaway.hidden;
  if (kind == Kind::Preview) return inlier_bounds.value_or(scene().bounds());
  if (const DBox shown = hidden ? shown_bounds(scene(), hidden) : DBox(); !shown.empty() && !player.is_playing())
    return {shown, scene(), hidden};
  if (inlier_bounds) return *inlier_bounds;
  const DBox bounds = bounds_throughout(scene(), player.clips());
  if (scene().statistics().objects > kMaxTightlyFramedObjects) return bounds;
  if (!player.has_clips()) return {bounds, scene(), nullptr};
  // A clip that stays in place is framed by its current pose, with room for the limbs to move.
  constexpr double kMaxReachOfClip = 1.3;
  constexpr double kMarginForClip = 1.15;
  const DBox posed = shown_bounds(scene(), nullptr);
  if (posed.empty() || bounds.radius() > kMaxReachOfClip * posed.radius()) return bounds;
  // The rest pose is usually symmetric, and so gives a better centre if it is in the same place.
  DBox at_rest;
  for (const Model& model : scene().models) at_rest.add(transformed(model.asset->bounds, model.to_world()));
  const bool is_in_place =
      glm::distance(at_rest.centre(), posed.centre()) + std::abs(at_rest.radius() - posed.radius()) <
      (kMarginForClip - 1) * posed.radius();
  Subject in_place(is_in_place ? at_rest : posed, scene(), nullptr);
  in_place.margin = kMarginForClip;
  return in_place;
}

ModelEdits OpenModel::edits() const {
  ModelEdits edits{.cutaway = {state.cutaway.section, state.cutaway.hidden},
                   .overrides = state.overrides,
                   .spread = updater.spread,
                   .units = scene().assumed_units};
  for (const Model& model : state.assembled()->models) edits.placements.push_back(model.placement);
  return edits;
}

void OpenModel::apply(const ModelEdits& wanted) {
  DURER_ASSERT(wanted.placements.empty() || wanted.placements.size() == scene().models.size());
  for (size_t i = 0; i < wanted.placements.size(); ++i) {
    if (state.assembled()->models[i].placement != wanted.placements[i]) state.place(i, wanted.placements[i]);
  }
  state.cutaway.section = wanted.cutaway.section;
  state.cutaway.hidden = wanted.cutaway.hidden;
  state.overrides = wanted.overrides;
  updater.spread = wanted.spread;
  state.assume_units(wanted.units);
}

void OpenModel::forget_options() {
  navigator.forget_first_camera();
  pending_parts_ = {};
  state.overrides.variant.clear();
}

}  // namespace durer
