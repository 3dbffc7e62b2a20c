// The built-in outdoor environments, which are generated from a few colours.
#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "renderer/environment/environment_map.h"

namespace durer {

struct OutdoorSky {
  const char* name;  ///< The name on the command line, which is also the map's file().
  const char* label;
  /// The radiance overhead, at the horizon and of the ground.
  vec3 zenith;
  vec3 horizon;
  vec3 ground;
  /// The sun's height above the horizon, in degrees.
  float sun_elevation;
  /// The radiance of a white surface that faces the sun, from the sun alone.
  vec3 sun;
  /// The radiance of the haze next to the sun.
  vec3 glow;
};

std::span<const OutdoorSky> all_outdoor_skies();
/// Returns null if no built-in sky has this name.
const OutdoorSky* find_outdoor_sky(std::string_view name);
std::shared_ptr<const EnvironmentMap> make_environment(const OutdoorSky& sky);

}  // namespace durer
