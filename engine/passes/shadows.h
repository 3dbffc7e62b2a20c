// Keeps a shadow map for each light, and redraws only those whose light or scene has changed.
#pragma once

#include "engine/core/settings.h"
#include "renderer/lighting/shadow_map.h"
#include "shaders_cpu/shaders.h"

namespace durer {

class Shadows {
 public:
  /// Sets uniforms.shadows for uniforms.lights.
  void update(const RenderRequest& request, std::span<const DrawCall> casters, size_t casting, Rasteriser& rasteriser,
              Uniforms& uniforms);

 private:
  struct Slot {
    ShadowMap map;
    std::weak_ptr<const Scene> scene;
    Cutaway cutaway;
    Light light;
    bool simplified = false;
  };
  std::array<Slot, kMaxLights> slots_;
};

}  // namespace durer
