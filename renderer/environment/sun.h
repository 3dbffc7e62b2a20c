// Takes the sun out of a sky, so that a lamp can stand in for it and cast shadows.
#pragma once

#include <memory>

#include "renderer/core/math.h"

namespace durer {

class EnvironmentMap;

struct Sun {
  vec3 direction{0};
  /// What a white matt surface that faces it shows.
  vec3 colour{0};
  /// The sky without it. Null if the sky has no sun.
  std::shared_ptr<const EnvironmentMap> rest;
};

Sun sun_of(const EnvironmentMap& sky);

}  // namespace durer
