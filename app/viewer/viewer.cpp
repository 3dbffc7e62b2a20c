#include "app/viewer/viewer.h"

#include <utility>
#include "app/viewer/light_editing.h"
#include "engine/modes/table.h"
#include "engine/passes/point_style.h"
#include "engine/scene/ground_shadow_choice.h"
#include "formats/files/files.h"
#include "formats/load.h"
#include "formats/table.h"
#include "platform/folders.h"
#include "renderer/core/error.h"

namespace durer {

Viewer::Viewer(ThreadPool& pool, RenderSettings initial_settings, const ModelOptions& first_model, ivec2 initial_size,
               std::ostream& messages)
    : settings(std::move(initial_settings)),
      lighting(pool),
      opener(pool),
      exporter(pool),
      notices(messages),
      views(notices),
      outline(pool),
      pool_(pool),
      model_(std::make_unique<OpenModel>(pool, first_model, initial_size)) {
  settings.transparent = false;
}

void Viewer::resize(ivec2 size) {
  Navigator& navigator = model_->navigator;
  if (std::exchange(navigator.size, size) != size && navigator.is_as_framed() && model_->frames_subject)
    navigator.refit(model_->subject());
}

const Progress* Viewer::loading() const {
  if (opener.progress() != nullptr) return opener.progress();
  return environment_loader_.is_running() ? &environment_loader_.progress() : nullptr;
}

bool Viewer::is_busy() const {
  return loading() != nullptr || model_->updater.is_busy() ||
         model_->updater.lacks_feature_edges(settings.feature_angle) ||
         lighting.is_busy(settings, model_->navigator.camera.position) || model_->inspector.is_busy() ||
         exporter.is_busy() || chooser.is_reading() || opener.is_listing_folder() || model_->frames_selection ||
         model_->room_search.is_running() || model_->navigator.is_moving() || outline.is_busy() ||
         model_->player.is_playing() || model_->player.animation_time() != model_->posed_at;
}

RenderRequest Viewer::request() const {
  RenderRequest request = model_->state.request(model_->navigator.shown(), settings, model_->navigator.size);
  // Refining would only take time from the loading.
  if (is_previewing()) request.settings.quality = quality_of(Preset::Interactive);
  // Global illumination is too slow to recompute for each frame.
  if ((model_->player.is_playing() || is_previewing()) && settings.mode->is_global())
    request.settings.mode = &default_mode();
  // Little light from an environment map enters a room, so the room keeps the default rig's lamp.
  if (light_origins.sky_replaced_lights && settings.lights.empty() && settings.room &&
      request.settings.mode->takes_point_lights)
    request.settings.rig = Rig::Studio;
  if (request.settings.mode->is_global()) request.precomputed = lighting.latest();
  return request;
}

void Viewer::cancel_lighting() {
  if (lighting.progress() == nullptr) return;
  lighting.cancel();
  if (!lighting.latest() || lighting.latest()->key != LightingKey(request())) settings.mode = &default_mode();
}

void Viewer::cancel_loading() {
  opener.cancel();
  environment_loader_.cancel();
  end_preview();
  if (!scene().models.empty()) return;
  if (opener.watches) return;  // The file may not have been written yet.
  model_->forget_options();
  opener.open({.sample = &all_samples().front()});
}

void Viewer::give_up_drawing(const std::string& failure) {
  notices.error = failure;
  settings.painter = settings.edges = false;
  if (settings.mode->is_wireframe) settings.mode = &default_mode();
}

bool Viewer::attempt(const char* work, const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const std::bad_alloc&) {
    notices.report(name() + ": there is not enough memory to " + work);
  } catch (const LimitExceeded& refusal) {
    notices.report(name() + ": " + refusal.what());
  } catch (const std::exception& failure) {
    notices.report(failure.what());
  }
  return false;
}

