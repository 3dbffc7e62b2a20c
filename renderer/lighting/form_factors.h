// Form factors between the sides of a lattice. They are found by ray casting and stored, so that further bounces need
// no rays. Radiosity and PRT both use them.
#pragma once

#include "renderer/lighting/lattice.h"
#include "renderer/trace/ray_scene.h"

namespace durer {

/// The inputs that every step of lighting a lattice shares.
struct LatticeJob {
  const RayScene& rays;
  const SitedLattice& nodes;
  ThreadPool& pool;
  Progress& progress;
  /// Surfaces that are further apart than about this distance do not interact.
  float reach = kInfinity;

  /// Returns the maximum distance for sample `index`. It varies between samples, so that shadows fade out and do not
  /// end in a line.
  [[nodiscard]] float reach_of(uint32_t index) const {
    return reach == kInfinity ? reach : reach * (0.2F + 1.6F * static_cast<float>(glm::fract(index * 0.7548776662)));
  }
};

class FormFactors {
 public:
  struct Link {
    uint32_t side;
    uint32_t tint;  ///< The tint has three linear channels of 10 bits.

    [[nodiscard]] vec3 steps() const { return vec3(tint & 1023, tint >> 10 & 1023, tint >> 20); }
  };
  /// Receives each ray and the surface that it hits, or null for a miss. Returns a radiance, which is averaged over the
  /// side's rays.
  using RayWatcher = std::function<vec3(const SurfacePoint& start, const vec3& direction, const SurfacePoint* end)>;

  /// Finds form factors with `count` cosine-weighted rays from each side. An unlit back side gets fewer rays if its
  /// first ones find no light.
  static FormFactors between_sides(const LatticeJob& job, std::span<const uint8_t> is_lit, int count,
                                   const RayWatcher& watcher = {}, std::span<vec3> watched = {});
  /// Finds subsurface transport with `count` random walks under each translucent surface. The weights of a side sum to
  /// 1.
  static FormFactors under_surfaces(const LatticeJob& job, std::span<const uint8_t> is_lit, int count);

  /// Returns a side's links. The side receives fraction_of(side) times the sum of each link's steps() times the light
  /// of that link's side.
  [[nodiscard]] std::span<const Link> of(uint32_t side) const {
    const uint32_t first = side % kSidesPerChunk == 0 ? 0 : ends_[side - 1];
    return std::span(chunks_[side / kSidesPerChunk]).subspan(first, ends_[side] - first);
  }
  [[nodiscard]] const vec3& fraction_of(uint32_t side) const { return fractions_[side]; }
  /// Returns true if all three channels have the same form factors.
  [[nodiscard]] bool is_grey() const;

 private:
  static constexpr uint32_t kSidesPerChunk = 64;

  /// `find` appends the links of one side, and returns their common scale factor.
  FormFactors(const LatticeJob& job,
              const std::function<vec3(uint32_t, const SurfacePoint&, std::vector<Link>&)>& find);

  std::vector<std::vector<Link>> chunks_;
  Buffer<uint32_t> ends_;
  Buffer<vec3> fractions_;
};

/// Adds to `light` what arrives after up to `bounces` more reflections of it, by Jacobi iteration.
void add_bounces(const LatticeJob& job, const FormFactors& links, int bounces, Buffer<vec3>& light);

/// A node inside another object is black, and would darken the open surface next to it. This returns each such side,
/// paired with an open neighbour whose light it should copy (as in light map dilation).
std::vector<std::pair<uint32_t, uint32_t>> dilation_pairs(const LatticeJob& job);

}  // namespace durer
