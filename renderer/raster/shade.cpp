// Deferred shading of a tile: groups its packets by surface, so that each call of a shader gets a full batch.
#include <algorithm>
#include <numeric>

#include "renderer/raster/tile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/shade.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"
#include "renderer/raster/packet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

/// Sorts the packets of one plane of ids into PacketGroups.
class Grouper {
 public:
  Grouper(const Frame& frame, PacketGroups& groups) : frame_(frame), surfaces_(frame.surfaces), groups_(groups) {
    groups.starts[0] = groups.starts[1] = 0;
  }

  /// Adds consecutive packets that lie wholly within one primitive.
  HWY_INLINE void add_run(int offset, int packets, uint32_t id) {
    if (id - first_id_ >= id_count_) switch_to_surface_of(id);
    record({static_cast<uint16_t>(offset), static_cast<uint16_t>(kAllLanes), id}, first_list_, packets);
  }

  HWY_INLINE void add(const uint32_t* plane, int offset, uint32_t lanes) {
    const Ints ids = load(plane + offset);
    while (lanes != 0) {
      const uint32_t id = plane[offset + lowest_lane(lanes)];
      if (id - first_id_ >= id_count_) switch_to_surface_of(id);
      const auto place = BitCast(kUint, ids - splat(first_id_));
      const uint32_t on_surface = lanes & lane_bits(RebindMask(kFloat, place < Set(kUint, id_count_)));
      const bool mixed = (on_surface & ~lane_bits(equal(ids, splat(id)))) != 0;
      record({static_cast<uint16_t>(offset), static_cast<uint16_t>(on_surface),
              mixed ? static_cast<uint32_t>(offset) : id},
             first_list_ + (mixed ? 1 : 0), 1);
      lanes &= ~on_surface;
    }
  }

  /// Returns the number of lists; list i is then sorted[starts[i]..starts[i + 1]].
  int finish() {
    const int lists = 2 * surface_count_;
    std::partial_sum(groups_.starts.begin(), groups_.starts.begin() + lists + 2, groups_.starts.begin());
    for (const PacketGroups::Run& run : std::span(groups_.found).first(count_)) {
      Packet* place = &groups_.sorted[groups_.starts[run.list + 1]];
      groups_.starts[run.list + 1] += run.packets;
      Packet packet = run.first;
      for (int i = 0; i < run.packets; ++i, packet.offset += kLanes) place[i] = packet;
    }
    return lists;
  }

 private:
  HWY_INLINE void record(const Packet& first, int list, int packets) {
    groups_.found[count_++] = {first, static_cast<uint16_t>(list), static_cast<uint16_t>(packets)};
    groups_.starts[list + 2] += static_cast<uint16_t>(packets);
  }

  HWY_INLINE void switch_to_surface_of(uint32_t id) {
    const uint32_t index = frame_.surface_of(id);
    uint16_t& place = groups_.place_of[index];
    if (place >= surface_count_ || groups_.surfaces[place] != index) {
      place = static_cast<uint16_t>(surface_count_++);
      groups_.surfaces[place] = index;
      groups_.starts[2 * place + 2] = groups_.starts[2 * place + 3] = 0;
    }
    first_id_ = surfaces_[index].first_id;
    id_count_ = surfaces_[index].id_count;
    first_list_ = 2 * place;
  }

  const Frame& frame_;
  std::span<const DrawnSurface> surfaces_;
  PacketGroups& groups_;
  int count_ = 0;
  int surface_count_ = 0;
  uint32_t first_id_ = 0;
  uint32_t id_count_ = 0;
  int first_list_ = 0;
};

/// Lists the spans and the triangles of a tile for planar shading. Whatever cannot gain from it goes to the grouper.
class SpanCollector {
 public:
  SpanCollector(Grouper& grouper, PlanarScratch& planar) : grouper_(grouper), planar_(planar) {}

  HWY_INLINE void add_run(int offset, int packets, uint32_t id) {
    if (is_full()) return grouper_.add_run(offset, packets, id);
    record(offset, packets, kAllLanes, id, packets * kLanes);
  }

