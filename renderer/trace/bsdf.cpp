#include "renderer/trace/bsdf.h"

#include "renderer/core/sampling.h"

namespace durer {
namespace {

/// Near an outline, an interpolated normal can mirror the eye into the surface. This tilts it just enough not to.
vec3 usable_normal(const SurfacePoint& point, const vec3& toward_eye) {
  const vec3 mirrored = glm::reflect(-toward_eye, point.normal);
  const float height = glm::dot(mirrored, point.face_normal);
  if (height > 0 && glm::dot(point.normal, toward_eye) > 0) return point.normal;
  const vec3 lifted = normalize_or(mirrored + point.face_normal * (0.01F - std::min(height, 0.0F)), point.face_normal);
  return normalize_or(toward_eye + lifted, point.face_normal);
}

}  // namespace

float fresnel_reflectance(float cosine, float eta) {
  const float far_sine_squared = (1 - cosine * cosine) / (eta * eta);
  if (far_sine_squared >= 1) return 1;
  const float far_cosine = std::sqrt(1 - far_sine_squared);
  const float across = (cosine - eta * far_cosine) / (cosine + eta * far_cosine);
  const float along = (eta * cosine - far_cosine) / (eta * cosine + far_cosine);
  return (across * across + along * along) / 2;
}

std::optional<vec3> refracted(const vec3& toward, const vec3& normal, float eta) {
  const float cosine = glm::dot(toward, normal);
  const float far_sine_squared = (1 - cosine * cosine) / (eta * eta);
  if (far_sine_squared >= 1) return std::nullopt;
  return glm::normalize(normal * (cosine / eta - std::sqrt(1 - far_sine_squared)) - toward / eta);
}

vec3 specular_reflectance(const Material& material, const vec3& specular) {
  if (material.is_mirror()) return specular;
  // Exporters write a bright Ks for any plastic. Only a dark Kd leaves room for it, and so makes a metal.
  const float room = 1 - brightest(material.diffuse);
  return specular * std::min(1.0F, std::max(room * room, 0.04F) / (brightest(material.specular) + 1e-9F));
}

vec3 diffuse_approximation(const Material& material) {
  const vec3 reflectance = specular_reflectance(material, material.specular);
  return brightest(reflectance) > brightest(material.diffuse) ? glm::min(reflectance, 1.0F - material.diffuse)
                                                              : vec3(0);
}

Bsdf::Bsdf(const SurfacePoint& point, const vec3& toward_eye)
    : normal_(usable_normal(point, toward_eye)), face_normal_(point.face_normal), toward_eye_(toward_eye) {
  const Material& material = *point.material;
  const float cosine = std::max(glm::dot(normal_, toward_eye), 0.0F);
  const float glass = material.is_glass() ? material.glass_share() : 0;
  const float solid = material.is_glass() ? 1 - glass : point.opacity;
  vec3 reflectance = specular_reflectance(material, point.specular);
  if (material.illumination == 5) reflectance += (1.0F - reflectance) * std::pow(1 - cosine, 5.0F);  // Schlick, 1994
  matt_ = glm::min(point.base, 1.0F - reflectance) * solid;
  roughness_squared_ = 2 / (material.shininess + 2);

  auto& [mirrored, bent, straight] = specular_;
  mirrored = {glm::reflect(-toward_eye, normal_), vec3(0), Scattering::Specular};
  (material.is_mirror() ? mirrored.weight : glossy_) = reflectance * solid;
  straight = {-toward_eye, vec3(std::max(1 - solid - glass, 0.0F)), Scattering::Straight};
  if (glass > 0) {
    const float eta = point.is_front ? material.refractive_index : 1 / material.refractive_index;
    const float reflected = fresnel_reflectance(cosine, eta);
    mirrored.weight += glass * reflected;
    // Tf is the colour of light that has gone in and come out again.
    if (const auto direction = refracted(toward_eye, normal_, eta))
      bent = {*direction, glm::sqrt(material.transmission) * glass * (1 - reflected), Scattering::Specular};
  }
  set_chances();
}

Bsdf Bsdf::matt(const SurfacePoint& point, const vec3& colour) {
  Bsdf bsdf;
  bsdf.normal_ = bsdf.toward_eye_ = point.normal;
  bsdf.face_normal_ = point.face_normal;
  bsdf.matt_ = colour;
  bsdf.set_chances();
  return bsdf;
}

void Bsdf::remove_matt() {
  matt_ = vec3(0);
  set_chances();
}

void Bsdf::set_chances() {
  total_ = brightest(matt_) + brightest(glossy_);
  for (const Bounce& bounce : specular_) total_ += brightest(bounce.weight);
  matt_chance_ = total_ > 0 ? brightest(matt_) / total_ : 0;
  glossy_chance_ = total_ > 0 ? brightest(glossy_) / total_ : 0;
}

Bsdf::Response Bsdf::evaluate(const vec3& toward_light) const {
  const float cosine = glm::dot(normal_, toward_light);
  if (cosine <= 0) return {};
  Response response{matt_ * (cosine / kPiF), matt_chance_ * cosine / kPiF};
  if (glossy_chance_ == 0) return response;
  const float a2 = roughness_squared_;
  const float eye_cosine = std::max(glm::dot(normal_, toward_eye_), 1e-5F);
  const vec3 half = toward_light + toward_eye_;
  const float half_cosine_squared =
      std::min(1.0F, (cosine + eye_cosine) * (cosine + eye_cosine) / glm::dot(half, half));
  const float spread = half_cosine_squared * (a2 - 1) + 1;
  const float d_ggx = a2 / (kPiF * spread * spread);
  // Smith's masking over twice the cosine.
  const auto smith_g1_over_2cos = [&](float c) { return 1 / (c + std::sqrt(a2 + (1 - a2) * c * c)); };
  const float density = d_ggx * smith_g1_over_2cos(eye_cosine) / 2;
  response.value += glossy_ * (density * 2 * cosine * smith_g1_over_2cos(cosine));
  response.density += glossy_chance_ * density;
  return response;
}

/// Off a facet that the eye can see (Dupuy and Benyoub, "Sampling Visible GGX Normals with Spherical Caps", 2023).
vec3 Bsdf::glossy_direction(const vec2& u) const {
  const mat3 basis = basis_about(normal_);
  const vec3 stretch(vec2(std::sqrt(roughness_squared_)), 1);
  const vec3 eye = glm::normalize((toward_eye_ * basis) * stretch);
  const vec3 facet = (direction_at(1 - u.x * (1 + eye.z), u.y) + eye) * stretch;
  return glm::reflect(-toward_eye_, basis * normalize_or(facet, vec3(0, 0, 1)));
}

Bounce Bsdf::sample(vec2 u) const {
  if (u.x < matt_chance_ + glossy_chance_) {
    const vec3 direction = u.x < matt_chance_ ? cosine_direction(normal_, {reused(u.x, 0, matt_chance_), u.y})
                                              : glossy_direction({reused(u.x, matt_chance_, glossy_chance_), u.y});
    const Response response = evaluate(direction);
    if (response.density <= 0) return {};
    return {above(face_normal_, direction), response.value / response.density, Scattering::Rough, response.density};
  }
  float start = matt_chance_ + glossy_chance_;
  for (Bounce bounce : specular_) {
    const float chance = total_ > 0 ? brightest(bounce.weight) / total_ : 0;
    if (u.x >= (start += chance)) continue;
    bounce.weight /= chance;
    return bounce;
  }
  return {};
}

}  // namespace durer
