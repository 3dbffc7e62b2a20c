#include "engine/passes/silhouette.h"

namespace durer {

std::vector<ivec2> Silhouette::trace(Shot shot, const Progress& progress) {
  constexpr size_t kLongestInPictureSides = 16;
  shot.settings = {.quality = {.simplified = true}};
  uniforms_.space = Normalisation(shot.scene->bounds());
  draw_list_.build(shot, {.make_shader = make_ink_shader}, {}, progress.cancel_flag());
  depth_.resize(shot.size);
  rasteriser_.draw({.calls = draw_list_.calls(), .to_clip = draw_list_.to_clip(), .interrupt = progress.cancel_flag()},
                   {.size = shot.size, .depth = depth_.view()});
  progress.throw_if_cancelled();

  std::vector<ivec2> pixels;
  for (int y = 0; y + 1 < shot.size.y; ++y) {
    const float* row = depth_.row(y);
    const float* below = depth_.row(y + 1);
    for (int x = 0; x + 1 < shot.size.x; ++x) {
      const bool is_covered = row[x] > 0;
      if (is_covered != (row[x + 1] > 0) || is_covered != (below[x] > 0)) pixels.emplace_back(x, y);
    }
    if (pixels.size() > kLongestInPictureSides * static_cast<size_t>(shot.size.x + shot.size.y)) return {};
  }
  return pixels;
}

}  // namespace durer