void Viewer::update() {
  notices.expire();
  if (!retired_.empty())
    disposer_.start([old = std::exchange(retired_, {})](Progress& /*progress*/) mutable { old.clear(); });
  try {
    model_->updater.update_lods();
  } catch (const std::bad_alloc&) {
    warn("There is not enough memory to simplify the model, so moving it will be slower.");
  }
  attempt("choose a file", [&] {
    if (const FileChooser::Paths chosen = chooser.update(); !chosen.empty()) open(chosen);
  });
  attempt("read the environment", [&] {
    if (environment_loader_.has_finished()) adopt_environment(*this, environment_loader_.take());
  });
  const bool has_opened = attempt("open it", [&] {
    if (previewed_load_ != opener.load_number()) end_preview();
    previewed_load_ = opener.load_number();
    if (std::optional<Scene> preview = opener.take_preview()) show_preview(std::move(*preview));
    if (std::optional<Opener::Opened> opened = opener.update()) show(std::move(*opened));
  });
  if (!has_opened && opener.loading().sample == nullptr) cancel_loading();
  attempt("save the file", [&] {
    const auto saved = exporter.update();
    if (!saved) return;
    const std::string warning = exporter.take_warning();
    notices.notice = "Saved " + display_name(*saved) + (warning.empty() ? "" : ", but " + warning);
  });
  model_->inspector.is_on_hold = is_previewing() || model_->player.is_playing();
  if (is_previewing()) return;  // The rest needs the complete scene.
  if (!attempt("pose it", [&] { update_pose(); })) model_->player.show_stored_pose();
  if (!model_->player.is_playing() && !attempt("explode it", [&] { update_explosion(); })) model_->updater.spread = 0;
  if (!model_->player.is_playing() && !attempt("cut it", [&] { model_->updater.update_caps(); }))
    model_->state.cutaway.section.reset();
  if (!model_->player.is_playing() &&
      !attempt("find its edges", [&] { model_->updater.update_feature_edges(settings.feature_angle); }))
    settings.feature_angle.reset();
  opener.assumed_units = scene().assumed_units;
  model_->inspector.culling = request().culling();
  attempt("measure it", [&] { model_->inspector.update(); });
  if (const DBox* bounds = model_->frames_selection ? model_->inspector.selected_bounds() : nullptr) {
    model_->navigator.frame(*bounds);
    model_->frames_selection = model_->frames_subject = false;
  }
  model_->frames_selection &= model_->inspector.selected.has_value();
  attempt("find a room", [&] { update_standpoint(); });
  update_lighting();
  if (!is_mid_edit) record_edits();
}

void Viewer::update_explosion() {
  if (!model_->updater.update_explosion()) return;

  if (model_->navigator.is_as_framed()) model_->navigator.frame(model_->subject());
}

void Viewer::update_outline() {
  Cutaway open{model_->state.cutaway.section};
  if (open.section) open.section->is_capped = false;
  outline.update({.scene = model_->state.scene(),
                  .camera = model_->navigator.shown(),
                  .size = model_->navigator.size,
                  .cutaway = open},
                 panels.overlay_shown ? model_->inspector.selected : std::nullopt);
}

void Viewer::go_inside() {
  model_->room_search.start(
      [whole = model_->state.scene(), cutaway = model_->state.cutaway, up = settings.up](Progress& progress) {
        return find_standpoint({*whole, cutaway}, whole->bounds_without_props(), up, progress);
      });
}

void Viewer::update_standpoint() {
  if (!model_->room_search.has_finished()) return;
  const std::optional<Standpoint> place = model_->room_search.take();
  if (place) model_->navigator.stand_at(*place, settings.up);
  notices.notice = place ? "W A S D to walk, drag to look, F to leave" : "There is no room with a floor and a ceiling";
}

void Viewer::reset() {
  RenderSettings fresh = settings_of(Preset::Best);
  fresh.up = follows_file_axis ? scene().up : settings.up;
  fresh.line_width = settings.line_width;
  fresh.protects_highlights = settings.protects_highlights;
  settings = std::move(fresh);
  light_origins = {};
  suit_settings_to_model();
  model_->apply({});
  model_->inspector.set_measuring(false);
  model_->inspector.checks_mesh = false;
  model_->navigator.set_orthographic(false);
  view_from(std::nullopt);
}

void Viewer::update_pose() {
  if (model_->player.animation_time() == model_->posed_at) return;
  const std::shared_ptr<const Scene> before = model_->state.scene();
  model_->state.pose(model_->player.animation_time());
  model_->posed_at = model_->player.animation_time();
  model_->navigator.camera = follow_file_camera(model_->navigator.camera, *before, scene());
}

