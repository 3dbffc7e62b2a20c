// How a surface scatters light: the one material model of every ray method. Its parts never add up to more than 1.
//
//   matt     Lambert, in the base colour
//   glossy   GGX (Walter et al., 2007) with reflectance from Ks and roughness from Ns
//   mirror   Ks, where illum asks for one
//   glass    a smooth dielectric by Fresnel's equations, of index Ni and colour Tf
//   clear    what a partly opaque surface lets straight through
#pragma once

#include <optional>

#include "renderer/trace/surfaces.h"

namespace durer {

/// The share of unpolarised light that is reflected. `eta` is the far side's index over the near side's.
float fresnel_reflectance(float cosine, float eta);

/// Snell's law, for unit vectors with `toward` and `normal` on the near side. None on total internal reflection.
std::optional<vec3> refracted(const vec3& toward, const vec3& normal, float eta);

/// The reflectance of a material's glossy or mirror part.
vec3 specular_reflectance(const Material& material, const vec3& specular);

/// What the methods that know only matt surfaces add to a material's base colour, or a metal would be black.
vec3 diffuse_approximation(const Material& material);

enum class Scattering : uint8_t { Rough, Specular, Straight };

struct Bounce {
  vec3 direction{0};
  /// The BSDF times the cosine, over the density; zero where the light is absorbed.
  vec3 weight{0};
  Scattering kind = Scattering::Rough;
  float density = 0;  ///< of a rough bounce, per solid angle
};

class Bsdf {
 public:
  Bsdf() = default;
  /// `toward_eye` points back along the ray that arrived.
  Bsdf(const SurfacePoint& point, const vec3& toward_eye);
  /// A matt surface with no other parts.
  static Bsdf matt(const SurfacePoint& point, const vec3& colour);

  [[nodiscard]] const vec3& normal() const { return normal_; }
  [[nodiscard]] const vec3& matt_colour() const { return matt_; }
  /// Of the matt and glossy parts, which are those that evaluate() knows.
  [[nodiscard]] vec3 rough_colour() const { return matt_ + glossy_; }
  [[nodiscard]] bool is_rough() const { return matt_chance_ + glossy_chance_ > 0; }
  /// Whether most of what it scatters keeps a sharp image.
  [[nodiscard]] bool is_mostly_specular() const { return matt_chance_ + glossy_chance_ < 0.5F; }
  /// How often sample() takes the matt part.
  [[nodiscard]] float matt_chance() const { return matt_chance_; }
  void remove_matt();
  void remove_rough() {
    glossy_ = vec3(0);
    remove_matt();
  }

  struct Response {
    vec3 value{0};  ///< the BSDF times the cosine
    float density = 0;
  };
  [[nodiscard]] Response evaluate(const vec3& toward_light) const;
  [[nodiscard]] Bounce sample(vec2 u) const;
  /// The mirrored, refracted and straight rays, each with its whole weight.
  [[nodiscard]] const std::array<Bounce, 3>& specular_bounces() const { return specular_; }

 private:
  void set_chances();
  [[nodiscard]] vec3 glossy_direction(const vec2& u) const;

  vec3 normal_{0, 0, 1};
  vec3 face_normal_{0, 0, 1};
  vec3 toward_eye_{0, 0, 1};
  vec3 matt_{0};
  vec3 glossy_{0};
  float roughness_squared_ = 1;
  std::array<Bounce, 3> specular_{};
  float matt_chance_ = 0;
  float glossy_chance_ = 0;
  float total_ = 0;
};

}  // namespace durer
