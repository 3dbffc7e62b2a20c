// Sorts a frame's items from near to far and lists them for each tile that they touch.
#pragma once

#include "renderer/raster/frame.h"

namespace durer {

class Bins {
 public:
  /// Bins the items. They are sorted unless `keep_order` is set. The order depends only on the items, never on how they
  /// were divided among the lists.
  void fill(std::span<const ItemList> lists, ivec2 image_size, bool keep_order);

  [[nodiscard]] size_t tile_count() const { return static_cast<size_t>(tiles_.x) * tiles_.y; }
  [[nodiscard]] ivec2 origin_of(size_t tile) const {
    const auto index = static_cast<int>(tile);
    return {index % tiles_.x * kTileWidth, index / tiles_.x * kTileHeight};
  }
  [[nodiscard]] std::span<const Item* const> items_of(size_t tile) const {
    return {binned_.data() + starts_[tile], binned_.data() + starts_[tile + 1]};
  }

  /// Returns the bounds of the tiles that have items, which are empty if there are none.
  [[nodiscard]] PixelRect occupied_area(ivec2 image_size) const;

 private:
  void sort_near_to_far(std::span<const ItemList> lists);

  ivec2 tiles_{0};
  Buffer<Item> sorted_;
  Buffer<const Item*> binned_;
  std::vector<size_t> starts_;
};

}  // namespace durer
