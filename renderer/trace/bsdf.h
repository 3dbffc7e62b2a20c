// How a surface scatters light: the one material model of every ray method. Its parts never add up to more than 1.
//
//            of a classic material                          of a physically based one (material/brdf_terms.h)
//   diffuse     Lambert, in the base colour                    the diffuse lobe, sheen and multiple scattering
//   glossy   GGX, with reflectance from Ks and width Ns     the specular lobe
//   coat                                                    the clear coat
//   mirror   Ks, where illum asks for one                   either of those two where it is smooth
//   glass    Fresnel's equations, index Ni and colour Tf    transmission, through a thin wall or into a volume
//   clear    what a partly opaque surface lets straight through
#pragma once

#include <optional>

#include "renderer/environment/sky.h"
#include "renderer/trace/ggx.h"
#include "renderer/trace/surfaces.h"

namespace durer {

/// Returns the Fresnel reflectance of unpolarised light. `eta` is the index of the far side divided by that of the near
/// side.
float fresnel_reflectance(float cosine, float eta);

/// Applies Snell's law to unit vectors, with `toward` and `normal` on the near side. Returns nothing on total internal
/// reflection.
std::optional<vec3> refracted(const vec3& toward, const vec3& normal, float eta);

/// Returns what the diffuse-only methods add to a material's base colour, so that a metal is not black.
vec3 diffuse_approximation(const Material& material);

/// A lobe this smooth is a mirror, which Whitted's method can follow and which needs no samples of the lights.
inline constexpr float kMirrorRoughness = 0.08F;

enum class Scattering : uint8_t { Rough, Specular, Straight };

struct Bounce {
  vec3 direction{0};
  /// The BSDF times the cosine, divided by the density. It is zero if the light is absorbed.
  vec3 weight{0};
  Scattering kind = Scattering::Rough;
  float density = 0;  ///< The density of a rough bounce, per solid angle.
};

class Bsdf {
 public:
  Bsdf() = default;
  /// `toward_eye` points back along the ray that arrived.
  Bsdf(const SurfacePoint& point, const vec3& toward_eye);
  /// Returns a purely diffuse BSDF.
  static Bsdf diffuse(const SurfacePoint& point, const vec3& colour);

  [[nodiscard]] const vec3& normal() const { return normal_; }
  [[nodiscard]] const vec3& diffuse_colour() const { return diffuse_; }
  /// Returns the total colour of the diffuse, glossy and coat lobes, which are the lobes that evaluate() includes.
  [[nodiscard]] vec3 rough_colour() const { return diffuse_ + glossy_ + coat_; }
  [[nodiscard]] bool is_rough() const { return rough_chance() > 0; }
  /// Returns true if most of the scattered light is perfectly specular.
  [[nodiscard]] bool is_mostly_specular() const { return rough_chance() < 0.5F; }
  /// Returns the probability that sample() chooses the diffuse lobe.
  [[nodiscard]] float diffuse_probability() const { return diffuse_probability_; }
  void remove_diffuse();
  void remove_rough() {
    glossy_ = vec3(0);
    coat_ = 0;
    remove_diffuse();
  }

  struct Response {
    vec3 value{0};  ///< The BSDF times the cosine.
    float density = 0;
  };
  [[nodiscard]] Response evaluate(const vec3& toward_light) const;
  [[nodiscard]] Bounce sample(vec2 u) const;
  /// Returns the light that the rough lobes reflect from an unshadowed sky. `term` is the sky's ambient term.
  [[nodiscard]] vec3 under_open_sky(const Sky& sky, const AmbientTerm& term) const;
  /// Returns the reflected, refracted, coat-reflected and undeflected rays, each with its full weight.
  [[nodiscard]] const std::array<Bounce, 4>& specular_bounces() const { return specular_; }

 private:
  enum Slot : uint8_t { kMirrored, kBent, kOffCoat, kStraight };

  void set_classic(const SurfacePoint& point);
  void set_physical(const SurfacePoint& point);
  void set_chances();
  [[nodiscard]] float rough_chance() const { return diffuse_probability_ + glossy_chance_ + coat_chance_; }
  [[nodiscard]] Response evaluate_physical(const vec3& toward_light) const;
  [[nodiscard]] GgxLobe glossy_lobe() const;
  [[nodiscard]] GgxLobe coat_lobe() const { return {basis_about(pbr_->point.coat_normal), vec2(pbr_->coat_alpha())}; }
  [[nodiscard]] vec3 rough_direction(const vec2& u) const;
  [[nodiscard]] vec3 frosted_direction(const vec2& u) const;

  vec3 normal_{0, 0, 1};
  vec3 face_normal_{0, 0, 1};
  vec3 toward_eye_{0, 0, 1};
  vec3 diffuse_{0};
  vec3 glossy_{0};
  float coat_ = 0;
  float roughness_squared_ = 1;
  std::optional<one_lane::PbrView<true>> pbr_;
  /// If `pbr_` is set, these are its weight at the point, and the index of the far side divided by that of the near
  /// side.
  float pbr_fraction_ = 1;
  float eta_ = 1;
  std::array<Bounce, 4> specular_{};
  float diffuse_probability_ = 0;
  float glossy_chance_ = 0;
  float coat_chance_ = 0;
  float total_ = 0;
};

}  // namespace durer