  HWY_INLINE void add(const uint32_t* plane, int offset, uint32_t lanes) {
    // If most lanes differ from their neighbours, the triangles are too small to be worth listing.
    constexpr size_t kMaxChanges = kLanes * 5 / 8;
    const Ints ids = load(plane + offset);
    const size_t changes = hwy::PopCount(~lane_bits(equal(ids, load(plane + offset + 1))) & kAllLanes >> 1);
    if (changes > kMaxChanges || is_full()) return grouper_.add(plane, offset, lanes);
    while (lanes != 0) {
      const uint32_t id = plane[offset + lowest_lane(lanes)];
      const uint32_t own = lane_bits(equal(ids, splat(id)));
      record(offset, 1, own, id, static_cast<int>(hwy::PopCount(own)));
      lanes &= ~own;
    }
  }

  void finish() {
    planar_.span_count = span_count_;
    planar_.triangle_count = triangle_count_;
  }

 private:
  [[nodiscard]] bool is_full() const { return triangle_count_ > PlanarScratch::kMaxTriangles - kLanes; }

  HWY_INLINE void record(int offset, int packets, uint32_t lanes, uint32_t id, int pixels) {
    const auto left = static_cast<int16_t>(packet_x(offset));
    const auto top = static_cast<int16_t>(packet_y(offset));
    uint16_t& slot = planar_.slots[id % planar_.slots.size()];
    if (slot >= triangle_count_ || planar_.triangles[slot].id != id) {
      slot = static_cast<uint16_t>(triangle_count_++);
      planar_.triangles[slot] = {id, {left, top, left, top}};
    }
    PlanarScratch::Triangle& triangle = planar_.triangles[slot];
    triangle.box.left = std::min(triangle.box.left, left);
    triangle.box.right = std::max(triangle.box.right, static_cast<int16_t>(left + packets * kPacketWidth));
    triangle.box.bottom = static_cast<int16_t>(top + kPacketHeight);
    triangle.pixels += static_cast<uint16_t>(pixels);
    planar_.spans[span_count_++] = {static_cast<uint16_t>(offset), static_cast<uint16_t>(packets),
                                    static_cast<uint16_t>(lanes), slot};
  }

  Grouper& grouper_;
  PlanarScratch& planar_;
  int span_count_ = 0;
  int triangle_count_ = 0;
};

template <bool kBlend>
void write_packed(std::span<const Packet> packets, Tile& tile) {
  int at = 0;
  for (const Packet& packet : packets) {
    uint32_t* pixels = &tile.visible.ids[packet.offset];
    Floats3 colour = load3(tile.batch.radiance, at);
    if constexpr (kBlend) {
      const Floats3 behind = decode_pixels(load(pixels));
      colour = mul_add(colour - behind, load(&tile.batch.alpha[at]), behind);
    }
    store_where(mask_of_lanes(packet.lanes), encode_pixels(colour, splat(255)), pixels);
    at += kLanes;
  }
}

template <bool kBlend>
void write_linear(std::span<const Packet> packets, Tile& tile) {
  int at = 0;
  for (const Packet& packet : packets) {
    for (size_t channel = 0; channel < 4; ++channel) {
      float* pixels = &tile.linear[channel][packet.offset];
      Floats value = channel < 3 ? load(&tile.batch.radiance[channel][at]) : splat(1.0F);
      if constexpr (kBlend) value = mix(load(pixels), value, load(&tile.batch.alpha[at]));
      store_where(mask_of_lanes(packet.lanes), value, pixels);
    }
    at += kLanes;
  }
}

template <bool kBlend>
void shade_lists(const Frame& frame, int lists, const uint32_t* plane, Tile& tile) {
  const PacketGroups& groups = tile.groups;
  for (int list = 0; list < lists; ++list) {
    const DrawnSurface& surface = frame.surfaces[groups.surfaces[list / 2]];
    const int end = groups.starts[list + 1];
    for (int first = groups.starts[list]; first < end; first += kPacketsPerBatch) {
      const std::span<const Packet> packets(&groups.sorted[first], std::min(kPacketsPerBatch, end - first));
      ++tile.stats.batches_shaded;
      interpolate(frame, surface, packets, list % 2 == 0 ? nullptr : plane, tile);
      surface.draw->shader->shade(surface.surface, tile.batch);
      (frame.target.colour ? write_packed<kBlend> : write_linear<kBlend>)(packets, tile);
    }
  }
}

