#pragma once

#include <memory>

#include "renderer/environment/environment_map.h"

namespace durer {

/// A photographer's studio: soft boxes in a grey room, for a camera that stands toward +Z. It is made at the first
/// call.
std::shared_ptr<const EnvironmentMap> studio_environment();

}  // namespace durer
