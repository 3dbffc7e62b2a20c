// The world-space shading normal as a colour: each byte is 255 (n + 1) / 2.
#include "shaders_cpu/surface_values.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "shaders_cpu/normals.cpp"
#include <hwy/foreach_target.h>

#include "renderer/core/colour-inl.h"

HWY_BEFORE_NAMESPACE();
namespace durer::HWY_NAMESPACE {

void normals_to_colour(bool has_normals, FragmentBatch& batch) {
  for (int i = 0; i < batch.count; i += kLanes) {
    const Floats3 normal = has_normals ? normalize(load3(batch.normal, i)) : splat(vec3(0));
    store3(srgb_to_linear(mul_add(normal, splat(0.5F), splat(vec3(0.5F)))), batch.radiance, i);
  }
}

}  // namespace durer::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace durer {

HWY_EXPORT(normals_to_colour);

namespace {

class NormalsShader final : public MaterialShader {
 public:
  explicit NormalsShader(const Uniforms& uniforms) : MaterialShader(uniforms, {.lighting = true}) {}

 private:
  void find_radiance(MaterialReader& reader) const override {
    const bool has_normals = reader.surface.submesh->has_normals;
    if (has_normals) reader.apply_normal_map();
    HWY_DYNAMIC_DISPATCH(normals_to_colour)(has_normals, reader.batch);
  }
};

}  // namespace

std::unique_ptr<Shader> make_normals_shader(const Uniforms& uniforms) {
  return std::make_unique<NormalsShader>(uniforms);
}

}  // namespace durer
#endif
