// Williams, "Casting Curved Shadows on Curved Surfaces", 1978, with percentage-closer filtering (Reeves et al., 1987).
#pragma once

#include "renderer/raster/rasteriser.h"
#include "renderer/scene/light.h"

namespace durer {

/// One view for a directional light; six, stacked in one plane, for a point light.
class ShadowMap {
 public:
  static constexpr int kDirectionalSide = 2048;
  static constexpr int kCubeSide = 1024;
  /// A cube's faces overlap a little, so that a filter near an edge stays on its face.
  static constexpr float kCubeShrink = 0.98F;

  /// The light and `bounds` are in shading space.
  void draw(Rasteriser& rasteriser, std::span<const DrawCall> casters, const Light& light, const DBox& bounds);

  /// The share of the light, 0 to 1, that reaches each pixel. Reads batch.position and batch.face_normal.
  void find_lit_share(const FragmentBatch& batch, FragmentBatch::Values& share) const;

  /// What the look-up needs to know.
  struct Layout {
    bool is_cube = false;
    /// Directional: from shading space to texels and depth.
    mat4 to_texel{1};
    vec3 light{0};
    /// A texel's width; for a cube, at distance 1.
    float texel = 0;
    float near_distance = 0;
  };

 private:
  Plane<float> depth_;
  Layout layout_;
};

}  // namespace durer