void Viewer::choose_clips(std::vector<size_t> clips) {
  model_->player.choose(scene(), std::move(clips));
  attempt("pose it", [&] { update_pose(); });
  if (model_->navigator.is_as_framed()) frame_scene();
}

void Viewer::update_lighting() {
  if (std::exchange(model_->last_mode, settings.mode) != settings.mode) {
    if (const auto notice = splat_notice(scene(), *settings.mode)) notices.notice = *notice;
  }
  if (lighting.found_bake() && settings.mode == &default_mode()) settings.mode = &baking_mode();
  if (settings.mode->is_global() && !scene().models.empty() && scene().statistics().triangles == 0) {
    notices.notice = std::string(settings.mode->label) + " needs surfaces, and this model has none";
    settings.mode = &default_mode();
  }
  lighting.follow_eye(model_->state, model_->navigator.camera.position, settings);
  if (!attempt("light it in this mode", [&] { lighting.update(request()); })) settings.mode = &default_mode();
}

void Viewer::suit_settings_to_model() {
  settings.catches_shadows = ground_shadow ? *ground_shadow : suits_ground_shadow(scene(), settings.up);
  // A larger model in such a format is a scan, whose edges would take seconds to find and would show only its noise.
  constexpr uint64_t kMaxAutomaticallyOutlined = 3'000'000;
  const auto is_engineered = [](const Model& model) {
    const Format* format = format_named(model.asset->format);
    return format != nullptr && format->domain == Domain::Engineering;
  };
  const bool suits_edges = scene().statistics().triangles <= kMaxAutomaticallyOutlined &&
                           std::any_of(scene().models.begin(), scene().models.end(), is_engineered);
  settings.feature_angle = feature_edges.value_or(suits_edges) ? std::optional(crease_angle) : std::nullopt;
}

void Viewer::warn(const std::string& warning) {
  model_->warnings.push_back(warning);
  notices.log_warning(warning);
}

void Viewer::retire(std::unique_ptr<OpenModel> old) {
  if (!old) return;
  old->updater.stop();
  retired_.push_back(std::move(old));
}

void Viewer::show_preview(Scene preview) {
  const bool is_first = !is_previewing();
  std::unique_ptr<OpenModel> previous =
      std::exchange(model_, std::make_unique<OpenModel>(pool_, std::move(preview), OpenModel::Kind::Preview, *model_));
  if (is_first) {
    previous->updater.stop();
    previous->up = settings.up;
    set_aside_ = std::move(previous);
  } else {
    retire(std::move(previous));
  }
  settings.catches_shadows = ground_shadow.value_or(false);
  if (follows_file_axis) settings.up = scene().up;
  if (!(keeps_camera && set_aside_->is_complete()) && (is_first || !model_->navigator.has_left_preview()))
    model_->navigator.begin_preview(model_->subject(), settings.up);
}

void Viewer::end_preview() {
  if (!is_previewing()) return;
  set_aside_->navigator.size = model_->navigator.size;
  retire(std::exchange(model_, std::move(set_aside_)));
  set_aside_ = nullptr;
  settings.up = model_->up;
  suit_settings_to_model();
  model_->updater.begin_scene();
}

