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

/// A scalar for each pixel, or one for all. It is indexed like ColourValues.
struct alignas(64) ScalarValues {
  FragmentBatch::Values values;
  int index_mask;
};

/// The properties of a material that a shader uses.
struct SurfaceUse {
  bool colour = false;
  bool lighting = false;
  /// If this is false, a translucent surface is drawn opaque, but alpha-tested holes remain.
  bool blending = false;
  /// Glass is drawn by refraction, and not by a low opacity.
  bool refraction = false;
};

inline bool is_shown(const TextureMap& map, const Surface& surface, const Uniforms& uniforms) {
  return map && uniforms.textures && surface.submesh->has_uv_set(map.uv_set);
}

inline bool shows_vertex_colours(const Surface& surface) {
  return surface.submesh->has_colours && !surface.material->ignores_vertex_colours;
}

ShaderNeeds needs_of(const Surface& surface, const Uniforms& uniforms, SurfaceUse use);

/// Returns what a per-pixel lit shader can promise about a surface with these needs. `lobe_width` is the angle in
/// radians over which its highlight changes. The caller must check any maps of its own.
SmoothRadiance smooth_radiance_of(const Surface& surface, const Uniforms& uniforms, const ShaderNeeds& needs,
                                  float lobe_width);

/// Samples a material's maps for a batch. Maps of one size share their taps, and a texture that several consecutive
/// maps use is read once.
class MaterialReader {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): the large arrays are written before they are read
  MaterialReader(const Surface& shaded, const Uniforms& given, FragmentBatch& pixels)
      : surface(shaded), uniforms(given), batch(pixels) {}

  /// Samples a map, or returns null if it is not shown. The result is valid until the next call of any method.
  const Texels* texels_of(const TextureMap& map) { return is_shown(map, surface, uniforms) ? &read(map) : nullptr; }

  /// Sets batch.alpha if the surface uses alpha.
  void find_alpha(SurfaceUse use);
  /// Computes `factor` times the base colour texture times the vertex colour.
  void find_base_colour(const vec3& factor, ColourValues& colour);
  void find_base_colour(ColourValues& colour) { find_base_colour(surface.material->diffuse, colour); }
  /// Computes the diffuse colour for shading models without metals. A specular-glossiness metal keeps its colour in the
  /// specular map, so that is added.
  void find_diffuse_colour(ColourValues& colour);
  /// Computes a linear colour times an sRGB map, if there is one.
  void find_colour(const vec3& factor, const TextureMap& map, ColourValues& colour);
  void find_scalar(const ScalarMap& source, ScalarValues& scalar);
  /// Writes batch.normal, perturbed by a normal map, to `tilted`. If the map is not shown, it returns false and writes
  /// nothing.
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

/// The base of the built-in shaders. It evaluates the material's alpha, and then the subclass computes the radiance.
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
