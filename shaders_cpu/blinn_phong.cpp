// Per-pixel lighting from the interpolated normal, with the Blinn-Phong, Phong or Lambert model.
#include "shaders_cpu/lighting.h"

namespace durer {
namespace {

class PerPixelShader final : public LitShader {
 public:
  using LitShader::LitShader;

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
