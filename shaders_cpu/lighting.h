// Local lighting of a batch of points, which the per-pixel, Gouraud and flat shaders share:
//   base * (ambient + sum of light * n.l) + specular * sum of light * highlight^shininess
// The highlight is n.h for Blinn-Phong (Blinn, 1977), r.v for Phong (Phong, 1975), and absent for Lambert.
#pragma once

#include "shaders_cpu/surface_values.h"

namespace durer {

enum class Highlight { Blinn, Phong, None };

/// For each light that has a shadow map, the fraction of its light that reaches each pixel.
using LitFractions = std::array<FragmentBatch::Values, kMaxLights>;

void find_lit_fractions(const Uniforms& uniforms, const FragmentBatch& batch, LitFractions& fractions);

/// The per-pixel inputs of lighting, other than the position and the normal.
struct alignas(64) LightingInputs {
  ColourValues base;
  ColourValues specular;
  LitFractions lit_fraction;
  const Material* material;
  Highlight highlight;
  int count;
};

void light_points(const Uniforms& uniforms, const LightingInputs& inputs, const Values3& positions,
                  const Values3& normals, Values3& radiance);

/// The base of the lit shaders. It reads the material's colours and the shadows, calls the subclass's lighting, and
/// adds emission.
class LitShader : public MaterialShader {
 public:
  explicit LitShader(const Uniforms& uniforms, Highlight highlight = Highlight::Blinn)
      : MaterialShader(uniforms, {.colour = true, .lighting = true, .blending = true}), highlight_(highlight) {}

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override;

 protected:
  [[nodiscard]] Highlight highlight() const { return highlight_; }

 private:
  void find_radiance(MaterialReader& reader) const final;
  virtual void light(MaterialReader& reader, const LightingInputs& inputs, FragmentBatch& batch) const = 0;

  Highlight highlight_;
};

}  // namespace durer
