// Which sides of a lattice pass light to which: form factors found by rays, and kept so that each further bounce needs
// no more of them. Radiosity and PRT share these.
#pragma once

#include "renderer/lighting/lattice.h"
#include "renderer/trace/ray_scene.h"

namespace durer {

/// What every step of finding a lattice's light works on.
struct LatticeJob {
  const RayScene& rays;
  const SitedLattice& nodes;
  ThreadPool& pool;
  Progress& progress;
  /// Surfaces further apart than about this do not see each other.
  float reach = kEndless;

  /// For sample `index`. It varies, so that shadows fade out and do not end in a line.
  [[nodiscard]] float reach_of(uint32_t index) const {
    return reach == kEndless ? reach : reach * (0.2F + 1.6F * static_cast<float>(glm::fract(index * 0.7548776662)));
  }
};

class Links {
 public:
  struct Link {
    uint32_t side;
    uint32_t tint;  ///< three linear channels of 10 bits

    [[nodiscard]] vec3 steps() const { return vec3(tint & 1023, tint >> 10 & 1023, tint >> 20); }
  };
  /// Is shown each ray, and the surface that it ends on or null. Returns light that the side is to take the mean of.
  using RayWatcher = std::function<vec3(const SurfacePoint& start, const vec3& direction, const SurfacePoint* end)>;

  /// By `count` cosine-weighted rays from each side. A back that is not lit, and first sees no light, gets fewer.
  static Links between_sides(const LatticeJob& job, std::span<const uint8_t> is_lit, int count,
                             const RayWatcher& watcher = {}, std::span<vec3> watched = {});
  /// By `count` walks under each translucent surface. A side's weights add up to 1.
  static Links under_surfaces(const LatticeJob& job, std::span<const uint8_t> is_lit, int count);

  /// A side receives share_of(side) times the sum, over these, of each one's steps() times its side's light.
  [[nodiscard]] std::span<const Link> of(uint32_t side) const {
    const uint32_t first = side % kSidesPerChunk == 0 ? 0 : ends_[side - 1];
    return std::span(chunks_[side / kSidesPerChunk]).subspan(first, ends_[side] - first);
  }
  [[nodiscard]] const vec3& share_of(uint32_t side) const { return shares_[side]; }
  /// Whether all three channels travel alike.
  [[nodiscard]] bool is_grey() const;

 private:
  static constexpr uint32_t kSidesPerChunk = 64;

  /// `find` appends a side's links, and returns their share.
  Links(const LatticeJob& job, const std::function<vec3(uint32_t, const SurfacePoint&, std::vector<Link>&)>& find);

  std::vector<std::vector<Link>> chunks_;
  Buffer<uint32_t> ends_;
  Buffer<vec3> shares_;
};

/// Adds to `light` what arrives after up to `bounces` more reflections of it, by Jacobi iteration.
void add_bounces(const LatticeJob& job, const Links& links, int bounces, Buffer<vec3>& light);

/// A node inside another object is black, and would smudge the open surface next to it. For each such side, this gives
/// the side and an open neighbour whose light it should take.
std::vector<std::pair<uint32_t, uint32_t>> dilation_pairs(const LatticeJob& job);

}  // namespace durer
