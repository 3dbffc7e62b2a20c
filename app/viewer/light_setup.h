// The part of the viewer's state that describes the lighting, as a plain value that can be undone.
#pragma once

#include "engine/core/settings.h"

namespace durer {

/// Records what the viewer changed on the user's behalf, so that it can be changed back.
struct LightOrigins {
  /// True if an environment map replaced the default lights.
  bool sky_replaced_lights = false;
  /// True if an environment map turned tone mapping on.
  bool sky_chose_tone = false;
  /// The rig that was converted to fixed lights when the user edited one.
  std::optional<Rig> edited_rig;

  bool operator==(const LightOrigins&) const = default;
};

struct LightSetup {
  Rig rig = Rig::Studio;
  std::vector<Light> lights;
  std::optional<bool> file_lights;
  std::optional<Ambient> ambient;
  HdrEnvironment hdr;
  Tone tone;
  LightOrigins origins;

  static LightSetup of(const RenderSettings& settings, const LightOrigins& origins) {
    return {settings.rig,  settings.lights, settings.file_lights, settings.environment, settings.hdr,
            settings.tone, origins};
  }
  void apply_to(RenderSettings& settings) const {
    settings.rig = rig;
    settings.lights = lights;
    settings.file_lights = file_lights;
    settings.environment = ambient;
    settings.hdr = hdr;
    settings.tone = tone;
  }
  bool operator==(const LightSetup&) const = default;
};

}  // namespace durer
