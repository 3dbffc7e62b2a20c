#include "app/viewer/viewer.h"

#include <utility>
#include "app/render/modes.h"
#include "app/render/room.h"
#include "app/sample.h"
#include "app/viewer/camera_controls.h"
#include "renderer/io/files.h"
#include "renderer/io/load.h"

namespace durer {
namespace {

std::string name_with_count(const std::string& first, size_t count) {
  return count == 1 ? first : first + " and " + std::to_string(count - 1) + " more";
}

}  // namespace

Viewer::Viewer(ThreadPool& pool, RenderSettings initial_settings, const CameraRequest& first_camera, ivec2 initial_size,
               std::ostream& messages)
    : settings(std::move(initial_settings)),
      lighting(pool),
      size(initial_size),
      pool_(pool),
      messages_(messages),
      next_camera_(first_camera),
      perspective_angle_(first_camera.view_angle),
      stage_(pool) {
  settings.transparent = false;
}

void Viewer::open(std::vector<std::filesystem::path> files) {
  if (files.empty()) return open_sample(all_samples().front());
  error.clear();
  if (const std::optional<std::filesystem::path> sky = take_environment_file(files)) {
    environment_loader_.start([path = *sky](Progress& progress) { return load_environment(path, progress); });
    if (files.empty() && !loader_.is_running()) loading_name_ = display_name(sky->filename());
    if (files.empty()) return;
  }
  files = without_companions(files);
  loading_name_ = name_with_count(display_name(files.front().filename()), files.size());
  loader_.start(
      [&pool = pool_, paths = std::move(files)](Progress& progress) { return load_scene(paths, pool, progress); });
}

void Viewer::open_sample(const SampleInfo& sample) {
  loader_.cancel();
  show(sample_scene(pool_, sample), true);
}

const Progress* Viewer::loading() const {
  if (loader_.is_running()) return &loader_.progress();
  return environment_loader_.is_running() ? &environment_loader_.progress() : nullptr;
}

bool Viewer::is_busy() const {
  const bool room_is_due = info_of(settings.mode).method != Method::Local &&
                           !(room_settled_for_ && room_settled_for_->first == camera.position);
  return loading() != nullptr || preparing() != nullptr || lighting.progress() != nullptr || lighting.is_looking() ||
         room_is_due;
}

Shot Viewer::shot() const {
  const bool is_global = info_of(settings.mode).method != Method::Local;
  return {stage_.dress(scene_, staging, settings.up), camera, settings, size, is_global ? lighting.latest() : nullptr};
}

void Viewer::report(const std::string& failure) {
  error = failure;
  messages_ << "durer: " << error << '\n';
}

void Viewer::cancel_lighting() {
  if (lighting.progress() == nullptr) return;
  lighting.cancel();
  if (!lighting.latest() || lighting.latest()->recipe != Recipe(shot())) settings.mode = Mode::Textured;
}

void Viewer::cancel_loading() {
  loader_.cancel();
  environment_loader_.cancel();
  if (!scene_->instances.empty()) return;
  next_camera_ = {};  // it was meant for the file
  open({});
}

void Viewer::update() {
  try {
    if (simplifier_.has_finished()) adopt_detail_levels(simplifier_.take());
  } catch (const std::bad_alloc&) {
    warnings_.emplace_back("There is not enough memory to simplify the model, so moving it will be slower.");
  }
  try {
    if (environment_loader_.has_finished()) adopt_environment(environment_loader_.take());
  } catch (const std::exception& failure) {
    report(failure.what());
  }
  try {
    if (loader_.has_finished()) show(loader_.take(), false);
  } catch (const std::exception& failure) {
    report(failure.what());
    cancel_loading();
  }
  update_lighting();
}

void Viewer::update_lighting() {
  if (lighting.found_bake() && settings.mode == Mode::Textured) settings.mode = Mode::Prt;
  const bool is_resting = std::exchange(last_eye_, camera.position) == camera.position;
  const bool is_new_mode = std::exchange(last_mode_, settings.mode) != settings.mode;
  const std::pair place(camera.position, settings.global.indoors);
  if (info_of(settings.mode).method != Method::Local && room_settled_for_ != place && (is_resting || is_new_mode)) {
    settle_room(*scene_, camera.position, settings);
    room_settled_for_ = place;
  }
  try {
    lighting.update(shot());
  } catch (const std::exception& failure) {
    const bool is_memory = dynamic_cast<const std::bad_alloc*>(&failure) != nullptr;
    report(is_memory ? name_ + ": there is not enough memory to light it in this mode" : failure.what());
    settings.mode = Mode::Textured;
  }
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

void Viewer::show(Scene scene, bool is_sample) {
  if (!scene_->instances.empty()) {
    next_camera_ = {.view_angle = camera.orthographic ? perspective_angle_ : camera.view_angle,
                    .orthographic = camera.orthographic};
  }
  scene_ = std::make_shared<Scene>(std::move(scene));
  shows_sample_ = is_sample;
  name_ = is_sample ? scene_->instances.front().model->name : loading_name_;
  chosen_object = 0;
  warnings_ = scene_->warnings();
  for (const std::string& warning : warnings_) messages_ << "durer: warning: " << warning << '\n';
  camera = camera_for(next_camera_, scene_->bounds(), is_sample ? dvec3(0, 1, 0) : settings.up, aspect());
  fly_speed = radius() / 2;
  settings.room.reset();
  settle_room(*scene_, camera.position, settings);
  room_settled_for_ = {camera.position, settings.global.indoors};
  Shot baked = shot();
  baked.settings.mode = Mode::Prt;
  if (!is_sample && opens_lit) lighting.look_for_bake(baked);
  simplifier_.cancel();
  if (lacks_detail_levels(*scene_)) {
    simplifier_.start(
        [&pool = pool_, shown = *scene_](Progress& progress) { return with_detail_levels(shown, pool, progress); });
  }
}

void Viewer::frame_scene() {
  if (camera.orthographic) camera.view_angle = perspective_angle_;
  camera = framed(camera, scene_->bounds(), aspect());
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
