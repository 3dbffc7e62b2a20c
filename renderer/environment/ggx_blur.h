// Convolves an environment map with the GGX lobe, using a tree of cells in which distant branches are treated as
// points. Unlike sampling, this has no noise and keeps all the energy of a small sun.
#pragma once

#include "renderer/core/image.h"
#include "renderer/core/thread_pool.h"

namespace durer {

class GgxBlur {
 public:
  /// Builds the tree from an equirectangular image in the layout of EnvironmentMap.
  explicit GgxBlur(const Plane<vec3>& radiance);

  /// Returns the blurred environment as an octahedral map, whose side must be a multiple of 4. It assumes that the view
  /// direction equals the normal.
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

  /// The levels of the tree, from the finest to a single cell.
  std::vector<Plane<Cell>> levels_;
};

}  // namespace durer
