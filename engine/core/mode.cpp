#include "engine/core/mode.h"

namespace durer {

int bounces_of(const RenderSettings& settings) {
  return settings.global.bounces.value_or(settings.mode->default_bounces);
}

bool samples_adaptively(const RenderSettings& settings) {
  // Converged blocks are masked by depth, which the painter's algorithm ignores.
  return settings.quality.is_adaptive && settings.quality.samples == kAdaptiveSamples && !settings.mode->is_traced &&
         !settings.painter;
}

int passes_of(const RenderSettings& settings) {
  if (settings.mode->samples != SampleUse::Paths) return samples_adaptively(settings) ? 1 : settings.quality.samples;
  return settings.global.path_samples > 0 ? settings.global.path_samples : settings.mode->default_paths;
}

int& samples_of(RenderSettings& settings) {
  switch (settings.mode->samples) {
    case SampleUse::Paths: return settings.global.path_samples;
    case SampleUse::NodeDirections: return settings.global.node_samples;
    default: return settings.quality.samples;
  }
}

}  // namespace durer
