// Extracts the sun from an environment map, so that a directional light can replace it and cast shadows.
#pragma once

#include <memory>

#include "renderer/core/math.h"

namespace durer {

class EnvironmentMap;

struct Sun {
  vec3 direction{0};
  /// The radiance of a white diffuse surface that faces the sun.
  vec3 colour{0};
  /// The environment without the sun. It is null if there is no sun.
  std::shared_ptr<const EnvironmentMap> rest;
};

Sun sun_of(const EnvironmentMap& sky);

}  // namespace durer
