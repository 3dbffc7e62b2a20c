// Gouraud, "Continuous Shading of Curved Surfaces", 1971: lighting at the corners, blended across the face.
//
// The corners are lit for each batch of pixels and not once for each vertex. The result is the same, hidden vertices
// cost nothing, and no light has to be stored for both sides of every vertex.
#include "shaders_cpu/lighting.h"

namespace durer {
namespace {

class GouraudShader final : public LitShader {
 public:
  using LitShader::LitShader;

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override {
    ShaderNeeds wanted = LitShader::needs(surface);
    wanted.corners = wanted.position_and_normal;
    return wanted;
  }

 private:
  void light(MaterialReader& /*reader*/, const LightingInputs& inputs, FragmentBatch& batch) const override {
    for (size_t corner = 0; corner < 3; ++corner) {
      Values3 lit;
      light_points(uniforms(), inputs, batch.corner_position[corner], batch.corner_normal[corner], lit);
      for (size_t c = 0; c < 3; ++c) {
        if (corner == 0) batch.radiance[c].fill(0);
        for (int i = 0; i < inputs.count; ++i) batch.radiance[c][i] += lit[c][i] * batch.corner_weight[corner][i];
      }
    }
  }
};

}  // namespace

std::unique_ptr<Shader> make_gouraud_shader(const Uniforms& uniforms) {
  return std::make_unique<GouraudShader>(uniforms);
}

}  // namespace durer
