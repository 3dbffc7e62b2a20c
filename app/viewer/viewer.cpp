#include "app/viewer/viewer.h"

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
      size(initial_size),
      pool_(pool),
      messages_(messages),
      next_camera_(first_camera),
      perspective_angle_(first_camera.view_angle) {
  settings.transparent = false;
}

void Viewer::open(std::vector<std::filesystem::path> files) {
  if (files.empty()) return show(sample_scene(pool_), true);
  files = without_companions(files);
  error.clear();
  loading_name_ = name_with_count(display_name(files.front().filename()), files.size());
  loader_.start(
      [&pool = pool_, paths = std::move(files)](Progress& progress) { return load_scene(paths, pool, progress); });
}

void Viewer::cancel_loading() {
  loader_.cancel();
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
  if (!loader_.has_finished()) return;
  try {
    show(loader_.take(), false);
  } catch (const std::exception& failure) {
    error = failure.what();
    messages_ << "durer: " << error << '\n';
    cancel_loading();
  }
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
