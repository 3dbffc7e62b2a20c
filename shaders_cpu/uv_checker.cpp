// A checker pattern over the first UV set, lit from the camera. A surface without UVs is grey.
#include "shaders_cpu/shaders.h"
#include "shaders_cpu/surface_values.h"

namespace durer {
namespace {

/// Returns the checker's linear colour. Red grows with u and green with v, so that seams and mirrored islands show.
vec3 checker_colour(const vec2& uv) {
  constexpr float kCellsAcross = 16;
  const vec2 cell = glm::floor(glm::fract(uv) * kCellsAcross);
  const vec2 place = (cell + 0.5F) / kCellsAcross;
  const vec3 hue(place, 1 - (place.x + place.y) / 2);
  return glm::fract((cell.x + cell.y) / 2) == 0 ? hue * hue * 0.55F : 0.5F + hue * 0.45F;
}

class UvCheckerShader final : public MaterialShader {
 public:
  explicit UvCheckerShader(const Uniforms& uniforms) : MaterialShader(uniforms, {.lighting = true}) {}

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override {
    ShaderNeeds wanted = MaterialShader::needs(surface);
    wanted.uv_sets |= surface.submesh->has_uvs ? 1 : 0;
    return wanted;
  }

 private:
  void find_radiance(MaterialReader& reader) const override {
    constexpr vec3 kWithoutUvs(0.25F);
    FragmentBatch& batch = reader.batch;
    const Submesh& submesh = *reader.surface.submesh;
    for (int i = 0; i < batch.count; ++i) {
      vec3 colour =
          submesh.has_uvs ? checker_colour({batch.uv_sets[0].uv[0][i], batch.uv_sets[0].uv[1][i]}) : kWithoutUvs;
      if (submesh.has_normals) {
        const vec3 normal(batch.normal[0][i], batch.normal[1][i], batch.normal[2][i]);
        colour *= 0.4F + 0.6F * std::abs(glm::dot(normal, uniforms().forward)) / (glm::length(normal) + 1e-20F);
      }
      for (int c = 0; c < 3; ++c) batch.radiance[c][i] = colour[c];
    }
  }
};

}  // namespace

std::unique_ptr<Shader> make_uv_checker_shader(const Uniforms& uniforms) {
  return std::make_unique<UvCheckerShader>(uniforms);
}

}  // namespace durer
