// What the stages of SplatRenderer hand to one another.
#pragma once

#include <vector>
#include "renderer/splat/splat_job.h"

namespace durer {

/// A tile is 8 x 8 blocks, so that a set of its blocks is a 64-bit mask. A block is 4 x 4 samples, which fill a vector
/// of 16-bit lanes.
inline constexpr int kSplatTileSide = 32;

/// Alpha is exp(-kAlphaRange * (1 - t)), where t = peak - u^2 - v^2 falls to 0 at a splat's rim. The blend approximates
/// that by t^2 * (kTailWeight + (1 - kTailWeight) * t^4). These two values keep the error below 2 / 255.
inline constexpr float kAlphaRange = 5.2F;
inline constexpr float kTailWeight = 0.25F;
/// A colour of 1 in SplatLook. It leaves room for colours up to 4.
inline constexpr float kBlendColourOne = 255 * 32;

/// A splat on the screen. For a sample at (dx, dy) from its centre, u = u_by_x * dx + u_by_y * dy and v = v_by_y * dy.
/// Its values are split between two records, of the size that a vector load transposes.
struct SplatPlace {
  float x;
  float y;
  float u_by_x;
  float u_by_y;
};
struct SplatLook {
  float v_by_y;
  float peak;
  uint32_t red_and_green;
  uint32_t blue;
};

/// A rectangle of tiles, which includes its last row and column.
struct TileRange {
  ivec2 first{0};
  ivec2 last{-1};
};

/// A node that is drawn. The splats of the i-th one are in the frame's arrays from i * kSlots on.
struct DrawnSplatNode {
  /// This leaves room for a whole vector after the last splat.
  static constexpr uint32_t kSlots = kNodePoints + kVectorPadding;
  uint32_t draw = 0;
  uint32_t node = 0;
  /// The number of its splats that are in view, and the tiles that they touch.
  uint32_t count = 0;
  TileRange tiles;
};

/// A draw as it is seen from the camera. Everything here applies to stored coordinates.
struct SplatView {
  /// The rows are x times w and y times w in samples, the sort distance, and w.
  mat4 to_samples{1};
  /// The eye, or with w = 0 the direction towards it.
  vec4 eye{0};
  vec4 plane{0, 0, 0, -1};
};

struct SplatFrame {
  SplatJob job;
  /// The size of the grid of samples, and of the grid of tiles.
  ivec2 samples{0};
  ivec2 tiles{0};
  /// Sample (x, y) is at the centre of pixel (x, y) * step.
  int step = 1;
  /// The sort distance is the distance along the view plus this, which makes it positive.
  float distance_offset = 0;
  float min_distance = 0;
  /// The matrix takes (z / w, 1) to a multiple of (sort distance, 1).
  glm::mat2 depth_to_distance{1};
  /// A splat ends where t falls below this.
  float rim = 0;
  /// A splat is skipped if its opacity times its two standard deviations, in samples, is below this.
  float min_coverage = 0;
  /// A block is opaque once none of its samples transmits more than this.
  float min_transmittance = 0;
  /// If this is not empty, it receives the z / w at which half of each sample is covered, where that is nearer than its
  /// value.
  View<float> depth;

  std::vector<SplatView> views;
  std::vector<DrawnSplatNode> nodes;
  Buffer<SplatPlace> places;
  Buffer<SplatLook> looks;
  Buffer<float> distances;
  /// The first tile and the last tile of each splat, along x and along y, as two halves of a word.
  std::array<Buffer<uint32_t>, 2> spans;
  /// For each tile, the indices into `nodes` of those that touch it.
  std::vector<std::vector<uint32_t>> tile_nodes;
  /// The premultiplied sRGB colour of each sample, with its transmittance in place of alpha.
  Plane<Rgba> layer;
};

/// The memory in which one thread sorts a tile.
struct SplatSortSpace {
  Buffer<uint32_t> indices;
  Buffer<uint32_t> keys;
  std::array<Buffer<uint64_t>, 2> entries;
};

/// The splats of one tile. An entry has a splat's index in its lower half, and a 16-bit sort key in its upper half.
struct SortedSplats {
  /// The last entry is repeated for a vector past the end.
  std::span<const uint64_t> entries;
  /// The key is (the bits of the sort distance - first_bits) * keys_per_bit, which is nearly logarithmic.
  int32_t first_bits = 0;
  float keys_per_bit = 0;
};

/// Fills frame.nodes with the nodes that may be in view, at the LOD that the job asks for.
void select_splat_nodes(SplatFrame& frame);
/// Projects the splats of frame.nodes[index].
void project_splat_node(SplatFrame& frame, size_t index);
/// Finds the splats that touch a tile, and sorts them from front to back.
SortedSplats sort_splat_tile(const SplatFrame& frame, ivec2 tile, SplatSortSpace& space);
/// Blends a tile's splats into frame.layer.
void blend_splat_tile(SplatFrame& frame, ivec2 tile, const SortedSplats& sorted);
/// Writes the layer's values for a row of pixels. `row` must have room for a vector past its end.
void upsample_splat_row(const SplatFrame& frame, int y, Rgba* row);
/// Composites layer values over opaque pixels.
void composite_splat_row(const Rgba* layer, Rgba* pixels, int count);

}  // namespace durer
