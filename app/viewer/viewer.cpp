#include "app/viewer/viewer.h"

#include "formats/files/files.h"
#include "formats/load.h"
#include "platform/folders.h"
#include "renderer/core/error.h"
#include "renderer/query/outliers.h"

namespace durer {

Viewer::Viewer(ThreadPool& pool, RenderSettings initial_settings, const CameraRequest& first_camera, ivec2 initial_size,
               std::ostream& messages, PartNames first_parts)
    : settings(std::move(initial_settings)),
      navigator(first_camera, initial_size),
      state(pool),
      updater(pool, state),
      inspector(state),
      lighting(pool),
      opener(pool),
      exporter(pool),
      notices(messages),
      views(notices),
      outline(pool),
      pool_(pool),
      first_parts_(std::move(first_parts)) {
  settings.transparent = false;
}

void Viewer::open(std::vector<std::filesystem::path> files) {
  notices.error.clear();
  chooser.close();
  if (const std::optional<std::filesystem::path> sky = take_environment_file(files))
    environment_loader_.start([path = *sky, &pool = pool_](Progress& progress) {
      std::shared_ptr<const EnvironmentMap> map = load_environment(path, progress);
      static_cast<void>(map->prefiltered(pool));  // here, and not in the first frame that needs it
      return map;
    });
  if (files.empty()) return;
  files = without_companions(files);
  const bool adds_to_model = files.size() == 1 && !scene().models.empty() && !is_previewing();
  if (adds_to_model && is_image_name(files.front())) return opener.texture(scene(), files.front());
  if (!adds_to_model || extension_of(files.front()) != ".prt") return opener.open({files});
  lighting.use_file(files.front());
  settings.mode = &baking_mode();
}

void Viewer::ask_for_files() {
  chooser.ask(opener.recent_files.empty() ? platform::home_folder().value_or(".")
                                          : opener.recent_files.front().parent_path());
}

const Progress* Viewer::loading() const {
  if (opener.progress() != nullptr) return opener.progress();
  return environment_loader_.is_running() ? &environment_loader_.progress() : nullptr;
}

bool Viewer::is_busy() const {
  return loading() != nullptr || updater.is_busy() || lighting.is_busy(settings, navigator.camera.position) ||
         inspector.is_busy() || exporter.is_busy() || chooser.is_reading() || frames_selection_ ||
         room_search_.is_running() || navigator.is_moving() || outline.is_busy() || player.is_playing() ||
         player.animation_time() != posed_at_;
}

RenderRequest Viewer::request() const {
  RenderRequest request = state.request(navigator.shown(), settings, navigator.size);
  // Refining would only take time from the loading.
  if (is_previewing()) request.settings.quality = quality_of(Preset::Interactive);
  // Light cannot be worked out anew for each frame.
  if ((player.is_playing() || is_previewing()) && settings.mode->is_global()) request.settings.mode = &default_mode();
  // Little of a sky gets into a room, so the light that the default lights would hang there stays.
  if (sky_replaced_lights_ && settings.lights.empty() && settings.room && request.settings.mode->takes_point_lights)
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
  // Both were meant for the file.
  navigator.forget_first_camera();
  first_parts_ = {};
  if (opener.watches) return;  // it may not have been written yet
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
  try {
    updater.update_lods();
  } catch (const std::bad_alloc&) {
    notices.warn("There is not enough memory to simplify the model, so moving it will be slower.");
  }
  attempt("choose a file", [&] {
    if (const FileChooser::Paths chosen = chooser.update(); !chosen.empty()) open(chosen);
  });
  attempt("read the environment", [&] {
    if (environment_loader_.has_finished()) adopt_environment(environment_loader_.take());
  });
  const bool has_opened = attempt("open it", [&] {
    if (previewed_load_ != opener.load_number()) end_preview();
    previewed_load_ = opener.load_number();
    if (std::optional<Scene> preview = opener.take_preview()) show_preview(std::move(*preview));
    if (std::optional<Opener::Opened> opened = opener.update()) show(std::move(*opened));
  });
  if (!has_opened && opener.loading().sample == nullptr) cancel_loading();
  attempt("save the picture", [&] {
    if (const auto saved = exporter.update()) notices.notice = "Saved " + display_name(*saved);
  });
  inspector.is_on_hold = is_previewing() || player.is_playing();
  if (is_previewing()) return;  // the rest waits for the whole scene
  if (!attempt("pose it", [&] { update_pose(); })) player.show_stored_pose();
  if (!player.is_playing() && !attempt("explode it", [&] { update_explosion(); })) updater.spread = 0;
  if (!player.is_playing() && !attempt("cut it", [&] { updater.update_caps(); })) state.cutaway.section.reset();
  inspector.culling = request().culling();
  attempt("measure it", [&] { inspector.update(); });
  if (const DBox* bounds = frames_selection_ ? inspector.selected_bounds() : nullptr) {
    navigator.frame(*bounds);
    frames_selection_ = false;
  }
  frames_selection_ &= inspector.selected.has_value();
  attempt("find a room", [&] { update_standpoint(); });
  update_lighting();
}

void Viewer::update_explosion() {
  if (!updater.update_explosion()) return;
  inspector.set_measure(inspector.measure());  // its ends were on parts that have moved
  if (navigator.is_as_framed()) navigator.frame(framing_bounds());
}

void Viewer::update_outline() {
  Cutaway open{state.cutaway.section};
  if (open.section) open.section->is_capped = false;
  outline.update({.scene = state.scene(), .camera = navigator.shown(), .size = navigator.size, .cutaway = open},
                 panels.overlay_shown ? inspector.selected : std::nullopt);
}

void Viewer::go_inside() {
  room_search_.start([whole = state.scene(), cutaway = state.cutaway, up = settings.up](Progress& progress) {
    return find_standpoint({*whole, cutaway}, whole->bounds_without_props(), up, progress);
  });
}

void Viewer::update_standpoint() {
  if (!room_search_.has_finished()) return;
  const std::optional<Standpoint> place = room_search_.take();
  if (place) navigator.stand_at(*place, settings.up);
  notices.notice = place ? "W A S D to walk, drag to look, F to leave" : "There is no room with a floor and a ceiling";
}

void Viewer::reset() {
  RenderSettings fresh = settings_of(Preset::Best);
  fresh.up = follows_file_axis ? scene().up : settings.up;
  fresh.line_width = settings.line_width;
  settings = std::move(fresh);
  state.overrides = {};
  state.cutaway = {};
  updater.spread = 0;
  inspector.set_measuring(false);
  inspector.checks_mesh = false;
  navigator.set_orthographic(false);
  view_from(std::nullopt);
}

void Viewer::update_pose() {
  if (player.animation_time() == posed_at_) return;
  const std::shared_ptr<const Scene> before = state.scene();
  state.pose(player.animation_time());
  posed_at_ = player.animation_time();
  navigator.camera = follow_file_camera(navigator.camera, *before, scene());
}

void Viewer::choose_clips(std::vector<size_t> clips) {
  player.choose(scene(), std::move(clips));
  attempt("pose it", [&] { update_pose(); });
  if (navigator.is_as_framed()) frame_scene();
}

void Viewer::update_lighting() {
  if (lighting.found_bake() && settings.mode == &default_mode()) settings.mode = &baking_mode();
  if (settings.mode->is_global() && !scene().models.empty() && scene().statistics().triangles == 0) {
    notices.notice = std::string(settings.mode->label) + " needs surfaces, and this model has none";
    settings.mode = &default_mode();
  }
  lighting.follow_eye(state, navigator.camera.position, settings);
  if (!attempt("light it in this mode", [&] { lighting.update(request()); })) settings.mode = &default_mode();
}

void Viewer::adopt_environment(std::shared_ptr<const EnvironmentMap> map) {
  if (!settings.hdr.map) {
    settings.hdr.is_backdrop = true;
    if (settings.tone.curve == ToneCurve::None) settings.tone.curve = ToneCurve::Filmic;
    sky_replaced_lights_ = settings.rig != Rig::Custom;
    if (sky_replaced_lights_) settings.lights.clear();
    settings.rig = Rig::Custom;
  }
  settings.hdr.map = std::move(map);
}

void Viewer::stand_in(std::shared_ptr<const Scene> other) {
  inspector.end_scene(false);
  state.replace(std::move(other));
  panels.selected_model = 0;
  panels.parts = {};
}

void Viewer::show_preview(Scene preview) {
  const bool is_first = !is_previewing();
  if (is_first)
    set_aside_ = {state.assembled(), state.cutaway, navigator, settings.up, std::exchange(notices.warnings, {}),
                  inlier_bounds_};
  updater.stop();
  stand_in(std::make_shared<const Scene>(std::move(preview)));
  inlier_bounds_ = bounds_without_outliers(scene());
  if (follows_file_axis) settings.up = scene().up;
  if (is_first || navigator.is_as_framed())
    navigator.begin_preview(inlier_bounds_.value_or(scene().bounds()), settings.up);
}

void Viewer::end_preview() {
  const std::optional<SetAside> earlier = std::exchange(set_aside_, std::nullopt);
  if (!earlier) return;
  stand_in(earlier->scene);
  state.cutaway = earlier->cutaway;
  navigator = earlier->navigator;
  settings.up = earlier->up;
  notices.warnings = earlier->warnings;
  inlier_bounds_ = earlier->inlier_bounds;
  updater.begin_scene();
}

void Viewer::show(Opener::Opened opened) {
  // A view that was found in the preview stays.
  const std::optional<Camera> found =
      is_previewing() && !navigator.is_as_framed() ? std::optional(navigator.camera) : std::nullopt;
  const bool had_model = !(set_aside_ ? *set_aside_->scene : scene()).models.empty();
  set_aside_.reset();
  const bool is_sample = document().sample != nullptr;
  if (!is_sample) notices.error.clear();  // the sample may be standing in for a file that failed
  const Inspector::Kept kept = inspector.end_scene(opened.is_new_version);
  notices.warnings.clear();
  room_search_.cancel();
  // Light that takes seconds to store was asked for one model, not for each that follows.
  if (!opened.is_new_version && settings.mode->is_global() && !settings.mode->is_traced && had_model)
    settings.mode = &default_mode();
  if (!opened.is_new_version && !scene().models.empty()) state.overrides.variant.clear();
  if (!opened.is_new_version && had_model) updater.spread = 0;
  for (const std::string& warning : state.open(std::move(opened.scene), std::exchange(first_parts_, {})))
    notices.warn(warning);
  try {
    player.begin_scene(scene(), opened.is_new_version);
  } catch (const LimitExceeded& refusal) {
    notices.warn(name() + ": " + refusal.what());
  }
  state.pose(posed_at_ = player.animation_time());
  inspector.begin_scene(kept);
  updater.begin_scene();
  panels.selected_model = 0;
  inlier_bounds_ = player.has_clips() ? std::nullopt : bounds_without_outliers(scene());
  if (inlier_bounds_)
    notices.warn(name() + ": a few stray parts lie far away, outside the first view; F frames them too");
  if (!opened.is_new_version) {
    if (follows_file_axis) settings.up = scene().up;
    panels.parts = {};
    views.open(document());
    navigator.begin_scene(scene(), framing_bounds(), is_sample ? dvec3(0, 1, 0) : settings.up, notices);
    navigator.camera = found.value_or(navigator.camera);
  }
  if (opened.is_new_version && document().texture && settings.mode->uses_shading) settings.mode = &shading_mode(true);
  lighting.begin_scene(state, navigator.camera.position, settings);
  if (!is_sample && !opened.is_new_version) lighting.look_for_bake(request());
}

void Viewer::save_clip() {
  attempt("save the clip", [&] {
    exporter.clip(state.request(navigator.view().camera, settings, navigator.size), document().stem(), player.clips(),
                  player.playback);
  });
}

void Viewer::render_image() {
  RenderRequest image = request();
  image.camera = navigator.view().camera;
  exporter.render(image, document().stem());
}

void Viewer::save_turntable() {
  RenderRequest first = request();
  first.camera = navigator.centred();
  exporter.turntable(first, document().stem(), player.playback);
}

void Viewer::save_tour() { exporter.tour(request(), document().stem(), cameras_of(views.all()), player.playback); }

void Viewer::save_view() {
  if (!is_previewing() && !scene().models.empty()) views.add(navigator.view());
}

void Viewer::toggle_tour() {
  if (navigator.is_touring()) return navigator.stop_tour();
  if (views.all().empty()) notices.notice = "A tour goes through the views that you save with V";
  navigator.start_tour(views.all());
}

void Viewer::frame_scene() {
  const Camera before = navigator.camera;
  navigator.frame(framing_bounds());
  if (inlier_bounds_ && glm::distance(before.position, navigator.camera.position) < 1e-6 * before.focal_distance())
    navigator.frame(scene().bounds());
  frames_selection_ = false;
}

void Viewer::look_along(int axis) {
  // Straight along the up axis, a view would have no up of its own.
  constexpr double kOffPole = 1e-3;
  const Camera& camera = navigator.camera;
  dvec3 to_eye = dmat3(camera.forward()[axis] < -0.999 ? -1 : 1)[axis];
  if (std::abs(settings.up[axis]) > 0.999) to_eye += glm::cross(camera.right(), settings.up) * kOffPole;
  navigator.frame_from(to_eye, framing_bounds(), settings.up);
}

void Viewer::frame_selection() {
  frames_selection_ = inspector.selected.has_value();
  if (!frames_selection_) frame_scene();
}

/// A new section removes the half that is nearer to the eye, so that the cut shows.
void Viewer::toggle_section() {
  std::optional<Section>& section = state.cutaway.section;
  const dvec3 forward = navigator.camera.forward();
  const int axis = DBox{dvec3(0), glm::abs(forward)}.longest_axis();
  section = section ? std::nullopt : std::optional(Section{dmat3(forward[axis] > 0 ? -1 : 1)[axis]});
}

void Viewer::set_up_axis(const dvec3& up) {
  settings.up = up;
  view_from(std::nullopt);
}

}  // namespace durer
