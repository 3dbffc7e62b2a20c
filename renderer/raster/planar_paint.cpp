// Paints the planes of planar shading. For a textured triangle, it fuses interpolation, texturing, lighting and
// encoding.
#include <algorithm>
#include <utility>

#include "renderer/raster/tile.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "renderer/raster/planar_paint.cpp"
#include <hwy/foreach_target.h>

#include "renderer/raster/bilinear-inl.h"
#include "renderer/raster/packet-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {
namespace {

using Method = PlanarScratch::Method;
using Span = PlanarScratch::Span;

/// One triangle's planes, evaluated over a packet.
struct PlaneReader {
  const float* coefficients;
  Floats x;
  Floats y;

  HWY_INLINE PlaneReader(const float* first, unsigned offset)
      : coefficients(first),
        x(to_float(lane_x() + splat(packet_x(offset)))),
        y(to_float(lane_y() + splat(packet_y(offset)))) {}

  [[nodiscard]] HWY_INLINE float coefficient(int plane, int index) const {
    return coefficients[std::ptrdiff_t{3 * plane + index} * kLanes];
  }
  [[nodiscard]] HWY_INLINE Floats at(int plane) const {
    return MulAdd(splat(coefficient(plane, 1)), x,
                  MulAdd(splat(coefficient(plane, 2)), y, splat(coefficient(plane, 0))));
  }
  HWY_INLINE void advance() { x = x + splat(float{kPacketWidth}); }
};

template <class Colour>
HWY_INLINE void paint_span(const Span& span, uint32_t* pixels, const Colour& next_colour) {
  if (span.lanes != kAllLanes) return store_where(mask_of_lanes(span.lanes), next_colour(), pixels + span.offset);
  for (int i = 0, count = span.packets, at = span.offset; i < count; ++i, at += kLanes)
    store(next_colour(), pixels + at);
}

/// Queues textured packets, and paints them in short stages, so that the texel loads of many packets overlap.
class TexturedPainter {
 public:
  explicit TexturedPainter(uint32_t* pixels) : pixels_(pixels) {}

  HWY_INLINE void add(const Span& span, const float* planes, const SmoothRadiance& smooth) {
    if (smooth.base_map != map_) flush();
    map_ = smooth.base_map;
    is_trilinear_ = smooth.filter->trilinear;
    PlaneReader reader(planes, span.offset);
    if (count_ > 0 && entries_[count_ - 1].offset == span.offset) {
      // Triangles that meet in a packet share its entry and its mip level.
      Entry& entry = entries_[count_ - 1];
      entry.lanes |= span.lanes;
      const Mask own = mask_of_lanes(span.lanes);
      for (int plane = 0; plane < PlanarScratch::kMipLevel; ++plane)
        entry.values[plane] = select(own, reader.at(plane), entry.values[plane]);
      return;
    }
    const auto level_at = [&](int index) { return reader.coefficient(PlanarScratch::kMipLevel, index); };
    float level = level_at(0) + level_at(1) * (static_cast<float>(packet_x(span.offset)) + (kPacketWidth - 1) / 2.0F) +
                  level_at(2) * (static_cast<float>(packet_y(span.offset)) + (kPacketHeight - 1) / 2.0F);
    const float level_step = level_at(1) * kPacketWidth;
    for (int i = 0; i < span.packets; ++i, reader.advance(), level += level_step) {
      if (count_ == kCapacity) flush();
      Entry& entry = entries_[count_++];
      for (int plane = 0; plane < PlanarScratch::kMipLevel; ++plane) entry.values[plane] = reader.at(plane);
      entry.offset = span.offset + i * kLanes;
      entry.lanes = span.lanes;
      entry.level = level;
    }
  }

  HWY_NOINLINE void flush() {
    const std::span<Entry> entries(entries_.data(), std::exchange(count_, 0));
    if (entries.empty()) return;
    Tap* end = taps_.data();
    if (map_->sampler == TextureSampler{}) {
      for (Entry& entry : entries) end = add_taps(entry, {Wrap::Repeat, Wrap::Repeat}, end);
    } else {
      for (Entry& entry : entries) end = add_taps(entry, map_->sampler.wrap, end);
    }
    for (const Tap* tap = taps_.data(); tap != end; ++tap) {
      const Floats4 quad = gather_quads([&](int lane) HWY_ATTR {
        return load_two_pairs(tap->upper + tap->index[lane], tap->lower + tap->index[lane]);
      });
      const ChannelPairs texels = filter_quad(quad, tap->weight_x, tap->weight_y);
      ChannelPairs& sum = tap->entry->texels;
      sum = tap->blend == 0 ? texels : blend_channels(sum, texels, splat(tap->blend));
    }
    for (Entry& entry : entries) {
      const std::array<Floats, 4> texel = to_unit_channels(entry.texels);
      for (int c = 0; c < 3; ++c) {
        Floats& value = entry.values[PlanarScratch::kGain + c];
        value = MulAdd(srgb_to_linear(texel[c]), value, entry.values[PlanarScratch::kBias + c]);
      }
    }
    for (const Entry& entry : entries) {
      const Floats* radiance = &entry.values[PlanarScratch::kGain];
      store_where(mask_of_lanes(entry.lanes), encode_pixels({radiance[0], radiance[1], radiance[2]}, splat(255)),
                  pixels_ + entry.offset);
    }
  }

