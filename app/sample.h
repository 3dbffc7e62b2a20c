#pragma once

#include "renderer/scene/scene.h"

namespace durer {

/// The built-in model: the solid, sphere and magic square of Dürer's Melencolia I.
Scene sample_scene(ThreadPool& pool);

}  // namespace durer
