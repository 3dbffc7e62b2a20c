#include "formats/obj/obj_colours.h"

#include <cmath>

namespace durer {
namespace {

constexpr Rgba kWhite = pack_rgba(255, 255, 255);

Buffer<Rgba> join_polypaint(std::span<const ObjChunk> chunks, size_t vertex_count) {
  Buffer<Rgba> colours;
  for (const ObjChunk& chunk : chunks) colours.insert(colours.end(), chunk.polypaint.begin(), chunk.polypaint.end());
  if (!colours.empty()) colours.resize(vertex_count, kWhite);
  return colours;
}

}  // namespace

Buffer<Rgba> join_vertex_colours(std::span<const ObjChunk> chunks, const std::string& file, Warnings& warnings) {
  size_t vertex_count = 0;
  Box range;
  for (const ObjChunk& chunk : chunks) {
    vertex_count += chunk.positions.size();
    for (const vec3& colour : chunk.colours) {
      if (!std::isnan(colour.r)) range.add(colour);
    }
  }
  if (range.empty()) return join_polypaint(chunks, vertex_count);
  if (brightest(-range.low) > 0.1F) {
    warnings.add("colours", file, 0,
                 "the three extra numbers on the vertices include negative ones, so they are not used as colours");
    return {};
  }
  const float largest = brightest(range.high);
  if (largest <= 0) {
    warnings.add("colours", file, 0, "every vertex colour is black, so they are not used");
    return {};
  }
  // Colours in 0..1 overshoot a little after filtering, so only a clearly larger value means another scale.
  const float white = largest < 2 ? 1.0F : largest < 512 ? 255.0F : 65535.0F;
  Buffer<Rgba> colours;
  colours.reserve(vertex_count);
  for (const ObjChunk& chunk : chunks) {
    for (const vec3& colour : chunk.colours)
      colours.push_back(std::isnan(colour.r) ? kWhite : pack_rgba(colour / white));
    colours.insert(colours.end(), chunk.positions.size() - chunk.colours.size(), kWhite);
  }
  return colours;
}

}  // namespace durer
