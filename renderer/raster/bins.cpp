#include "renderer/raster/bins.h"

#include "renderer/core/assert.h"

#include <algorithm>
#include <cstring>
#include <numeric>

namespace durer {
namespace {

/// Returns a sort key that grows with depth, roughly as its logarithm.
uint32_t depth_key(const Item& item) {
  const float depth = std::max(item.nearest_depth, 1e-9F);
  uint32_t bits = 0;
  std::memcpy(&bits, &depth, sizeof bits);
  return bits;
}

template <class Visit>
void for_each_item(std::span<const ItemList> lists, const Visit& visit) {
  for (const ItemList& list : lists) {
    for (const Item& item : list.items) visit(item);
  }
}

template <class Visit>
void for_each_tile(const PixelBox& box, int tiles_across, const Visit& visit) {
  for (int y = box.top / kTileHeight; y <= box.bottom / kTileHeight; ++y) {
    for (int x = box.left / kTileWidth; x <= box.right / kTileWidth; ++x)
      visit(static_cast<size_t>(y) * tiles_across + x);
  }
}

}  // namespace

void Bins::sort_near_to_far(std::span<const ItemList> lists) {
  // The order only helps to skip hidden items, so one pass of a counting sort is fine enough.
  constexpr uint32_t kBuckets = 2048;
  uint32_t nearest = 0;
  uint32_t farthest = ~0U;
  for_each_item(lists, [&](const Item& item) {
    nearest = std::max(nearest, depth_key(item));
    farthest = std::min(farthest, depth_key(item));
  });
  int shift = 0;
  while ((nearest - farthest) >> shift >= kBuckets) ++shift;

  std::array<uint32_t, kBuckets + 1> starts{};
  for_each_item(lists, [&](const Item& item) { ++starts[((nearest - depth_key(item)) >> shift) + 1]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  sorted_.resize(starts.back());
  for_each_item(lists, [&](const Item& item) { sorted_[starts[(nearest - depth_key(item)) >> shift]++] = item; });
}

PixelRect Bins::occupied_area(ivec2 image_size) const {
  PixelRect area{image_size, ivec2(0)};
  for (size_t tile = 0; tile < tile_count(); ++tile) {
    if (items_of(tile).empty()) continue;
    area = {glm::min(area.first, origin_of(tile)),
            glm::max(area.end, origin_of(tile) + ivec2(kTileWidth, kTileHeight))};
  }
  return area.end.x == 0 ? PixelRect{} : PixelRect{area.first, glm::min(area.end, image_size)};
}

void Bins::fill(std::span<const ItemList> lists, ivec2 image_size, bool keep_order) {
  if (keep_order) {
    sorted_.clear();
    for_each_item(lists, [&](const Item& item) { sorted_.push_back(item); });
  } else {
    sort_near_to_far(lists);
  }
  tiles_ = {divide_up(image_size.x, kTileWidth), divide_up(image_size.y, kTileHeight)};
  // Counts are stored two entries ahead, so that filling leaves each tile's start in its own entry.
  starts_.assign(tile_count() + 2, 0);
  for (const Item& item : sorted_) for_each_tile(item.box, tiles_.x, [&](size_t tile) { ++starts_[tile + 2]; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  binned_.resize(starts_.back());
  DURER_ASSERT(sorted_.size() <= binned_.size());  // Every item touches at least one tile.
  for (const Item& item : sorted_) {
    for_each_tile(item.box, tiles_.x, [&](size_t tile) { binned_[starts_[tile + 1]++] = &item; });
  }
}

}  // namespace durer
