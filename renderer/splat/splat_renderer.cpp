#include "renderer/splat/splat_renderer.h"

#include <algorithm>
#include <atomic>
#include <cfloat>
#include <numeric>
#include "renderer/core/error.h"
#include "renderer/core/stopwatch.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

/// An opaque splat ends at 3 standard deviations in a still frame, and at 2.4 in a moving one.
constexpr float kStillRim = 1 - 3.0F * 3.0F / (2 * kAlphaRange);
constexpr float kMovingRim = 1 - 2.4F * 2.4F / (2 * kAlphaRange);
/// What lies behind an opaque block is replaced by its own colour, so the error is much smaller than these.
constexpr float kStillTransmittance = 0.01F;
constexpr float kMovingTransmittance = 0.12F;
/// Such a splat covers half of a sample in total. In a capture, many others overlap it.
constexpr float kMovingCoverage = 0.08F;
/// Each splat in view takes about 50 bytes during a frame. Only instancing can reach this number.
constexpr size_t kMaxSplatsInView = 200'000'000;

/// Returns a layer value over a premultiplied sRGB colour.
vec4 layer_over(Rgba layer, const vec4& behind) {
  const vec4 front = unpack_rgba(layer);
  return vec4(vec3(front), 1 - front.a) + behind * front.a;
}

}  // namespace

void SplatRenderer::set_up(const SplatJob& job, View<float> depth) {
  const ViewVolume& volume = job.volume;
  frame_.job = job;
  frame_.depth = depth;
  frame_.step = job.is_half_rate ? 2 : 1;
  frame_.samples = job.is_half_rate ? job.size / 2 + 1 : job.size;
  frame_.tiles = (frame_.samples + kSplatTileSide - 1) / kSplatTileSide;
  frame_.layer.resize(frame_.tiles * kSplatTileSide + ivec2(1, 0));
  frame_.rim = job.tolerance > 0 ? kMovingRim : kStillRim;
  frame_.min_coverage = job.tolerance > 0 ? kMovingCoverage : 0;
  frame_.min_transmittance = job.tolerance > 0 ? kMovingTransmittance : kStillTransmittance;

  const double offset = volume.orthographic ? volume.far_distance - 2 * volume.near_distance : 0;
  frame_.distance_offset = static_cast<float>(offset);
  frame_.min_distance =
      std::max(static_cast<float>(volume.orthographic ? volume.near_distance + offset
                                                      : std::max(volume.near_distance, job.min_distance)),
               FLT_MIN);
  const dmat4 projection = volume.projection();
  const dmat4 inverse = glm::inverse(projection);
  frame_.depth_to_distance = glm::dmat2(offset * inverse[2][3] - inverse[2][2], inverse[2][3],
                                        offset * inverse[3][3] - inverse[3][2], inverse[3][3]);

  // Samples are at whole coordinates.
  const dvec2 half = dvec2(job.size) / 2.0;
  const dmat4 clip_rows = glm::transpose(projection);
  const double step = frame_.step;
  const dmat4 view_to_samples = glm::transpose(dmat4((clip_rows[0] * half.x + clip_rows[3] * (half.x - 0.5)) / step,
                                                     (clip_rows[1] * -half.y + clip_rows[3] * (half.y - 0.5)) / step,
                                                     dvec4(0, 0, -1, offset), clip_rows[3]));
  frame_.views.clear();
  for (const SplatDraw& draw : job.draws) {
    const dvec4 eye = glm::inverse(draw.to_view)[volume.orthographic ? 2 : 3];
    frame_.views.push_back({view_to_samples * draw.to_view, volume.orthographic ? glm::normalize(eye) : eye,
                            draw.filter.plane.value_or(dvec4(0, 0, 0, -1))});
  }
}

void SplatRenderer::bin_nodes() {
  frame_.tile_nodes.resize(static_cast<size_t>(frame_.tiles.x) * frame_.tiles.y);
  for (std::vector<uint32_t>& nodes : frame_.tile_nodes) nodes.clear();
  for (uint32_t i = 0; i < frame_.nodes.size(); ++i) {
    const TileRange& tiles = frame_.nodes[i].tiles;
    for (int y = tiles.first.y; y <= tiles.last.y; ++y) {
      for (int x = tiles.first.x; x <= tiles.last.x; ++x)
        frame_.tile_nodes[static_cast<size_t>(y) * frame_.tiles.x + x].push_back(i);
    }
  }
}

