// Planar shading decouples the shading rate from the pixel rate. Each triangle in a tile is shaded at five points.
// Three define a plane of colour over the screen, and two test it. If the plane is within the frame's tolerance, it is
// painted in place of per-pixel shading. Coverage, depth and textures always stay at the full rate.
#pragma once

#include <array>

#include "renderer/raster/frame.h"

namespace durer {

struct Tile;

struct alignas(64) PlanarScratch {
  static constexpr int kMaxTriangles = 1024;

  /// Consecutive whole packets of one triangle, or some lanes of one packet.
  struct Span {
    uint16_t offset;
    uint16_t packets;
    uint16_t lanes;
    uint16_t triangle;
  };

  enum class Method : uint8_t { PerPixel, Constant, Gradient, Textured };

  struct Triangle {
    uint32_t id;
    /// The bounds of its visible packets in the tile, and their number of visible pixels.
    PixelBox box;
    uint16_t pixels;
    Method method;
    /// The index of its first coefficient in `planes`. With Method::Constant, this is the colour instead.
    uint32_t data;
    const SmoothRadiance* smooth;
  };

  /// The planes of a triangle. A gradient has only the first three, which are then sRGB from 0 to 255. A textured
  /// triangle's radiance is texel * gain + bias, and its UV is (kU, kV) / kW.
  enum Plane : uint8_t { kGain = 0, kBias = 3, kU = 6, kV, kW, kMipLevel, kPlaneCount };
  /// Each plane has its value at the tile's origin, and its change for a pixel in x and in y.
  static constexpr int kCoefficients = 3 * kPlaneCount;

  /// The coefficients are stored for one vector of triangles at a time.
  std::array<float, size_t{kCoefficients} * kMaxTriangles> planes;
  std::array<Span, kTilePixels> spans;
  std::array<Triangle, kMaxTriangles> triangles;
  /// A direct-mapped table from a hash of the id to the index in `triangles`. An entry may be stale.
  std::array<uint16_t, size_t{4} * kMaxTriangles> slots{};
  int span_count = 0;
  int triangle_count = 0;
};

/// Chooses the method of each triangle in tile.planar, and computes its planes.
void fit_planes(const Frame& frame, Tile& tile);

/// Paints the spans that have planes, and leaves in tile.planar.spans those that need per-pixel shading.
void paint_planes(Tile& tile);

}  // namespace durer
