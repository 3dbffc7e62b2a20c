#include "engine/modes/local_light.h"

#include "engine/shadings.h"

namespace durer {

std::unique_ptr<Drawing> make_shading_drawing() {
  struct WithShading final : Drawing {
    void start(Pipeline& pipeline) override {
      pipeline.list_draws({.make_shader = info_of(pipeline.shot.settings.shading).make_shader});
    }
  };
  return std::make_unique<WithShading>();
}

}  // namespace durer
