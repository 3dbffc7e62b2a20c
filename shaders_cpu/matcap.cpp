// A material capture (Sloan et al., "The Lit Sphere", 2001): the colour depends only on the normal in view space.
#include "shaders_cpu/shaders.h"
#include "shaders_cpu/surface_values.h"

namespace durer {
namespace {

/// Returns the colour of a polished clay ball where it has this normal, with x to the right, y up and z toward the
/// camera.
vec3 matcap_colour(const vec3& normal) {
  constexpr vec3 kKey(-0.45F, 0.6F, 0.66F);
  constexpr vec3 kHalfVector(-0.247F, 0.33F, 0.911F);
  constexpr vec3 kShadow(0.035F, 0.014F, 0.012F);
  constexpr vec3 kClay(0.62F, 0.26F, 0.15F);
  constexpr vec3 kRim(0.22F, 0.27F, 0.36F);
  const float lit = 0.5F + 0.5F * glm::dot(normal, kKey);
  const float edge = 1 - std::abs(normal.z);
  float highlight = std::max(glm::dot(normal, kHalfVector), 0.0F);
  for (int i = 0; i < 6; ++i) highlight *= highlight;
  return glm::mix(kShadow, kClay, lit * lit * lit) + kRim * (edge * edge * std::max(normal.x, 0.0F)) + 0.4F * highlight;
}

class MatcapShader final : public MaterialShader {
 public:
  explicit MatcapShader(const Uniforms& uniforms) : MaterialShader(uniforms, {.lighting = true}) {}

 private:
  void find_radiance(MaterialReader& reader) const override {
    const vec3 back = -uniforms().forward;
    const vec3 right = normalize_or(glm::cross(uniforms().up, back), vec3(1, 0, 0));
    const mat3 view(right, glm::cross(back, right), back);
    FragmentBatch& batch = reader.batch;
    const bool has_normals = reader.surface.submesh->has_normals;
    if (has_normals) reader.apply_normal_map();
    for (int i = 0; i < batch.count; ++i) {
      const vec3 normal = has_normals ? vec3(batch.normal[0][i], batch.normal[1][i], batch.normal[2][i]) : back;
      const vec3 colour = matcap_colour(normal * view / (glm::length(normal) + 1e-20F));
      for (int c = 0; c < 3; ++c) batch.radiance[c][i] = colour[c];
    }
  }
};

}  // namespace

std::unique_ptr<Shader> make_matcap_shader(const Uniforms& uniforms) {
  return std::make_unique<MatcapShader>(uniforms);
}

}  // namespace durer