RasterStats SplatRenderer::draw(const SplatJob& job, View<float> depth) {
  constexpr size_t kProjectedNodesPerTask = 16;
  constexpr size_t kTilesPerTask = 4;
  RasterStats stats{.has_lods = job.tolerance > 0};
  Stopwatch watch;
  set_up(job, depth);
  select_splat_nodes(frame_);
  if (frame_.nodes.size() > kMaxSplatsInView / kNodePoints)
    throw LimitExceeded("more than " + with_thousands(kMaxSplatsInView) + " splats are in view. Hide some of them");
  const size_t slots = frame_.nodes.size() * DrawnSplatNode::kSlots;
  const auto make_room = [&](auto& values) {
    if (values.size() >= slots) return;
    release(values);
    values.resize(slots + slots / 8);
  };
  make_room(frame_.places);
  make_room(frame_.looks);
  make_room(frame_.distances);
  for (Buffer<uint32_t>& spans : frame_.spans) make_room(spans);

  pool_.for_ranges(
      frame_.nodes.size(), kProjectedNodesPerTask,
      [&](size_t begin, size_t end) {
        for (size_t i = begin; i < end && !is_cancelled(job.interrupt); ++i) project_splat_node(frame_, i);
      },
      Priority::Frame);
  stats.cull_ms = watch.lap_ms();
  bin_nodes();
  stats.bin_ms = watch.lap_ms();

  std::atomic<uint64_t> scanned{0};
  pool_.for_each(
      divide_up(frame_.tile_nodes.size(), kTilesPerTask),
      [&](size_t task, int worker) {
        for (size_t i = task * kTilesPerTask;
             i < std::min((task + 1) * kTilesPerTask, frame_.tile_nodes.size()) && !is_cancelled(job.interrupt); ++i) {
          const ivec2 tile(i % frame_.tiles.x, i / frame_.tiles.x);
          const SortedSplats sorted = sort_splat_tile(frame_, tile, spaces_[static_cast<size_t>(worker)]);
          blend_splat_tile(frame_, tile, sorted);
          scanned += sorted.entries.size();
        }
      },
      Priority::Frame);
  stats.scan_ms = watch.lap_ms();
  stats.primitives_scanned = scanned;
  return stats;
}

template <class Visit>
void SplatRenderer::for_each_layer_row(const Visit& visit) const {
  constexpr size_t kLayerRowsPerTask = 32;
  pool_.for_ranges(
      static_cast<size_t>(frame_.job.size.y), kLayerRowsPerTask,
      [&](size_t begin, size_t end) {
        Buffer<Rgba> upsampled(frame_.step == 1 ? 0 : frame_.job.size.x + 2 * kVectorPadding);
        for (auto y = static_cast<int>(begin); y < static_cast<int>(end); ++y) {
          if (frame_.step > 1) upsample_splat_row(frame_, y, upsampled.data());
          visit(y, frame_.step == 1 ? frame_.layer.row(y) : upsampled.data());
        }
      },
      Priority::Frame);
}

void SplatRenderer::composite(View<Rgba> image, bool is_opaque) const {
  for_each_layer_row([&](int y, const Rgba* layer) {
    if (is_opaque) return composite_splat_row(layer, image.row(y), image.width);
    for (int x = 0; x < image.width; ++x) {
      const vec4 behind = unpack_rgba(image.at(x, y));
      const vec4 sum = layer_over(layer[x], vec4(vec3(behind) * behind.a, behind.a));
      if (sum.a > 0) image.at(x, y) = pack_rgba(vec3(sum) / sum.a, sum.a);
    }
  });
}

void SplatRenderer::composite(LinearImage& image) const {
  for_each_layer_row([&](int y, const Rgba* layer) {
    for (int x = 0; x < frame_.job.size.x; ++x) {
      if (channel_of(layer[x], 3) == 255) continue;
      const float alpha = image[3].at(x, y);
      const vec3 behind = alpha > 0 ? vec3(image[0].at(x, y), image[1].at(x, y), image[2].at(x, y)) / alpha : vec3(0);
      const vec4 sum = layer_over(layer[x], vec4(linear_to_srgb(behind) * alpha, alpha));
      const vec4 linear(srgb_to_linear(vec3(sum) / sum.a) * sum.a, sum.a);
      for (int c = 0; c < 4; ++c) image[c].at(x, y) = linear[c];
    }
  });
}

}  // namespace durer
