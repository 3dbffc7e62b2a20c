// Draws directions from a GGX lobe, off the facets that the eye can see (Dupuy and Benyoub, "Sampling Visible GGX
// Normals with Spherical Caps", 2023).
#pragma once

#include "renderer/core/sampling.h"
#include "renderer/material/brdf.h"

namespace durer {

struct GgxLobe {
  /// The columns are the tangent, the bitangent and the normal.
  mat3 frame;
  /// The GGX alpha along the tangent and along the bitangent.
  vec2 alpha;

  [[nodiscard]] vec3 visible_facet(const vec3& toward_eye, const vec2& u) const {
    const vec3 stretch(alpha, 1);
    const vec3 eye = glm::normalize((toward_eye * frame) * stretch);
    return frame * normalize_or((direction_at(1 - u.x * (1 + eye.z), u.y) + eye) * stretch, vec3(0, 0, 1));
  }

  /// Returns the density, per solid angle, of the direction into which a sampled facet reflects the view ray.
  [[nodiscard]] float density(const vec3& toward_eye, const vec3& toward_light) const {
    const vec3 eye = toward_eye * frame;
    const vec3 half = one_lane::normalize(toward_eye + toward_light) * frame;
    if (half.z <= 0) return 0;
    return one_lane::d_ggx_anisotropic(half, alpha.x, alpha.y) /
           (2 * (eye.z + one_lane::smith_root_anisotropic(eye, alpha.x, alpha.y)));
  }
};

}  // namespace durer