void Viewer::show(Opener::Opened opened) {
  const bool is_reload = opened.version != Opener::Version::New;
  if (is_reload) end_preview();
  const ModelEdits edits = model_->edits();
  const bool was_incomplete = !scene().missing_files.empty();
  const bool had_model = (is_previewing() ? set_aside_ : model_)->is_complete();
  // A view that the user chose during the preview is kept.
  const std::optional<Camera> chosen_view = keeps_camera && had_model ? std::optional(model_->navigator.camera)
                                            : is_previewing() && model_->navigator.has_left_preview()
                                                ? std::optional(model_->navigator.camera)
                                                : std::nullopt;
  const OpenModel::Kind kind = is_reload ? OpenModel::Kind::Reloaded : OpenModel::Kind::Complete;
  retire(std::exchange(model_, std::make_unique<OpenModel>(pool_, std::move(opened.scene), kind, *model_)));
  retire(std::exchange(set_aside_, nullptr));

  const bool is_sample = document().sample != nullptr;
  if (!is_sample) notices.error.clear();  // The sample may be shown because a file failed to open.
  for (const std::string& warning : model_->warnings) notices.log_warning(warning);
  if (model_->inlier_bounds && scene().statistics().splats == 0)
    warn(name() + ": a few stray parts lie far away, outside the first view; press F to frame them too");
  Navigator& navigator = model_->navigator;
  if (is_reload) {
    if (opened.version == Opener::Version::Amended && edits.placements.size() == scene().models.size())
      model_->apply(edits);
    if (was_incomplete && opened.version == Opener::Version::Reloaded && !document().supplements.empty())
      notices.notice = scene().missing_files.empty() ? "All missing files have been found"
                                                     : "The files were added, but some are still missing";
    if (document().amendments.texture && settings.mode->uses_shading) settings.mode = &shading_mode(true);
  } else {
    // A bake takes seconds, and the user asked for it for the previous model only.
    if (had_model && settings.mode->is_global() && !settings.mode->is_traced) settings.mode = &default_mode();
    if (follows_file_axis) settings.up = scene().up;
    views.open(document());
    release_edited_lights(*this);
    suit_settings_to_model();
    if (const auto warning =
            navigator.begin_scene(scene(), model_->subject(), is_sample ? dvec3(0, 1, 0) : settings.up))
      warn(*warning);
    navigator.camera = chosen_view.value_or(navigator.camera);
    awaits_reference = false;
  }
  if (const std::optional<Opener::Page> page = is_reload ? std::nullopt : opener.page();
      page && had_model && panels.layout.side_panel == PixelRect())
    notices.notice = name() + ", " + std::to_string(page->index + 1) + " of " + std::to_string(page->count);
  if (opened.version != Opener::Version::Amended) history.restart(snapshot());
  lighting.begin_scene(model_->state, navigator.camera.position, settings);
  if (!is_sample && !is_reload) lighting.look_for_bake(request());
}

void Viewer::save_view() {
  if (!is_previewing() && !scene().models.empty()) views.add(model_->navigator.view());
}

void Viewer::toggle_tour() {
  if (model_->navigator.is_touring()) return model_->navigator.stop_tour();
  if (views.all().empty()) notices.notice = "A tour goes through the views that you save with V";
  model_->navigator.start_tour(views.all());
}

void Viewer::frame_scene() {
  const Camera before = model_->navigator.camera;
  model_->navigator.frame(model_->subject());
  if (model_->inlier_bounds &&
      glm::distance(before.position, model_->navigator.camera.position) < 1e-6 * before.focal_distance())
    model_->navigator.frame(scene().bounds());
  model_->frames_selection = false;
  model_->frames_subject = true;
}

void Viewer::view_from(std::optional<Side> side) {
  model_->navigator.view_from(side, model_->subject(), settings.up);
  model_->frames_subject = true;
}

void Viewer::look_along(int axis) {
  const dvec3 to_eye = dmat3(model_->navigator.camera.forward()[axis] < -0.999 ? -1 : 1)[axis];
  model_->navigator.frame_from(to_eye, model_->subject(), settings.up);
  model_->frames_subject = true;
}

void Viewer::frame_selection() {
  model_->frames_selection = model_->inspector.selected.has_value();
  if (!model_->frames_selection) frame_scene();
}

/// A new section removes the half that is nearer to the eye, so that the cut shows.
void Viewer::toggle_section() {
  std::optional<Section>& section = model_->state.cutaway.section;
  const dvec3 forward = model_->navigator.camera.forward();
  const int axis = DBox{dvec3(0), glm::abs(forward)}.longest_axis();
  section = section ? std::nullopt : std::optional(Section{dmat3(forward[axis] > 0 ? -1 : 1)[axis]});
}

void Viewer::colour_by(const std::string& name) {
  model_->state.overrides.colour_by = {name};
  if (!name.empty() && (!settings.mode->textures || settings.mode->is_channel)) settings.mode = &default_mode();
}

void Viewer::set_up_axis(const dvec3& up) {
  settings.up = up;
  suit_settings_to_model();
  view_from(std::nullopt);
}

}  // namespace durer
