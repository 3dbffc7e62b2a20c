// Per-pixel lighting from the interpolated normal, with the Blinn-Phong, Phong or Lambert model.
#include "shaders_cpu/lighting.h"

namespace durer {
namespace {

class PerPixelShader final : public LitShader {
 public:
  using LitShader::LitShader;

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override {
    ShaderNeeds wanted = LitShader::needs(surface);
    // A Blinn-Phong lobe is close to a Gaussian of width 1 / sqrt(shininess), and a Phong lobe is half as wide.
    const Material& material = *surface.material;
    const bool is_matt = highlight() == Highlight::None || material.specular == vec3(0);
    const float width = (highlight() == Highlight::Phong ? 0.5F : 1) / std::sqrt(std::max(material.shininess, 1.0F));
    wanted.smooth = smooth_radiance_of(surface, uniforms(), wanted, is_matt ? 1 : width);
    return wanted;
  }

 private:
  void light(MaterialReader& reader, const LightingInputs& inputs, FragmentBatch& batch) const override {
    reader.apply_normal_map();
    light_points(uniforms(), inputs, batch.position, batch.normal, batch.radiance);
  }
};

}  // namespace

std::unique_ptr<Shader> make_blinn_phong_shader(const Uniforms& uniforms) {
  return std::make_unique<PerPixelShader>(uniforms);
}

std::unique_ptr<Shader> make_phong_shader(const Uniforms& uniforms) {
  return std::make_unique<PerPixelShader>(uniforms, Highlight::Phong);
}

std::unique_ptr<Shader> make_lambert_shader(const Uniforms& uniforms) {
  return std::make_unique<PerPixelShader>(uniforms, Highlight::None);
}

}  // namespace durer
