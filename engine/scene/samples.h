// The models that are built into the executable.
#pragma once

#include <span>

#include "renderer/scene/scene.h"

namespace durer {

struct SampleInfo {
  const char* name;  ///< The name on the command line, and of its file in assets.
  const char* label;
  const char* title;
};

/// Lists the samples. The first is the solid, sphere and magic square of Dürer's Melencolia I.
std::span<const SampleInfo> all_samples();
Scene sample_scene(ThreadPool& pool, const SampleInfo& sample = all_samples().front());

}  // namespace durer
