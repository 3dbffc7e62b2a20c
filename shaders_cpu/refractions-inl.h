// Screen-space refraction: glass samples a copy of the opaque pass, so it does not show other glass.
#if defined(DURER_REFRACTIONS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef DURER_REFRACTIONS_INL_H
#undef DURER_REFRACTIONS_INL_H
#else
#define DURER_REFRACTIONS_INL_H
#endif

#include "renderer/core/colour-inl.h"
#include "shaders_cpu/surface_values.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

class Refractions {
 public:
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-member-init): note() fills the arrays
  Refractions(const Uniforms& uniforms, const Surface& surface, const PbrMaterial& material)
      : uniforms_(uniforms), surface_(surface), material_(material) {}

  /// `thickness` is in the mesh's own units, and counts only for a volume.
  HWY_INLINE void note(int at, Floats3 position, const Floats3& normal, const Floats3& toward_eye, Floats roughness,
                       Floats thickness, Floats3 weight) {
    if (material_.volume) {
      const Floats eta = splat(1 / std::max(material_.ior, 1.0F));
      const Floats cosine = saturate(dot(normal, toward_eye));
      const Floats far_cosine =
          Sqrt(ZeroIfNegative(MulAdd(eta * eta, MulSub(cosine, cosine, splat(1.0F)), splat(1.0F))));
      const Floats length = thickness * splat(surface_.mesh_scale);
      position = mul_add(mul_add(normal, MulSub(eta, cosine, far_cosine), toward_eye * Neg(eta)), length, position);
      const Floats3 stops = splat(material_.volume->stops_per_unit() / surface_.asset_scale) * length;
      weight = weight * Floats3{fast_exp2(stops.x), fast_exp2(stops.y), fast_exp2(stops.z)};
    }
    const Floats half_per_w = splat(0.5F) / Max(row_times(uniforms_.to_clip, 3, position), splat(1e-9F));
    // The blur is a fraction of the image's height, from 2^-kBlurStops for the smoothest surface to 1 for the roughest.
    // An index near 1 refracts little, however rough the surface is.
    constexpr float kBlurStops = 10;
    const Floats stops = roughness * splat(kBlurStops * std::clamp(2 * material_.ior - 2, 0.0F, 1.0F));
    for (int axis = 0; axis < 2; ++axis) {
      store(MulAdd(row_times(uniforms_.to_clip, axis, position), half_per_w, splat(0.5F)), &places_.uv[axis][at]);
      store(splat(0.0F), &places_.per_x[axis][at]);
      store(axis == 0 ? splat(0.0F) : (fast_exp2(stops) - splat(1.0F)) * fast_exp2(splat(-kBlurStops)),
            &places_.per_y[axis][at]);
    }
    store3(weight, weights_, at);
  }

  HWY_INLINE void add_to(FragmentBatch& batch) const {
    TextureTaps taps;
    Texels texels;
    find_taps(uniforms_.transmission_buffer, {.trilinear = true}, places_, batch.count, taps);
    read_texels(uniforms_.transmission_buffer, taps, batch.count, texels);
    for (int at = 0; at < batch.count; at += kLanes)
      store3(mul_add(srgb_to_linear(load3(texels.channels, at)), load3(weights_, at), load3(batch.radiance, at)),
             batch.radiance, at);
  }

 private:
  alignas(64) Values3 weights_;
  UvValues places_;
  const Uniforms& uniforms_;
  const Surface& surface_;
  const PbrMaterial& material_;
};

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
