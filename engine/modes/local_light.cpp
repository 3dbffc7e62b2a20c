#include "engine/modes/local_light.h"

#include "engine/core/shadings.h"
#include "engine/passes/transmission_buffer.h"

namespace durer {

std::unique_ptr<Drawing> make_shading_drawing() {
  struct WithShading final : Drawing {
    void start(Pipeline& pipeline) override {
      pipeline.list_draws({.make_shader = info_of(pipeline.request.settings.shading).make_shader});
      if (shows_refraction(*pipeline.request.scene, pipeline.request.settings)) transmission_buffer.draw(pipeline);
    }

    TransmissionBuffer transmission_buffer;
  };
  return std::make_unique<WithShading>();
}

}  // namespace durer