 private:
  /// This many entries and their taps fit in the first-level cache.
  static constexpr size_t kCapacity = 192 / std::max(kLanes, 4);

  struct Entry {
    std::array<Floats, PlanarScratch::kMipLevel> values;
    ChannelPairs texels;
    int offset;
    uint32_t lanes;
    float level;
  };

  /// One bilinear sample for each lane of an entry.
  struct Tap {
    Ints weight_x;
    Ints weight_y;
    std::array<uint32_t, kLanes> index;
    const Rgba* upper;
    const Rgba* lower;
    Entry* entry;
    /// The weight of a coarser level in the form that blend_halves() takes, or 0 for the entry's first tap.
    int32_t blend;
  };

  HWY_INLINE Tap* add_taps(Entry& entry, std::array<Wrap, 2> wrap, Tap* tap) const {
    // Trilinear filtering blends only over the middle third between two levels, which is called brilinear filtering.
    constexpr int kBlendSteepness = 3;
    const Texture& texture = *map_->texture;
    const Floats scale = splat(1.0F) / entry.values[PlanarScratch::kW];
    const Floats u = entry.values[PlanarScratch::kU] * scale;
    const Floats v = entry.values[PlanarScratch::kV] * scale;
    const auto add_tap = [&](int level, int32_t blend) HWY_ATTR {
      const int32_t stride = texture.widths()[level] + 1;
      const Footprint x = footprint(u, splat(texture.widths()[level]), wrap[0]);
      const Footprint y = footprint(v, splat(texture.heights()[level]), wrap[1]);
      store(y.texel * splat(stride) + x.texel, tap->index.data());
      tap->weight_x = x.fraction;
      tap->weight_y = y.fraction;
      tap->upper = texture.texels() + texture.offsets()[level];
      tap->lower = tap->upper + stride;
      tap->entry = &entry;
      tap->blend = blend;
      ++tap;
    };
    const auto fixed =
        static_cast<int>(std::min(std::max(0.0F, entry.level), static_cast<float>(texture.levels() - 1)) * 256);
    const int weight = ((fixed & 255) - 128) * (is_trilinear_ ? kBlendSteepness : 256) + (is_trilinear_ ? 128 : 256);
    add_tap((fixed >> 8) + (weight >= 256 ? 1 : 0), 0);
    if (weight > 0 && weight < 256) add_tap((fixed >> 8) + 1, weight * 0x00800080);
    return tap;
  }

  std::array<Entry, kCapacity> entries_;
  std::array<Tap, 2 * kCapacity> taps_;
  uint32_t* pixels_;
  const TextureMap* map_ = nullptr;
  bool is_trilinear_ = false;
  size_t count_ = 0;
};

}  // namespace

void paint_tile_planes(Tile& tile) {
  PlanarScratch& planar = tile.planar;
  uint32_t* pixels = tile.visible.ids.data();
  TexturedPainter textured(pixels);
  int left_over = 0;
  for (const Span span : std::span(planar.spans).first(planar.span_count)) {
    const PlanarScratch::Triangle& triangle = planar.triangles[span.triangle];
    if (triangle.method == Method::Constant) {
      paint_span(span, pixels, [colour = splat(triangle.data)]() HWY_ATTR { return colour; });
    } else if (triangle.method == Method::Textured) {
      textured.add(span, &planar.planes[triangle.data], *triangle.smooth);
    } else if (triangle.method == Method::Gradient) {
      PlaneReader reader(&planar.planes[triangle.data], span.offset);
      paint_span(span, pixels, [&]() HWY_ATTR {
        const auto byte = [&](int plane)
                              HWY_ATTR { return Clamp(round_small(reader.at(plane)), splat(0), splat(255)); };
        const Ints colour = pack_bytes(byte(0), byte(1), byte(2), splat(255));
        reader.advance();
        return colour;
      });
    } else if (left_over > 0 && planar.spans[left_over - 1].offset == span.offset) {
      planar.spans[left_over - 1].lanes |= span.lanes;
    } else {
      planar.spans[left_over++] = span;
    }
  }
  textured.flush();
  planar.span_count = left_over;
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(paint_tile_planes);

void paint_planes(Tile& tile) { HWY_DYNAMIC_DISPATCH(paint_tile_planes)(tile); }

}  // namespace durer
#endif
