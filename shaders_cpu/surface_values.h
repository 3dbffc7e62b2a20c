// Evaluates a material for a batch of pixels: the part that all shaders share.
#pragma once

#include "shaders_cpu/shaders.h"

namespace durer {

/// A colour for each pixel, or one for all. Read pixel i at `i & index_mask`.
struct alignas(64) ColourValues {
  std::array<FragmentBatch::Values, 3> channels;
  int index_mask;
};

/// Which of a material's properties a shader uses.
struct SurfaceUse {
  bool colour = false;
  bool lighting = false;
  /// Without this, a partly clear surface counts as solid, though cut-outs keep their holes.
  bool blending = false;
};

ShaderNeeds needs_of(const Surface& surface, const Uniforms& uniforms, SurfaceUse use);

/// Sets batch.alpha where the surface is see-through.
void find_alpha(const Surface& surface, const Uniforms& uniforms, SurfaceUse use, FragmentBatch& batch);

/// Kd times texture times vertex colour.
void find_base_colour(const Surface& surface, const Uniforms& uniforms, const FragmentBatch& batch,
                      ColourValues& colour);

/// A linear colour times an sRGB map, where there is one.
void find_mapped_colour(const vec3& factor, const TextureMap& map, const Surface& surface, const Uniforms& uniforms,
                        const FragmentBatch& batch, ColourValues& colour);

/// Tilts batch.normal by the material's normal map, where there is one.
void apply_normal_map(const Surface& surface, const Uniforms& uniforms, FragmentBatch& batch);

/// What the built-in shaders have in common: the material's alpha, then a colour.
class MaterialShader : public Shader {
 public:
  MaterialShader(const Uniforms& uniforms, SurfaceUse use) : uniforms_(uniforms), use_(use) {}

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override { return needs_of(surface, uniforms_, use_); }
  void shade(const Surface& surface, FragmentBatch& batch) const final {
    find_alpha(surface, uniforms_, use_, batch);
    if (!batch.alpha_only) find_radiance(surface, batch);
  }

 protected:
  virtual void find_radiance(const Surface& surface, FragmentBatch& batch) const = 0;
  [[nodiscard]] const Uniforms& uniforms() const { return uniforms_; }

 private:
  const Uniforms& uniforms_;
  SurfaceUse use_;
};

}  // namespace durer
