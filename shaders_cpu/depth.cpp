// Shows view depth as grey. Near is black, far is white, and the sRGB byte is linear in between.
#include "shaders_cpu/surface_values.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shaders_cpu/depth.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

void depth_to_grey(const Uniforms& uniforms, FragmentBatch& batch) {
  const Floats per_unit = splat(1 / (uniforms.farthest - uniforms.nearest));
  for (int i = 0; i < batch.count; i += kLanes) {
    const Floats depth = dot(load3(batch.position, i) - splat(uniforms.eye), splat(uniforms.forward));
    const Floats grey = srgb_to_linear(saturate((depth - splat(uniforms.nearest)) * per_unit));
    store3({grey, grey, grey}, batch.radiance, i);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(depth_to_grey);

namespace {

class DepthShader final : public MaterialShader {
 public:
  explicit DepthShader(const Uniforms& uniforms) : MaterialShader(uniforms, {}) {}

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override {
    ShaderNeeds wanted = MaterialShader::needs(surface);
    wanted.position_and_normal = true;
    return wanted;
  }

 private:
  void find_radiance(MaterialReader& reader) const override {
    HWY_DYNAMIC_DISPATCH(depth_to_grey)(uniforms(), reader.batch);
  }
};

}  // namespace

std::unique_ptr<Shader> make_depth_shader(const Uniforms& uniforms) { return std::make_unique<DepthShader>(uniforms); }

}  // namespace durer
#endif
