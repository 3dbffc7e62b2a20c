#include "app/window/window_benchmark.h"

namespace durer {

void WindowBenchmark::before_tick(Viewer& viewer) {
  if (stage_ == Stage::Preparing && viewer.loading() == nullptr && viewer.model().updater.simplifying() == nullptr) {
    result_.prepared_ms = since_launch_.elapsed_ms();
    start_ = viewer.model().navigator.camera;
    stage_ = Stage::Orbiting;
    in_stage_ = {};
  }
  if (stage_ != Stage::Orbiting) return;
  if (std::optional<Section>& section = viewer.model().state.cutaway.section;
      tick_ < ticks_ && drags_section_ && section) {
    const DBox bounds = viewer.scene().bounds();
    const double fraction = static_cast<double>(++tick_) / (ticks_ + 1) - 0.5;
    section->offset =
        glm::dot(section->normal, bounds.centre()) + fraction * glm::dot(glm::abs(section->normal), bounds.size());
  } else if (tick_ < ticks_) {
    viewer.model().navigator.camera =
        ++tick_ == ticks_ ? start_ : orbited(start_, viewer.settings.up, 2 * kPi * tick_ / ticks_);
  } else {
    result_.orbit_ms = in_stage_.lap_ms();
    stage_ = Stage::Refining;
    if (viewer.model().player.is_playing()) viewer.model().player.toggle();
  }
}

void WindowBenchmark::after_tick(const Viewer& viewer, const RenderedFrame* fresh, double present_ms) {
  if (fresh == nullptr) return;
  const bool is_current = fresh->request == viewer.request();
  if (stage_ == Stage::Opening && is_current && !viewer.name().empty()) {
    result_.first_image_ms = since_launch_.elapsed_ms();
    result_.size = viewer.model().navigator.size;
    stage_ = Stage::Preparing;
  } else if (stage_ == Stage::Orbiting) {
    result_.render_ms.push_back(fresh->moving_ms);
    result_.present_ms.push_back(present_ms);
    result_.scales.push_back(fresh->moving_scale);
  }
  if (stage_ >= Stage::Orbiting && tick_ == ticks_ && is_current && last_moving_frame_.width() == 0)
    last_moving_frame_ = fresh->image;
  if (stage_ >= Stage::Orbiting && tick_ == ticks_ && is_current && fresh->refined == 1) {
    if (stage_ == Stage::Orbiting) result_.orbit_ms = in_stage_.lap_ms();
    result_.refine_ms = in_stage_.elapsed_ms();
    stage_ = Stage::Finished;
  }
}

}  // namespace durer
