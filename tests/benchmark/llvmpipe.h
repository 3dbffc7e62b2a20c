// The yardstick: the work of --preset=basic, done by Mesa's CPU implementation of OpenGL.
#pragma once

#include <optional>

#include "engine/core/settings.h"

namespace durer::benchmark {

struct PeerResult {
  std::string name;
  std::vector<double> frame_ms;
  Image last_image;
};

/// Times llvmpipe as it draws the scene's triangles and splats along the orbit that time_orbit() uses. Returns nothing
/// if llvmpipe is not installed.
std::optional<PeerResult> time_llvmpipe(const RenderRequest& start, int frames);

}  // namespace durer::benchmark
