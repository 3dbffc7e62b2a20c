#include "app/window/presenter.h"

#include <algorithm>
#include <utility>

namespace durer {

void Presenter::present(const Image& image, bool is_new, ivec2 size, const PixelRect& viewport, Layer layer) {
  const PixelRect whole{.end = size};
  const bool is_resized = std::exchange(viewport_, viewport) != viewport || size != screen_.size();
  screen_.resize(size);
  const auto draw_image = [&](View<Rgba> target, const PixelRect& area, ByteOrder order) {
    const PixelRect inside{glm::max(area.first, viewport.first) - viewport.first,
                           glm::min(area.end, viewport.end) - viewport.first};
    if (inside.first.x < inside.end.x && inside.first.y < inside.end.y)
      resample(image, cropped(target, viewport), inside, order, pool_);
  };
  const std::optional<platform::Surface> surface = window_.surface();
  if (!surface || surface->size.width < size.x || surface->size.height < size.y) {
    draw_image(screen_.view(), whole, ByteOrder::RedFirst);
    layer.paint(screen_.view());
    last_surface_ = nullptr;
    return window_.present(screen_.row(0), {size.x, size.y}, screen_.stride());
  }

  for (PixelRect& area : layer.areas) area = {glm::max(area.first, 0), glm::min(area.end, size)};
  std::erase_if(layer.areas,
                [](const PixelRect& area) { return area.first.x >= area.end.x || area.first.y >= area.end.y; });
  const bool is_moved = std::exchange(last_surface_, surface->pixels) != surface->pixels;
  std::vector<PixelRect> changed = std::exchange(covered_, layer.areas);
  const bool is_whole = window_.take_damage() || is_new || is_resized || is_moved;
  if (is_whole) changed = {whole};
  std::erase_if(changed, [&](const PixelRect& area) {
    return std::find(layer.areas.begin(), layer.areas.end(), area) != layer.areas.end();
  });

  const View<Rgba> target{surface->pixels, size.x, size.y, surface->stride};
  for (const PixelRect& area : changed) draw_image(target, area, ByteOrder::BlueFirst);
  for (const PixelRect& area : layer.areas) draw_image(screen_.view(), area, ByteOrder::RedFirst);
  layer.paint(screen_.view());
  for (const PixelRect& area : layer.areas) resample(screen_, target, area, ByteOrder::BlueFirst, pool_);

  changed.insert(changed.end(), layer.areas.begin(), layer.areas.end());
  if (is_whole) changed = {whole};
  std::vector<platform::Rectangle> rectangles;
  rectangles.reserve(changed.size());
  for (const auto& [first, end] : changed) rectangles.push_back({first.x, first.y, end.x - first.x, end.y - first.y});
  window_.send(rectangles);
}

}  // namespace durer
