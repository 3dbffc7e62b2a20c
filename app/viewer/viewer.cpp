#include "app/viewer/viewer.h"

#include <utility>
#include "app/render/modes.h"
#include "app/render/room.h"
#include "app/sample.h"
#include "app/viewer/camera_controls.h"
#include "platform/folders.h"
#include "renderer/io/files.h"
#include "renderer/io/load.h"
#include "renderer/io/warnings.h"

namespace durer {

Viewer::Viewer(ThreadPool& pool, RenderSettings initial_settings, const CameraRequest& first_camera, ivec2 initial_size,
               std::ostream& messages)
    : settings(std::move(initial_settings)),
      lighting(pool),
      opener(pool),
      exporter(pool),
      size(initial_size),
      pool_(pool),
      messages_(messages),
      next_camera_(first_camera),
      perspective_angle_(first_camera.view_angle),
      stage_(pool) {
  settings.transparent = false;
}

void Viewer::open(std::vector<std::filesystem::path> files) {
  error.clear();
  chooser.close();
  if (const std::optional<std::filesystem::path> sky = take_environment_file(files))
    environment_loader_.start([path = *sky](Progress& progress) { return load_environment(path, progress); });
  if (files.empty()) return;
  files = without_companions(files);
  const bool adds_to_model = files.size() == 1 && !scene_->instances.empty();
  if (adds_to_model && is_image_name(files.front())) return opener.texture(*scene_, files.front());
  if (!adds_to_model || extension_of(files.front()) != ".prt") return opener.open({files});
  lighting.use_file(files.front());
  settings.mode = Mode::Prt;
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
  const bool room_is_due = info_of(settings.mode).method != Method::Local &&
                           !(room_settled_for_ && room_settled_for_->first == camera.position);
  return loading() != nullptr || preparing() != nullptr || lighting.progress() != nullptr || lighting.is_looking() ||
         room_is_due || inspector.is_busy() || exporter.progress() != nullptr || chooser.is_reading() || frames_chosen_;
}

Shot Viewer::shot() const {
  const bool is_global = info_of(settings.mode).method != Method::Local;
  return {stage_.dress(inspector.shown(scene_), staging, settings.up), camera, settings, size,
          is_global ? lighting.latest() : nullptr};
}

void Viewer::report(const std::string& failure) {
  error = failure;
  messages_ << "durer: " << error << '\n';
}

void Viewer::tell(const std::string& problem) {
  notice = problem;
  messages_ << "durer: warning: " << problem << '\n';
}

void Viewer::cancel_lighting() {
  if (lighting.progress() == nullptr) return;
  lighting.cancel();
  if (!lighting.latest() || lighting.latest()->recipe != Recipe(shot())) settings.mode = Mode::Textured;
}

void Viewer::cancel_loading() {
  opener.cancel();
  environment_loader_.cancel();
  if (!scene_->instances.empty()) return;
  // All of these were meant for the file.
  next_camera_ = {};
  first_parts = {};
  if (opener.watches) return;  // it may not have been written yet
  opener.open({.sample = &all_samples().front()});
}

bool Viewer::attempt(const char* work, const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const std::bad_alloc&) {
    report(name() + ": there is not enough memory to " + work);
  } catch (const std::exception& failure) {
    report(failure.what());
  }
  return false;
}

void Viewer::update() {
  try {
    if (simplifier_.has_finished()) adopt_detail_levels(simplifier_.take());
  } catch (const std::bad_alloc&) {
    warnings_.emplace_back("There is not enough memory to simplify the model, so moving it will be slower.");
  }
  attempt("choose a file", [&] {
    if (const FileChooser::Paths chosen = chooser.update(); !chosen.empty()) open(chosen);
  });
  attempt("read the environment", [&] {
    if (environment_loader_.has_finished()) adopt_environment(environment_loader_.take());
  });
  const bool has_opened = attempt("open it", [&] {
    if (std::optional<Opener::Opened> opened = opener.update()) show(std::move(*opened));
  });
  if (!has_opened && opener.loading().sample == nullptr) cancel_loading();
  attempt("save the picture", [&] {
    if (const auto saved = exporter.update()) notice = "Saved " + display_name(*saved);
  });
  if (!attempt("cut it", [&] { inspector.update(scene_); })) inspector.trimming = {};
  if (const Survey* survey = frames_chosen_ ? inspector.chosen_survey() : nullptr) frame(survey->bounds);
  frames_chosen_ &= inspector.chosen.has_value();
  update_lighting();
}

