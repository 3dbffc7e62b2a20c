#pragma once

#include <memory>

#include "renderer/environment/environment_map.h"

namespace durer {

/// Returns the built-in studio environment: soft boxes in a grey room, arranged for a camera toward +Z. It is generated
/// on the first call.
std::shared_ptr<const EnvironmentMap> studio_environment();

}  // namespace durer
