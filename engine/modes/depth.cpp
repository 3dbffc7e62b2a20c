// Shows depth as grey, stretched over the range that is in view. A depth prepass finds that range.
#include "engine/modes/table.h"
#include "engine/passes/pipeline.h"

namespace durer {
namespace {

class DepthDrawing final : public Drawing {
 public:
  void start(Pipeline& pipeline) override {
    pipeline.list_draws({.make_shader = make_depth_shader});
    depth_.resize(pipeline.request.size);
    pipeline.rasterise_depth(depth_.view());
    if (!pipeline.interrupted()) fit_range(pipeline.draw_list().volume(), pipeline.uniforms);
    pipeline.splat_grey_range =
        dvec2(pipeline.uniforms.nearest, pipeline.uniforms.farthest) * pipeline.uniforms.space.scale;
  }

 private:
  void fit_range(const ViewVolume& volume, Uniforms& uniforms) const {
    // Positive floats have the same order as their bits. Subtracting 1 as unsigned keeps an empty pixel's 0 from being
    // the minimum.
    uint32_t nearest = 0;
    uint32_t farthest = ~0U;
    for (int y = 0; y < depth_.height(); ++y) {
      for (const float depth : std::span(depth_.row(y), depth_.width())) {
        nearest = std::max(nearest, glm::floatBitsToUint(depth));
        farthest = std::min(farthest, glm::floatBitsToUint(depth) - 1);
      }
    }
    const auto distance = [&](uint32_t bits) {
      return static_cast<float>(volume.distance_at(glm::uintBitsToFloat(bits)) / uniforms.space.scale);
    };
    uniforms.nearest = distance(nearest);
    // A wall that faces the camera has no depth range, and its rounding errors must not be stretched into a pattern.
    uniforms.farthest = std::max(distance(farthest + 1), uniforms.nearest * 1.001F + 1e-4F);
  }

  Plane<float> depth_;
};

}  // namespace

extern const Mode kDepthMode{
    .name = "depth",
    .label = "Depth",
    .hint = "Near is dark, and far is light (F3)",
    .function_key = 3,
    .is_common = true,
    .make_drawing = []() -> std::unique_ptr<Drawing> { return std::make_unique<DepthDrawing>(); },
    .textures = false,
    .lit = false,
    .draws_splats = true};

}  // namespace durer
