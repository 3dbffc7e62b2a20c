#include "engine/renderer.h"

#include <algorithm>

#include "engine/core/precomputed_lighting.h"
#include "engine/modes/table.h"

namespace durer {

template <class Draw>
void Renderer::run_passes(const RenderRequest& request, Progress* progress, const Draw& draw) {
  const int passes = start(request, progress != nullptr ? progress->cancel_flag() : nullptr);
  for (int index = 0; index < passes; ++index) {
    if (progress != nullptr) progress->report(static_cast<double>(index) / passes);
    draw(index, index + 1 == passes);
  }
  if (progress != nullptr) progress->report(1);
}

void Renderer::render(const RenderRequest& request, Image& image, Progress* progress) {
  run_passes(request, progress, [&](int index, bool is_last) { draw_pass(index, is_last ? &image : nullptr); });
}

void Renderer::render(const RenderRequest& request, LinearImage& image, Progress* progress) {
  run_passes(request, progress,
             [&](int index, bool is_last) { drawing_->accumulate(pipeline_, index, true, is_last); });
  pipeline_.film.resolve(background(), image);
  pipeline_.add_splats(image);
}

void Renderer::render(const RenderRequest& request, View<Rgba> image, View<float> depth, Progress* progress) {
  run_passes(request, progress, [&](int index, bool is_last) {
    if (!needs_film() && !pipeline_.uses_ssao() && !pipeline_.uses_mlaa() && !catches_shadows(request) &&
        pipeline_.draw_list().splats().empty())
      return pipeline_.rasterise({.size = request.size, .colour = image, .depth = depth});
    draw_pass(index, is_last ? &resolved_ : nullptr);
    if (!is_last || pipeline_.interrupted()) return;
    for (int y = 0; y < image.height; ++y) std::copy_n(resolved_.row(y), image.width, image.row(y));
    if (depth) pipeline_.rasterise_depth(depth);
  });
}

int Renderer::start(const RenderRequest& request, const CancelFlag* interrupt) {
  pipeline_.begin(request, interrupt);
  const Mode*& mode = pipeline_.request.settings.mode;
  if (mode->is_global() && !(request.precomputed && request.precomputed->serves(request))) mode = &default_mode();

  // The drawings of other modes are dropped, to free their memory.
  std::erase_if(drawings_, [&](const auto& entry) {
    return entry.first != request.settings.mode && entry.first != &default_mode();
  });
  const auto known =
      std::find_if(drawings_.begin(), drawings_.end(), [&](const auto& entry) { return entry.first == mode; });
  drawing_ = (known != drawings_.end() ? *known : drawings_.emplace_back(mode, mode->make_drawing())).second.get();
  drawing_->start(pipeline_);
  return passes_of(pipeline_.request.settings);
}

void Renderer::draw_pass(int index, Image* image) {
  const RenderRequest& request = pipeline_.request;
  if (!needs_film()) return pipeline_.draw_directly(*image);
  drawing_->accumulate(pipeline_, index, is_toned(), image != nullptr);
  if (image != nullptr && !pipeline_.interrupted())
    pipeline_.resolve(background(), is_toned() ? request.settings.tone : Tone{}, *image);
}

bool Renderer::is_toned() const {
  const RenderSettings& settings = pipeline_.request.settings;
  return settings.mode->lit && settings.tone != Tone{};
}

bool Renderer::needs_film() const {
  const RenderSettings& settings = pipeline_.request.settings;
  return settings.quality.samples > 1 || is_toned() || settings.transparent || pipeline_.has_backdrop() ||
         !drawing_->is_rasterised();
}

const Background* Renderer::background() const {
  const RenderSettings& settings = pipeline_.request.settings;
  return settings.transparent ? nullptr : &settings.background;
}

}  // namespace durer