void Viewer::update_lighting() {
  if (lighting.found_bake() && settings.mode == Mode::Textured) settings.mode = Mode::Prt;
  const bool is_resting = std::exchange(last_eye_, camera.position) == camera.position;
  const bool is_new_mode = std::exchange(last_mode_, settings.mode) != settings.mode;
  const std::pair place(camera.position, settings.global.indoors);
  if (info_of(settings.mode).method != Method::Local && room_settled_for_ != place && (is_resting || is_new_mode)) {
    settle_room(*inspector.shown(scene_), camera.position, settings);
    room_settled_for_ = place;
  }
  if (!attempt("light it in this mode", [&] { lighting.update(shot()); })) settings.mode = Mode::Textured;
}

void Viewer::adopt_environment(std::shared_ptr<const EnvironmentMap> map) {
  if (!settings.hdr.map) {
    settings.hdr.is_backdrop = true;
    if (settings.tone.curve == ToneCurve::None) settings.tone.curve = ToneCurve::Filmic;
    if (settings.rig != Rig::Custom) settings.lights.clear();
    settings.rig = Rig::Custom;
  }
  settings.hdr.map = std::move(map);
}

void Viewer::show(Opener::Opened opened) {
  const bool is_sample = document().sample != nullptr;
  if (!scene_->instances.empty()) {
    next_camera_ = {.view_angle = camera.orthographic ? perspective_angle_ : camera.view_angle,
                    .orthographic = camera.orthographic};
  }
  scene_ = std::make_shared<Scene>(std::move(opened.scene));
  if (!is_sample) error.clear();  // the sample may be standing in for a file that failed
  chosen_object = 0;
  inspector.begin_scene(scene_, opened.is_new_version);
  warnings_ = scene_->warnings();
  for (const std::string& unknown : std::exchange(first_parts, {}).apply(*scene_, inspector.trimming))
    warnings_.push_back("no object or material is named " + in_quotes(unknown));
  for (const std::string& warning : warnings_) messages_ << "durer: warning: " << warning << '\n';
  if (!opened.is_new_version) {
    camera = camera_for(next_camera_, scene_->bounds(), is_sample ? dvec3(0, 1, 0) : settings.up, aspect());
    fly_speed = radius() / 2;
  }
  if (opened.is_new_version && document().texture && settings.mode == Mode::Shaded) settings.mode = Mode::Textured;
  settings.room.reset();
  settle_room(*scene_, camera.position, settings);
  room_settled_for_ = {camera.position, settings.global.indoors};
  Shot baked = shot();
  baked.settings.mode = Mode::Prt;
  if (!is_sample && !opened.is_new_version && opens_lit) lighting.look_for_bake(baked);
  simplifier_.cancel();
  if (lacks_detail_levels(*scene_)) {
    simplifier_.start(
        [&pool = pool_, shown = *scene_](Progress& progress) { return with_detail_levels(shown, pool, progress); });
  }
}

void Viewer::frame(const DBox& box) {
  if (camera.orthographic) camera.view_angle = perspective_angle_;
  camera = framed(camera, box, aspect());
  frames_chosen_ = false;
}

void Viewer::frame_scene() { frame(scene_->bounds()); }

void Viewer::frame_chosen() {
  frames_chosen_ = inspector.chosen.has_value();
  if (!frames_chosen_) frame_scene();
}

/// A new section removes the half that is nearer to the eye, so that the cut shows.
void Viewer::toggle_section() {
  std::optional<Section>& section = inspector.trimming.section;
  const int axis = DBox{dvec3(0), glm::abs(camera.forward())}.longest_axis();
  section = section ? std::nullopt : std::optional(Section{dmat3(camera.forward()[axis] > 0 ? -1 : 1)[axis]});
}

void Viewer::set_orthographic(bool orthographic) {
  if (orthographic == camera.orthographic) return;
  if (orthographic) {
    perspective_angle_ = camera.view_angle;
  } else {
    set_angle_keeping_height(camera, perspective_angle_);
  }
  camera.orthographic = orthographic;
}

void Viewer::set_up_axis(const dvec3& up) {
  settings.up = up;
  view_from(std::nullopt);
}

void Viewer::view_from(std::optional<Side> side) {
  const double angle = camera.orthographic ? perspective_angle_ : camera.view_angle;
  camera = camera_for({.view_angle = angle, .orthographic = camera.orthographic, .side = side}, scene_->bounds(),
                      settings.up, aspect());
}

// The render thread may be reading the scene, so each change makes a new one. Models are shared, not copied.
void Viewer::place_object(size_t index, const Placement& placement) {
  const auto changed = std::make_shared<Scene>(*scene_);
  changed->instances.at(index).placement = placement;
  scene_ = changed;
}

void Viewer::adopt_detail_levels(const Scene& simplified) {
  const auto changed = std::make_shared<Scene>(*scene_);
  for (size_t i = 0; i < changed->instances.size(); ++i) changed->instances[i].detail = simplified.instances[i].detail;
  scene_ = changed;
}

}  // namespace durer
