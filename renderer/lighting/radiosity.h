// B = E + rho sum F B (Goral et al., 1984), solved on a lattice with form factors by rays. The direct light is then
// sampled on ever finer grids wherever it changes quickly (after Cohen et al., "An Efficient Radiosity Approach for
// Realistic Image Synthesis", 1986).
#pragma once

#include "renderer/environment/sky.h"
#include "renderer/lighting/form_factors.h"
#include "renderer/lighting/lattice_light.h"

namespace durer {

struct RadiosityOptions {
  std::vector<Light> lamps;  ///< The lights are in shading space.
  Sky sky;
  /// The number of form factor rays from each side. With 0, it is chosen from the scene's size.
  int samples = 0;
  int bounces = 16;
};

/// `show_draft`, if given, receives the solution before it is subdivided.
LatticeLight solve_radiosity(const LatticeJob& job, const RadiosityOptions& options,
                             const std::function<void(LatticeLight)>& show_draft = {});

}  // namespace durer
