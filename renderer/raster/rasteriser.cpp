#include "renderer/raster/rasteriser.h"

#include <stdexcept>

#include "renderer/core/stopwatch.h"
#include "renderer/raster/cull.h"
#include "renderer/raster/raster_path.h"

namespace durer {
namespace {

constexpr size_t kItemLists = 64;

void check_target(const RasterTarget& target) {
  const ivec2 size = target.size;
  if (std::min(size.x, size.y) < 1 || std::max(size.x, size.y) > kMaxImageSide) {
    throw std::invalid_argument("an image's sides must be 1 to " + std::to_string(kMaxImageSide) + " pixels");
  }
  const bool linear_fits = target.linear == nullptr || (!target.colour && target.linear->front().size() == size);
  if ((target.colour && target.colour.size() != size) || (target.depth && target.depth.size() != size) ||
      !linear_fits) {
    throw std::invalid_argument("the planes of a raster target do not agree");
  }
}

}  // namespace

Rasteriser::Rasteriser(ThreadPool& pool) : pool_(pool) {
  frame_.lists.resize(kItemLists);
  // make_unique would zero the whole tile.
  for (int i = 0; i < pool.size(); ++i) tiles_.push_back(std::unique_ptr<Tile>(new Tile));
}

RasterStats Rasteriser::draw(const RasterJob& job, const RasterTarget& target) {
  check_target(target);
  RasterStats stats;
  Stopwatch watch;
  set_up(job, target);
  cull();
  stats.is_over_budget = draw_setup_.is_over_budget();
  stats.has_lods = draw_setup_.has_lods();
  stats.cull_ms = watch.lap_ms();
  bins_.fill(frame_.lists, target.size, job.paint_in_order);
  stats.drawn = frame_.drawn = bins_.occupied_area(target.size);
  stats.bin_ms = watch.lap_ms();

  for (const auto& tile : tiles_) tile->stats = {};
  pool_.for_each(
      bins_.tile_count(), [&](size_t index, int worker) { draw_tile(index, *tiles_[worker]); }, Priority::Frame);
  for (const auto& tile : tiles_) stats += tile->stats;
  for (double* time : {&stats.scan_ms, &stats.shade_ms, &stats.store_ms}) *time /= pool_.size();
  return stats;
}

void Rasteriser::set_up(const RasterJob& job, const RasterTarget& target) {
  frame_.job = job;
  frame_.target = target;
  frame_.background_rows.resize(target.size.y);
  for (int y = 0; y < target.size.y; ++y) frame_.background_rows[y] = job.background.at_row(y, target.size.y);
  draw_setup_.run(frame_, pool_);
}

void Rasteriser::cull() {
  size_t clusters = 0;
  for (const ClusterRange& range : draw_setup_.ranges()) clusters += range.end - range.begin;
  const auto grain = static_cast<uint32_t>(divide_up(clusters + 1, kItemLists * kVectorPadding) * kVectorPadding);
  cull_tasks_.clear();
  for (const auto& [draw, first, end] : draw_setup_.ranges()) {
    for (uint32_t begin = first; begin < end; begin += grain)
      cull_tasks_.push_back({draw, begin, std::min(end, begin + grain)});
  }
  const auto fill_list = [&](size_t list, int /*worker*/) {
    frame_.lists[list].items.clear();
    frame_.lists[list].primitives.clear();
    for (size_t i = list * cull_tasks_.size() / kItemLists; i < (list + 1) * cull_tasks_.size() / kItemLists; ++i) {
      if (is_cancelled(frame_.job.interrupt)) return;
      const auto& [draw, begin, end] = cull_tasks_[i];
      draw->path->cull(frame_, *draw, begin, end, static_cast<uint16_t>(list));
    }
  };
  pool_.for_each(kItemLists, fill_list, Priority::Frame);
}

void Rasteriser::draw_tile(size_t index, Tile& tile) const {
  if (is_cancelled(frame_.job.interrupt)) return;
  const RasterTarget& target = frame_.target;
  tile.origin = bins_.origin_of(index);
  tile.size = glm::min(target.size - tile.origin, ivec2(kTileWidth, kTileHeight));
  Stopwatch watch;
  if (bins_.items_of(index).empty()) {
    store_empty_tile(frame_, tile);
    tile.stats.store_ms += watch.lap_ms();
    return;
  }
  tile.sample = 0;
  tile.jitter = ivec2(0);
  bool wants_more = true;
  for (int sample = 0; wants_more; ++sample) {
    if (frame_.job.is_adaptive) begin_sample(sample, tile);
    scan_items(frame_, bins_.items_of(index), tile);
    tile.stats.scan_ms += watch.lap_ms();
    if (target.colour || target.linear != nullptr) shade_tile(frame_, tile);
    wants_more = frame_.job.is_adaptive && add_sample(frame_, tile);
    tile.stats.shade_ms += watch.lap_ms();
  }
  store_tile(frame_, tile);
  tile.stats.store_ms += watch.lap_ms();
}

}  // namespace durer
