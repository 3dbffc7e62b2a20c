// Convolves an environment with GGX, by a tree of cells whose distant branches count as single points. Unlike sampling,
// that has no noise and keeps all of a small sun's light.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

class GgxBlur {
 public:
  /// From an equirectangular picture, as EnvironmentMap has it.
  explicit GgxBlur(const Plane<vec3>& radiance);

  /// An octahedral map, whose side must be a multiple of 4. The view is taken to lie along the normal.
  [[nodiscard]] Plane<vec3> blurred(float roughness, int side, ThreadPool& pool) const;

 private:
  struct Cell {
    vec3 flux{0};
    float solid_angle = 0;
    /// Sums of directions, weighted by solid angle and by brightness.
    vec3 middle{0};
    vec3 brightest_toward{0};
  };

  template <class Visit>
  void for_each_cell_near(const vec3& direction, float spread, float lobe_width, int level, ivec2 at,
                          const Visit& visit) const;

  /// From the finest to a single cell.
  std::vector<Plane<Cell>> levels_;
};

}  // namespace durer
