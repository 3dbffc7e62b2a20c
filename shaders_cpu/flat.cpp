// One lighting value for each triangle: at its centre, with its own normal.
#include "shaders_cpu/lighting.h"

namespace durer {
namespace {

class FlatShader final : public LitShader {
 public:
  using LitShader::LitShader;

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override {
    ShaderNeeds wanted = LitShader::needs(surface);
    wanted.corners = wanted.face_normal = wanted.position_and_normal;
    return wanted;
  }

 private:
  void light(MaterialReader& /*reader*/, const LightingInputs& inputs, FragmentBatch& batch) const override {
    Values3 centres;
    const auto& [a, b, c] = batch.corner_position;
    for (size_t axis = 0; axis < 3; ++axis) {
      for (int i = 0; i < inputs.count; ++i) centres[axis][i] = (a[axis][i] + b[axis][i] + c[axis][i]) * (1 / 3.0F);
    }
    light_points(uniforms(), inputs, centres, batch.face_normal, batch.radiance);
  }
};

}  // namespace

std::unique_ptr<Shader> make_flat_shader(const Uniforms& uniforms) { return std::make_unique<FlatShader>(uniforms); }

}  // namespace durer
