#include "renderer/raster/rasteriser.h"

#include <stdexcept>

#include "renderer/core/stopwatch.h"
#include "renderer/raster/cull.h"
#include "renderer/raster/detail_cut.h"

namespace durer {
namespace {

constexpr size_t kItemLists = 64;
constexpr float kDetailTolerancePixels = 1;

void check_target(const RasterTarget& target) {
  const ivec2 size = target.size;
  if (std::min(size.x, size.y) < 1 || std::max(size.x, size.y) > kLargestPicture) {
    throw std::invalid_argument("a picture's sides must be 1 to " + std::to_string(kLargestPicture) + " pixels");
  }
  const bool linear_fits = target.linear == nullptr || (!target.colour && target.linear->front().size() == size);
  if ((target.colour && target.colour.size() != size) || (target.depth && target.depth.size() != size) ||
      !linear_fits) {
    throw std::invalid_argument("the planes of a raster target do not agree");
  }
}

/// From clip space to raster space.
dmat4 viewport(ivec2 size, dvec2 jitter) {
  dmat4 matrix(1);
  matrix[0][0] = size.x * (kSubpixels / 2.0);
  matrix[1][1] = -size.y * (kSubpixels / 2.0);
  matrix[3] = dvec4(-jitter * double{kSubpixels}, 0, 1);
  return matrix;
}

Draw draw_of(const DrawCall& call, const dmat4& clip_to_raster) {
  const dmat4 to_raster = clip_to_raster * call.to_clip;
  // A homogeneous matrix may be scaled freely. Bringing w to about 1 keeps any model's units within a float's range.
  const dvec4 w_row = glm::abs(glm::transpose(to_raster)[3]);
  const dmat3 linear_part(call.to_shading);
  const double determinant = glm::determinant(linear_part);
  Draw draw;
  draw.shader = call.shader;
  draw.fill = call.fill;
  draw.first_triangle = call.first_triangle;
  draw.to_raster = to_raster / std::max({w_row.x, w_row.y, w_row.z, w_row.w});
  if (call.shader->has_vertex_stage()) draw.to_raster = clip_to_raster;
  draw.to_shading = call.to_shading;
  draw.moved = draw.to_shading != mat4(1);
  draw.mirrored = determinant < 0;
  if (determinant != 0)
    draw.normal_to_shading = glm::transpose(glm::inverse(linear_part)) * std::cbrt(std::abs(determinant));
  return draw;
}

void add_surfaces(Frame& frame, Draw& draw, const std::vector<Material>& materials) {
  const uint64_t first_id =
      frame.surfaces.empty() ? 0 : frame.surfaces.back().first_id + frame.surfaces.back().id_count;
  if (first_id + draw.set->primitives.size() >= kNoId) throw std::length_error("a frame has too many primitives");
  draw.first_id = static_cast<uint32_t>(first_id);
  draw.first_surface = static_cast<uint32_t>(frame.surfaces.size());
  for (const Part& part : draw.set->parts) {
    const Surface surface{&materials[part.material], &part};
    const ShaderNeeds needs = draw.shader->needs(surface);
    if ((needs.uv || needs.colour) && draw.set->paints.empty())
      throw std::logic_error("a shader needs attributes that the mesh lacks");
    frame.surfaces.push_back({surface, needs, &draw, draw.first_id + part.first_primitive, part.primitive_count});
  }
}

}  // namespace

Rasteriser::Rasteriser(ThreadPool& pool) : pool_(pool) {
  frame_.lists.resize(kItemLists);
  for (int i = 0; i < pool.size(); ++i) tiles_.push_back(std::unique_ptr<Tile>(new Tile));  // make_unique would zero it
}

RasterStats Rasteriser::draw(const RasterJob& job, const RasterTarget& target) {
  check_target(target);
  RasterStats stats;
  Stopwatch watch;
  set_up(job, target);
  cull();
  stats.cull_ms = watch.lap_ms();
  bins_.fill(frame_.lists, target.size, job.paint_in_order);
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

  frame_.draws.clear();
  frame_.surfaces.clear();
  // Both are pointed into, so neither may grow while they are filled.
  frame_.draws.reserve(2 * job.calls.size());
  size_t groups = 0;
  for (const DrawCall& call : job.calls) groups += call.detail == nullptr ? 0 : call.detail->groups.size();
  frame_.fine_groups.resize(groups);

  std::span<uint8_t> fine = frame_.fine_groups;
  size_t shaded = 0;
  for (const DrawCall& call : job.calls) {
    Draw draw = draw_of(call, viewport(target.size, job.jitter));
    draw.set = &call.model->geometry;
    if (call.shader->has_vertex_stage()) {
      if (shaded == shaded_vertices_.size()) shaded_vertices_.emplace_back();
      run_vertex_stage(draw, pool_, shaded_vertices_[shaded++]);
    } else if (const DetailLevels* detail = call.detail) {
      find_fine_groups(detail->groups, draw.to_raster, target.size, kDetailTolerancePixels, fine);
      draw.fine_groups = fine.data();
      fine = fine.subspan(detail->groups.size());
      draw.set = &detail->simplified;
      draw.links = detail->simplified_links.data();
      add_surfaces(frame_, frame_.draws.emplace_back(draw), call.shown_materials());
      draw.set = &call.model->geometry;
      draw.links = detail->full_links.data();
    }
    add_surfaces(frame_, frame_.draws.emplace_back(draw), call.shown_materials());
  }
}

void Rasteriser::cull() {
  size_t clusters = 0;
  for (const Draw& draw : frame_.draws) clusters += draw.set->clusters.size();
  const auto grain = static_cast<uint32_t>(divide_up(clusters + 1, kItemLists * kVectorPadding) * kVectorPadding);
  cull_tasks_.clear();
  for (const Draw& draw : frame_.draws) {
    const auto count = static_cast<uint32_t>(draw.set->clusters.size());
    for (uint32_t begin = 0; begin < count; begin += grain)
      cull_tasks_.push_back({&draw, begin, std::min(count, begin + grain)});
  }
  const auto fill_list = [&](size_t list, int /*worker*/) {
    frame_.lists[list].items.clear();
    frame_.lists[list].primitives.clear();
    for (size_t i = list * cull_tasks_.size() / kItemLists; i < (list + 1) * cull_tasks_.size() / kItemLists; ++i) {
      cull_clusters(frame_, *cull_tasks_[i].draw, cull_tasks_[i].begin, cull_tasks_[i].end,
                    static_cast<uint16_t>(list));
    }
  };
  pool_.for_each(kItemLists, fill_list, Priority::Frame);
}

void Rasteriser::draw_tile(size_t index, Tile& tile) const {
  if (frame_.job.interrupt != nullptr && *frame_.job.interrupt) return;
  const RasterTarget& target = frame_.target;
  tile.origin = bins_.origin_of(index);
  tile.size = glm::min(target.size - tile.origin, ivec2(kTileWidth, kTileHeight));
  Stopwatch watch;
  if (bins_.items_of(index).empty()) {
    store_empty_tile(frame_, tile);
  } else {
    scan_items(frame_, bins_.items_of(index), tile);
    tile.stats.scan_ms += watch.lap_ms();
    if (target.colour || target.linear != nullptr) shade_tile(frame_, tile);
    tile.stats.shade_ms += watch.lap_ms();
    store_tile(frame_, tile);
  }
  tile.stats.store_ms += watch.lap_ms();
}

}  // namespace durer
