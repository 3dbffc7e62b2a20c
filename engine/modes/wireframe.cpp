// Draws only the edges of the polygons.
#include "engine/modes/table.h"
#include "engine/passes/pipeline.h"

namespace durer {
namespace {

class WireframeDrawing final : public Drawing {
 public:
  void start(Pipeline& pipeline) override {
    constexpr vec3 kLightLineColour(0.75F);
    const RenderSettings& settings = pipeline.request.settings;
    const bool is_on_dark = !settings.transparent && settings.background.top.g + settings.background.bottom.g < 1;
    if (is_on_dark) pipeline.uniforms.line_colour = kLightLineColour;
    pipeline.list_draws({.use = FaceStyle::Use::Outlined});
  }
};

}  // namespace

extern const Mode kWireframeMode{
    .name = "wireframe",
    .label = "Wireframe",
    .hint = "Show only the edges of the polygons",
    .is_common = true,
    .make_drawing = []() -> std::unique_ptr<Drawing> { return std::make_unique<WireframeDrawing>(); },
    .textures = false,
    .lit = false,
    .is_wireframe = true};

}  // namespace durer
