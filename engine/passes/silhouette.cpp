#include "engine/passes/silhouette.h"

namespace durer {

std::vector<ivec2> Silhouette::trace(RenderRequest request, const Progress& progress) {
  constexpr size_t kLongestInImageSides = 16;
  request.settings = {.quality = {.uses_lods = true}};
  uniforms_.space = Normalisation(request.scene->bounds());
  draw_list_.build(request, {.make_shader = make_line_colour_shader}, {}, progress.cancel_flag());
  depth_.resize(request.size);
  rasteriser_.draw({.calls = draw_list_.calls(), .to_clip = draw_list_.to_clip(), .interrupt = progress.cancel_flag()},
                   {.size = request.size, .depth = depth_.view()});
  progress.throw_if_cancelled();

  std::vector<ivec2> pixels;
  for (int y = 0; y + 1 < request.size.y; ++y) {
    const float* row = depth_.row(y);
    const float* below = depth_.row(y + 1);
    for (int x = 0; x + 1 < request.size.x; ++x) {
      const bool is_covered = row[x] > 0;
      if (is_covered != (row[x + 1] > 0) || is_covered != (below[x] > 0)) pixels.emplace_back(x, y);
    }
    if (pixels.size() > kLongestInImageSides * static_cast<size_t>(request.size.x + request.size.y)) return {};
  }
  return pixels;
}

}  // namespace durer
