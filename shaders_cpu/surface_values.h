// Evaluates a material for a batch of pixels: the part that all shaders share.
#pragma once

#include "shaders_cpu/shaders.h"

namespace durer {

using Values3 = std::array<FragmentBatch::Values, 3>;

/// A colour for each pixel, or one for all. Read pixel i at `i & index_mask`.
struct alignas(64) ColourValues {
  Values3 channels;
  int index_mask;
};

/// The same for a number.
struct alignas(64) ScalarValues {
  FragmentBatch::Values values;
  int index_mask;
};

/// Which of a material's properties a shader uses.
struct SurfaceUse {
  bool colour = false;
  bool lighting = false;
  /// Without this, a partly clear surface counts as solid, though cut-outs keep their holes.
  bool blending = false;
  /// Glass is drawn by refraction, and not by a low opacity.
  bool refraction = false;
};

inline bool is_shown(const TextureMap& map, const Surface& surface, const Uniforms& uniforms) {
  return map && uniforms.textures && surface.submesh->has_uv_set(map.uv_set);
}

ShaderNeeds needs_of(const Surface& surface, const Uniforms& uniforms, SurfaceUse use);

/// Maps of one size share their addresses, and one texture that serves several in a row is read once.
class MaterialReader {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the large arrays are written before they are read
  MaterialReader(const Surface& shaded, const Uniforms& given, FragmentBatch& pixels)
      : surface(shaded), uniforms(given), batch(pixels) {}

  /// Null if the map is not shown. Good until the next call of any method.
  const Texels* texels_of(const TextureMap& map) { return is_shown(map, surface, uniforms) ? &read(map) : nullptr; }

  /// Sets batch.alpha where the surface is see-through.
  void find_alpha(SurfaceUse use);
  /// `factor` times the material's texture times the vertex colour.
  void find_base_colour(const vec3& factor, ColourValues& colour);
  void find_base_colour(ColourValues& colour) { find_base_colour(surface.material->diffuse, colour); }
  /// For the shadings that know no metal: that of a specular-glossiness material has its colour in the specular map.
  void find_matt_colour(ColourValues& colour);
  /// A linear colour times an sRGB map, where there is one.
  void find_colour(const vec3& factor, const TextureMap& map, ColourValues& colour);
  void find_scalar(const ScalarMap& source, ScalarValues& scalar);
  /// batch.normal, tilted by a map. Returns false, and leaves `tilted` alone, if that is not shown.
  bool tilt_normals(const TextureMap& map, float strength, Values3& tilted);
  void apply_normal_map() { tilt_normals(surface.material->normal_map, surface.material->bump_strength, batch.normal); }

  const Surface& surface;
  const Uniforms& uniforms;
  FragmentBatch& batch;

 private:
  const Texels& read(const TextureMap& map);

  const TextureMap* last_ = nullptr;
  TextureTaps taps_;
  Texels texels_;
};

/// What the built-in shaders have in common: the material's alpha, then a colour.
class MaterialShader : public Shader {
 public:
  MaterialShader(const Uniforms& uniforms, SurfaceUse use) : uniforms_(uniforms), use_(use) {}

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override { return needs_of(surface, uniforms_, use_); }
  void shade(const Surface& surface, FragmentBatch& batch) const final {
    MaterialReader reader(surface, uniforms_, batch);
    reader.find_alpha(use_);
    if (!batch.alpha_only) find_radiance(reader);
  }

 protected:
  virtual void find_radiance(MaterialReader& reader) const = 0;
  [[nodiscard]] const Uniforms& uniforms() const { return uniforms_; }

 private:
  const Uniforms& uniforms_;
  SurfaceUse use_;
};

}  // namespace durer
