// Draws one constant colour regardless of the material, for wireframes and for edges over shading.
#include <algorithm>

#include "shaders_cpu/shaders.h"

namespace durer {
namespace {

class LineColourShader final : public Shader {
 public:
  explicit LineColourShader(const Uniforms& uniforms) : uniforms_(uniforms) {}

  [[nodiscard]] ShaderNeeds needs(const Surface& /*surface*/) const override { return {}; }
  void shade(const Surface& /*surface*/, FragmentBatch& batch) const override {
    for (int c = 0; c < 3; ++c) std::fill_n(batch.radiance[c].begin(), batch.count, uniforms_.line_colour[c]);
  }

 private:
  const Uniforms& uniforms_;
};

}  // namespace

std::unique_ptr<Shader> make_line_colour_shader(const Uniforms& uniforms) {
  return std::make_unique<LineColourShader>(uniforms);
}

}  // namespace durer
