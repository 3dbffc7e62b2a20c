#include "renderer/trace/bsdf.h"

#include <utility>
#include "renderer/core/sampling.h"

namespace durer {
namespace {

/// Near a silhouette, an interpolated normal can reflect the view ray into the surface. This tilts the normal just
/// enough to prevent that.
vec3 usable_normal(const vec3& normal, const SurfacePoint& point, const vec3& toward_eye) {
  const vec3 mirrored = glm::reflect(-toward_eye, normal);
  const float height = glm::dot(mirrored, point.face_normal);
  if (height > 0 && glm::dot(normal, toward_eye) > 0) return normal;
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

vec3 diffuse_approximation(const Material& material) {
  if (material.pbr) return vec3(0);  // A physically based metal already has the base colour.
  const vec3 reflectance = specular_reflectance(material, material.specular);
  return brightest(reflectance) > brightest(material.diffuse) ? glm::min(reflectance, 1.0F - material.diffuse)
                                                              : vec3(0);
}

Bsdf::Bsdf(const SurfacePoint& point, const vec3& toward_eye)
    : normal_(usable_normal(point.normal, point, toward_eye)),
      face_normal_(point.face_normal),
      toward_eye_(toward_eye) {
  specular_[kStraight] = {-toward_eye, vec3(1 - point.opacity), Scattering::Straight};
  if (point.pbr) {
    set_physical(point);
  } else if (!point.material->is_unlit) {
    set_classic(point);
  }
  set_chances();
}

void Bsdf::set_classic(const SurfacePoint& point) {
  const Material& material = *point.material;
  const float cosine = std::max(glm::dot(normal_, toward_eye_), 0.0F);
  const float glass = material.is_glass() ? material.glass_fraction() : 0;
  const float solid = material.is_glass() ? 1 - glass : point.opacity;
  vec3 reflectance = specular_reflectance(material, point.specular);
  // This is Schlick's approximation (1994).
  if (material.illumination == 5) reflectance += (1.0F - reflectance) * std::pow(1 - cosine, 5.0F);
  diffuse_ = glm::min(point.base, 1.0F - reflectance) * solid;
  roughness_squared_ = 2 / (material.shininess + 2);

  auto& [mirrored, bent, off_coat, straight] = specular_;
  mirrored = {glm::reflect(-toward_eye_, normal_), vec3(0), Scattering::Specular};
  (material.is_mirror() ? mirrored.weight : glossy_) = reflectance * solid;
  straight.weight = vec3(std::max(1 - solid - glass, 0.0F));
  if (glass > 0) {
    const float eta = point.is_front ? material.refractive_index : 1 / material.refractive_index;
    const float reflected = fresnel_reflectance(cosine, eta);
    mirrored.weight += glass * reflected;
    // Tf is the colour of light that has gone in and come out again.
    if (const auto direction = refracted(toward_eye_, normal_, eta))
      bent = {*direction, glm::sqrt(material.transmission) * glass * (1 - reflected), Scattering::Specular};
  }
}

void Bsdf::set_physical(const SurfacePoint& point) {
  const PbrMaterial& material = *point.material->pbr;
  one_lane::PbrPoint values = *point.pbr;
  values.normal = normal_;
  if (material.clearcoat) values.coat_normal = usable_normal(values.coat_normal, point, toward_eye_);
  if (material.anisotropy)
    values.tangent = unit_or(values.tangent - normal_ * glm::dot(values.tangent, normal_), basis_about(normal_)[0]);
  const bool has_volume = material.transmission && material.volume;
  const float ior = std::max(material.ior, 1.0F);
  // From inside a volume, the transmissive part of a surface is a bare interface. The base colour was already applied
  // on entry.
  const float way_out =
      has_volume && !point.is_front ? std::exchange(values.transmission, 0.0F) * (1 - values.metallic) : 0;
  pbr_fraction_ = point.opacity * (1 - way_out);
  eta_ = !has_volume ? 1 : point.is_front ? ior : 1 / ior;

  const auto& view = pbr_.emplace(values, toward_eye_);
  const auto albedos = view.albedos();
  auto& [mirrored, bent, off_coat, straight] = specular_;
  diffuse_ = albedos.diffuse * pbr_fraction_;
  mirrored = {glm::reflect(-toward_eye_, normal_), vec3(0), Scattering::Specular};
  (view.alpha_t() < kMirrorRoughness * kMirrorRoughness ? mirrored.weight : glossy_) = albedos.specular * pbr_fraction_;
  if (view.has_coat() && values.coat_roughness < kMirrorRoughness) {
    off_coat = {glm::reflect(-toward_eye_, values.coat_normal), vec3(albedos.coat * pbr_fraction_),
                Scattering::Specular};
  } else {
    coat_ = albedos.coat * pbr_fraction_;
  }
  if (!material.transmission) return;
  bent = {refracted(toward_eye_, normal_, eta_).value_or(mirrored.direction), albedos.transmitted * pbr_fraction_,
          Scattering::Specular};
  const float reflected = fresnel_reflectance(view.n_v, eta_);
  mirrored.weight += point.opacity * way_out * reflected;
  bent.weight += point.opacity * way_out * (1 - reflected);
}

Bsdf Bsdf::diffuse(const SurfacePoint& point, const vec3& colour) {
  Bsdf bsdf;
  bsdf.normal_ = bsdf.toward_eye_ = point.normal;
  bsdf.face_normal_ = point.face_normal;
  bsdf.diffuse_ = colour;
  bsdf.set_chances();
  return bsdf;
}

void Bsdf::remove_diffuse() {
  diffuse_ = vec3(0);
  set_chances();
}

void Bsdf::set_chances() {
  total_ = brightest(diffuse_) + brightest(glossy_) + coat_;
  for (const Bounce& bounce : specular_) total_ += brightest(bounce.weight);
  const float per_total = total_ > 0 ? 1 / total_ : 0;
  diffuse_probability_ = brightest(diffuse_) * per_total;
  glossy_chance_ = brightest(glossy_) * per_total;
  coat_chance_ = coat_ * per_total;
}

vec3 Bsdf::under_open_sky(const Sky& sky, const AmbientTerm& term) const {
  if (!pbr_) return rough_colour() * term.at(normal_);
  const vec3 light =
      diffuse_ * term.at(normal_) + glossy_ * sky.blurred_radiance(specular_[kMirrored].direction, pbr_->roughness);
  return coat_ == 0 ? light
                    : light + coat_ * sky.blurred_radiance(glm::reflect(-toward_eye_, pbr_->point.coat_normal),
                                                           pbr_->coat_roughness());
}

GgxLobe Bsdf::glossy_lobe() const {
  if (!pbr_) return {basis_about(normal_), vec2(std::sqrt(roughness_squared_))};
  const vec3& tangent = pbr_->point.tangent;
  return {pbr_->is_anisotropic() ? mat3(tangent, glm::cross(normal_, tangent), normal_) : basis_about(normal_),
          {pbr_->alpha_t(), pbr_->alpha_b()}};
}

Bsdf::Response Bsdf::evaluate_physical(const vec3& toward_light) const {
  const auto lobes = pbr_->reflection(toward_light);
  Response response;
  const auto add = [&](const vec3& value, float density) {
    response.value += value * pbr_fraction_;
    response.density += density;
  };
  if (diffuse_probability_ > 0)
    add(lobes.diffuse, diffuse_probability_ * std::max(glm::dot(normal_, toward_light), 0.0F) / kPiF);
  if (glossy_chance_ > 0) add(lobes.specular, glossy_chance_ * glossy_lobe().density(toward_eye_, toward_light));
  if (coat_chance_ > 0) add(vec3(lobes.coat), coat_chance_ * coat_lobe().density(toward_eye_, toward_light));
  return response;
}

Bsdf::Response Bsdf::evaluate(const vec3& toward_light) const {
  if (pbr_) return evaluate_physical(toward_light);
  const float cosine = glm::dot(normal_, toward_light);
  if (cosine <= 0) return {};
  Response response{diffuse_ * (cosine / kPiF), diffuse_probability_ * cosine / kPiF};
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

vec3 Bsdf::rough_direction(const vec2& u) const {
  if (u.x < diffuse_probability_) return cosine_direction(normal_, {reused(u.x, 0, diffuse_probability_), u.y});
  const float coat_start = diffuse_probability_ + glossy_chance_;
  return glm::reflect(
      -toward_eye_,
      u.x < coat_start
          ? glossy_lobe().visible_facet(toward_eye_, {reused(u.x, diffuse_probability_, glossy_chance_), u.y})
          : coat_lobe().visible_facet(toward_eye_, {reused(u.x, coat_start, coat_chance_), u.y}));
}

/// Samples transmission through a rough surface. A thin wall scatters like its reflection, mirrored in the surface
/// (KHR_materials_transmission).
vec3 Bsdf::frosted_direction(const vec2& u) const {
  const vec3 facet = glossy_lobe().visible_facet(toward_eye_, u);
  const vec3 mirrored = glm::reflect(-toward_eye_, facet);
  if (!pbr_->point.layers->volume) return above(-face_normal_, glm::reflect(mirrored, normal_));
  const std::optional<vec3> bent = refracted(toward_eye_, facet, eta_);
  return bent ? above(-face_normal_, *bent) : above(face_normal_, mirrored);
}

Bounce Bsdf::sample(vec2 u) const {
  if (u.x < rough_chance()) {
    const vec3 direction = rough_direction(u);
    const Response response = evaluate(direction);
    if (response.density <= 0) return {};
    return {above(face_normal_, direction), response.value / response.density, Scattering::Rough, response.density};
  }
  float start = rough_chance();
  for (size_t slot = 0; slot < specular_.size() && total_ > 0; ++slot) {
    Bounce bounce = specular_[slot];
    const float chance = brightest(bounce.weight) / total_;
    if (u.x >= (start += chance)) continue;
    bounce.weight /= chance;
    if (slot == kBent && pbr_ && pbr_->roughness >= kMirrorRoughness)
      bounce.direction = frosted_direction({reused(u.x, start - chance, chance), u.y});
    return bounce;
  }
  return {};
}

}  // namespace durer
