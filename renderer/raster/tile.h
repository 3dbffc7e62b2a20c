// One thread's working memory for a tile, and the stages that run on it while it is in cache.
//
// Pixels are stored in packets: one vector's worth, 4 pixels wide and up to 4 high. See packet-inl.h.
#pragma once

#include <memory>

#include "renderer/raster/frame.h"
#include "renderer/raster/planar.h"

namespace durer {

template <class T>
using TilePlane = std::array<T, kTilePixels>;

/// The visibility buffer (Burns and Hunt, 2013): which primitive each pixel shows.
struct alignas(64) VisibilityBuffer {
  TilePlane<float> depth;
  /// Without a gap, a load of ids would wait for stores of depths that have the same low address bits (4K aliasing).
  std::array<char, 2048> gap;
  TilePlane<uint32_t> ids;
  /// A vector of ids may be loaded one lane past the end.
  uint32_t overhang = kNoId;
};

/// Some lanes of one packet, all on one surface, waiting to be shaded.
struct Packet {
  uint16_t offset;  ///< The offset of its first pixel in the tile.
  uint16_t lanes;
  /// The primitive id if all lanes show one primitive. Otherwise it is the offset of the packet's ids in the
  /// accompanying array.
  uint32_t source;
};

/// Pixels of one surface that await the shader's alpha, or their turn to be painted.
struct alignas(64) PendingFragments {
  static constexpr int kCapacity = 4096;
  std::array<float, kCapacity> depth;
  std::array<uint32_t, kCapacity> ids;
  std::array<Packet, kCapacity> packets;
  /// For each packet of the tile, its latest index in `packets`. An entry may be stale.
  TilePlane<uint16_t> latest{};
  int count = 0;
};

/// Blended surfaces, kept in depth order for each pixel: layer 0 holds the nearest.
struct Layers {
  static constexpr int kMax = 64;
  std::vector<std::unique_ptr<VisibilityBuffer>> planes;
  TilePlane<uint8_t> counts{};  ///< The number of layers of each packet.
  int deepest = 0;
};

/// Scratch for grouping a tile's packets by surface.
struct PacketGroups {
  /// Each surface in the tile has two lists: the packets that lie within one primitive, and the others.
  static constexpr int kMaxLists = 2 * kTilePixels;
  struct Run {
    Packet first;
    uint16_t list;
    uint16_t packets;
  };
  TilePlane<Run> found;
  TilePlane<Packet> sorted;
  std::array<uint16_t, kMaxLists + 2> starts;
  TilePlane<uint32_t> surfaces;
  /// For each surface of the frame, its index in `surfaces`. An entry may be stale.
  std::vector<uint16_t> place_of;
};

/// The nearest cloud point at each pixel, row by row. A key holds the depth's bits above the id, so that one comparison
/// and one store update a pixel. Small points may extend into the apron, so they need no clipping.
struct alignas(64) PointKeys {
  static constexpr int kApron = 2;
  static constexpr int kStride = kTileWidth + 8;
  std::array<uint64_t, size_t{kTileHeight + 2 * kApron + 1} * kStride> keys;

  uint64_t* row(int y) { return keys.data() + std::ptrdiff_t{y + kApron} * kStride + kApron; }
};

/// The samples so far of an adaptive frame's tile.
struct alignas(64) TileSamples {
  static constexpr int kBlockSide = 4;
  static constexpr int kBlocksAcross = kTileWidth / kBlockSide;

  struct Block {
    int samples = 0;
    /// If the first sample shows an edge, the block takes at least this many samples, because the next few could miss
    /// part of it.
    int min_samples = 0;
    bool is_settled = false;
    /// The range of the first sample's brightness.
    float darkest = 0;
    float brightest = 0;
  };

  std::array<TilePlane<float>, 4> light;
  /// The sum of each sample's squared perceptual distance from the running mean.
  TilePlane<float> squared_deviations;
  TilePlane<float> first_depth;
  /// The initial depth buffer of each sample. In converged blocks it is nearer than any surface, so that they are
  /// neither scanned nor shaded.
  TilePlane<float> start_depth;
  std::array<Block, kTilePixels / kBlockSide / kBlockSide> blocks;
};

struct Tile {
  /// Shading to packed pixels replaces each id with the pixel's colour.
  VisibilityBuffer visible;
  alignas(64) std::array<TilePlane<float>, 4> linear;
  FragmentBatch batch;
  PendingFragments pending;
  PacketGroups groups;
  PlanarScratch planar;
  Layers layers;
  PointKeys points;
  TileSamples samples;
  /// Which sample is being drawn, and where it lies, in subpixels from each pixel's centre.
  int sample = 0;
  ivec2 jitter{0};
  ivec2 origin{0};
  ivec2 size{0};
  /// The number of primitives scanned for this sample in clusters that are small on the screen.
  uint32_t small_primitives = 0;
  RasterStats stats;
};

/// Rasterises the items in order, skipping those that are hidden, into `visible` and `layers`.
void scan_items(const Frame& frame, std::span<const Item* const> items, Tile& tile);

/// Sends each pending fragment to `visible`, to `layers` or nowhere, by its alpha.
void settle_fragments(const Frame& frame, const DrawnSurface& surface, Tile& tile);

/// Shades each visible pixel once, then the layers from back to front.
void shade_tile(const Frame& frame, Tile& tile);

/// Implements RasterPath::interpolate() for clustered meshes.
void interpolate_primitives(const Frame& frame, const DrawnSurface& surface, std::span<const Packet> packets,
                            const uint32_t* ids, Tile& tile);

/// Transforms the batch's positions and directions from stored coordinates to shading space.
void move_batch_to_shading_space(const DrawnSurface& surface, FragmentBatch& batch);

/// Prepares the tile for one of the kAdaptiveSamples samples. Every call but the first follows an add_sample().
void begin_sample(int index, Tile& tile);
/// Accumulates the sample that was just shaded. Returns true if any block needs more. Otherwise the tile holds the
/// means.
bool add_sample(const Frame& frame, Tile& tile);

/// Copies the tile into the target's rows.
void store_tile(const Frame& frame, const Tile& tile);
void store_empty_tile(const Frame& frame, const Tile& tile);

}  // namespace durer
