// Collects the splats of a file, and builds their geometry.
#pragma once

#include <optional>
#include <span>
#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"
#include "renderer/splat/gaussian.h"

namespace durer {

class SplatBuilder {
 public:
  SplatBuilder(uint32_t count, int degree);

  /// Every splat must be set once. Different splats may be set from different threads. One with a value that is not
  /// finite is left out.
  void set(size_t index, const Gaussian& gaussian);
  /// Call this after set(). Values above the builder's degree are ignored.
  void set_harmonics(size_t index, const SplatHarmonics& values);

  [[nodiscard]] uint32_t count() const { return cloud_.centres.count; }
  [[nodiscard]] size_t harmonic_count() const { return harmonic_values(cloud_.degree); }
  void set_antialiased(bool is_antialiased) { cloud_.is_antialiased = is_antialiased; }

  /// Removes the splats that were left out, and returns their number. Call this after the last set().
  uint32_t remove_unusable();
  /// Returns a splat's centre and its base colour. This is valid after remove_unusable().
  [[nodiscard]] CloudPoint point(size_t index) const;
  /// There must be at least one splat left.
  Geometry finish(ThreadPool& pool, Progress& progress) &&;

 private:
  void fill_leaf(uint32_t node, const Normalisation& normalisation);

  /// Until the leaves are filled, a centre's word is its index in the arrays below.
  SplatCloud cloud_;
  Buffer<SplatWords> words_;
  Buffer<Rgba> colours_;
  Buffer<int8_t> harmonics_;
};

}  // namespace durer
