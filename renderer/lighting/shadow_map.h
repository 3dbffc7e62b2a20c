// Williams, "Casting Curved Shadows on Curved Surfaces", 1978, with percentage-closer filtering (Reeves et al., 1987).
#pragma once

#include "renderer/raster/rasteriser.h"
#include "renderer/scene/light.h"

namespace durer {

/// A shadow map has one view for a directional light, and six cube faces stacked in one plane for a point light.
class ShadowMap {
 public:
  static constexpr int kDirectionalSide = 2048;
  static constexpr int kCubeSide = 1024;
  /// A cube's faces overlap a little, so that a filter near an edge stays on its face.
  static constexpr float kCubeShrink = 0.98F;

  /// Renders the map. The light and `bounds` are in shading space.
  void draw(Rasteriser& rasteriser, std::span<const DrawCall> casters, const Light& light, const DBox& bounds);

  /// Computes the fraction of the light, from 0 to 1, that reaches each pixel. It reads batch.position and
  /// batch.face_normal.
  void find_lit_fraction(const FragmentBatch& batch, FragmentBatch::Values& fraction) const;

  /// The parameters that a lookup needs.
  struct Layout {
    bool is_cube = false;
    /// For a directional light, the transform from shading space to texel coordinates and depth.
    mat4 to_texel{1};
    vec3 light{0};
    /// The width of a texel. For a cube map, it is measured at a distance of 1.
    float texel = 0;
    float near_distance = 0;
  };

 private:
  Plane<float> depth_;
  Layout layout_;
};

}  // namespace durer
