// Lights a batch of points of a PbrMaterial: lights by its BRDF, and the sky by the split sum (Karis, "Real Shading in
// Unreal Engine 4", 2013).
#pragma once

#include "shaders_cpu/lighting.h"

namespace durer {

/// A material's values for each pixel. A layer's are set only if it has that layer.
struct alignas(64) PbrInputs {
  ColourValues base;
  ScalarValues metallic;
  ScalarValues roughness;
  ScalarValues occlusion;
  ColourValues emission;
  LitFractions lit_fraction;

  ScalarValues specular_weight;
  ColourValues specular_colour;
  ScalarValues coat;
  ScalarValues coat_roughness;
  Values3 coat_normal;
  ColourValues sheen;
  ScalarValues sheen_roughness;
  ScalarValues transmission;
  ScalarValues thickness;
  ScalarValues iridescence;
  ScalarValues film_thickness;
  /// The direction in which the surface is rougher, which is not normalised, and the strength of the anisotropy.
  Values3 tangent;
  FragmentBatch::Values anisotropy;

  const PbrMaterial* material;
};

/// `texels` are those of the anisotropy's map, or null. Without `has_tangents` the direction is arbitrary.
void find_anisotropy(const PbrMaterial::Anisotropy& anisotropy, const Texels* texels, bool has_tangents,
                     const FragmentBatch& batch, PbrInputs& inputs);

/// Lights the batch, and writes the result to batch.radiance.
void light_pbr(const Uniforms& uniforms, const Surface& surface, const PbrInputs& inputs, FragmentBatch& batch);

}  // namespace durer