HWY_INLINE Ints background_of_band(const Frame& frame, int y) {
  Spilled<uint32_t> colours;
  for (int lane = 0; lane < kLanes; ++lane) {
    colours.lanes[lane] = frame.background_rows[std::min(y + lane / kPacketWidth, frame.target.size.y - 1)];
  }
  return load(colours.lanes.data());
}

/// Paints the background, and passes all other pixels to the sink, which is a Grouper or a SpanCollector.
template <class Sink>
HWY_INLINE void list_visible(const Frame& frame, Tile& tile, Sink& sink) {
  uint32_t* plane = tile.visible.ids.data();
  const int band_width = divide_up(tile.size.x, kPacketWidth) * kLanes;
  for (int y = 0; y < tile.size.y; y += kPacketHeight) {
    const Ints background = background_of_band(frame, tile.origin.y + y);
    const int band = offset_of(0, y);
    const int end = band + band_width;
    for (int offset = band; offset < end;) {
      const uint32_t id = plane[offset];
      const int start = offset;
      while (offset < end && all(equal(load(plane + offset), splat(id)))) offset += kLanes;
      if (offset == start) {
        const Mask empty = equal(load(plane + offset), splat(kNoId));
        sink.add(plane, offset, kAllLanes & ~lane_bits(empty));
        store_where(empty, background, plane + offset);
        offset += kLanes;
      } else if (id == kNoId) {
        for (int i = start; i < offset; i += kLanes) store(background, plane + i);
      } else {
        sink.add_run(start, (offset - start) / kLanes, id);
      }
    }
  }
}

void shade_opaque(const Frame& frame, Tile& tile) {
  const uint32_t* plane = tile.visible.ids.data();
  Grouper grouper(frame, tile.groups);
  // With more small primitives than this in a tile, few are large enough to repay the search for them.
  constexpr uint64_t kMaxPlanarPrimitives = kTilePixels / 6;
  if (frame.has_smooth_surfaces && tile.small_primitives < kMaxPlanarPrimitives) {
    PlanarScratch& planar = tile.planar;
    SpanCollector collector(grouper, planar);
    list_visible(frame, tile, collector);
    collector.finish();
    fit_planes(frame, tile);
    paint_planes(tile);
    for (const PlanarScratch::Span& span : std::span(planar.spans).first(planar.span_count)) {
      if (span.packets > 1) {
        grouper.add_run(span.offset, span.packets, plane[span.offset]);
      } else {
        grouper.add(plane, span.offset, span.lanes);
      }
    }
  } else {
    list_visible(frame, tile, grouper);
  }
  shade_lists<false>(frame, grouper.finish(), plane, tile);
}

void shade_layer(const Frame& frame, int layer, Tile& tile) {
  const VisibilityBuffer& plane = *tile.layers.planes[layer];
  Grouper grouper(frame, tile.groups);
  for (int offset = 0; offset < used_pixels(tile.size.y); offset += kLanes) {
    if (tile.layers.counts[offset / kLanes] <= layer) continue;
    grouper.add(plane.ids.data(), offset, lane_bits(load(&plane.depth[offset]) > load(&tile.visible.depth[offset])));
  }
  shade_lists<true>(frame, grouper.finish(), plane.ids.data(), tile);
}

}  // namespace

void shade_planes(const Frame& frame, Tile& tile) {
  tile.batch.alpha_only = false;
  tile.groups.place_of.resize(frame.surfaces.size());
  if (frame.target.linear != nullptr) {
    for (int offset = 0; offset < kTilePixels; offset += kLanes) {
      if (tile.sample > 0 && tile.samples.start_depth[offset] > 0) continue;
      for (TilePlane<float>& channel : tile.linear) store(splat(0.0F), &channel[offset]);
    }
  }
  shade_opaque(frame, tile);
  for (int layer = tile.layers.deepest - 1; layer >= 0; --layer) shade_layer(frame, layer, tile);
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(shade_planes);

void shade_tile(const Frame& frame, Tile& tile) { HWY_DYNAMIC_DISPATCH(shade_planes)(frame, tile); }

}  // namespace durer
#endif
