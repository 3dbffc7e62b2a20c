#include "engine/renderer.h"

#include <algorithm>

#include "engine/core/precomputed_lighting.h"
#include "engine/modes/table.h"

namespace durer {

template <class Draw>
void Renderer::run_passes(const Shot& shot, Progress* progress, const Draw& draw) {
  const int passes = start(shot, progress != nullptr ? progress->cancel_flag() : nullptr);
  for (int index = 0; index < passes; ++index) {
    if (progress != nullptr) progress->report(static_cast<double>(index) / passes);
    draw(index, index + 1 == passes);
  }
  if (progress != nullptr) progress->report(1);
}

void Renderer::render(const Shot& shot, Image& picture, Progress* progress) {
  run_passes(shot, progress, [&](int index, bool is_last) { draw_pass(index, is_last ? &picture : nullptr); });
}

void Renderer::render(const Shot& shot, LinearImage& picture, Progress* progress) {
  run_passes(shot, progress, [&](int index, bool is_last) { drawing_->expose(pipeline_, index, true, is_last); });
  pipeline_.film.develop(background(), picture);
}

void Renderer::render(const Shot& shot, View<Rgba> picture, View<float> depth, Progress* progress) {
  run_passes(shot, progress, [&](int index, bool is_last) {
    if (!needs_film() && !pipeline_.shades_contacts() && !pipeline_.smooths_edges() && !catches_shadows(shot))
      return pipeline_.rasterise({.size = shot.size, .colour = picture, .depth = depth});
    draw_pass(index, is_last ? &developed_ : nullptr);
    if (!is_last || pipeline_.interrupted()) return;
    for (int y = 0; y < picture.height; ++y) std::copy_n(developed_.row(y), picture.width, picture.row(y));
    if (depth) pipeline_.rasterise_depth(depth);
  });
}

int Renderer::start(const Shot& shot, const std::atomic<bool>* interrupt) {
  pipeline_.begin(shot, interrupt);
  const Mode*& mode = pipeline_.shot.settings.mode;
  if (mode->is_global() && !(shot.prepared && shot.prepared->serves(shot))) mode = &default_mode();

  // The drawings of other modes are dropped, to free their memory.
  std::erase_if(drawings_,
                [&](const auto& entry) { return entry.first != shot.settings.mode && entry.first != &default_mode(); });
  const auto known =
      std::find_if(drawings_.begin(), drawings_.end(), [&](const auto& entry) { return entry.first == mode; });
  drawing_ = (known != drawings_.end() ? *known : drawings_.emplace_back(mode, mode->make_drawing())).second.get();
  drawing_->start(pipeline_);
  return passes_of(pipeline_.shot.settings);
}

void Renderer::draw_pass(int index, Image* picture) {
  const Shot& shot = pipeline_.shot;
  if (!needs_film()) return pipeline_.draw_directly(*picture);
  drawing_->expose(pipeline_, index, is_toned(), picture != nullptr);
  if (picture != nullptr && !pipeline_.interrupted())
    pipeline_.develop(background(), is_toned() ? shot.settings.tone : Tone{}, *picture);
}

bool Renderer::is_toned() const {
  const RenderSettings& settings = pipeline_.shot.settings;
  return settings.mode->lit && settings.tone != Tone{};
}

bool Renderer::needs_film() const {
  const RenderSettings& settings = pipeline_.shot.settings;
  return settings.quality.samples > 1 || is_toned() || settings.transparent || pipeline_.has_backdrop() ||
         !drawing_->is_rasterised();
}

const Background* Renderer::background() const {
  const RenderSettings& settings = pipeline_.shot.settings;
  return settings.transparent ? nullptr : &settings.background;
}

}  // namespace durer
