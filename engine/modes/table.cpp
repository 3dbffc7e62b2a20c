#include "engine/modes/table.h"

#include <algorithm>
#include <array>

namespace durer {

extern const Mode kTexturedMode;
extern const Mode kShadedMode;
extern const Mode kUnlitMode;
extern const Mode kDepthMode;
extern const Mode kNormalsMode;
extern const Mode kWireframeMode;
extern const Mode kPrtMode;
extern const Mode kOcclusionMode;
extern const Mode kRadiosityMode;
extern const Mode kRaytraceMode;
extern const Mode kPathtraceMode;
extern const Mode kPhotonMode;

namespace {

template <class Test>
const Mode* first_mode(const Test& test) {
  const auto found =
      std::find_if(all_modes().begin(), all_modes().end(), [&](const Mode* mode) { return test(*mode); });
  return found == all_modes().end() ? nullptr : *found;
}

}  // namespace

std::span<const Mode* const> all_modes() {
  static constexpr std::array kModes{&kTexturedMode,  &kShadedMode,    &kUnlitMode,     &kDepthMode,
                                     &kNormalsMode,   &kWireframeMode, &kPrtMode,       &kOcclusionMode,
                                     &kRadiosityMode, &kRaytraceMode,  &kPathtraceMode, &kPhotonMode};
  return kModes;
}

const Mode& default_mode() { return *all_modes().front(); }

const Mode* find_mode(std::string_view name) {
  return first_mode([&](const Mode& mode) { return mode.name == name; });
}

const Mode& shading_mode(bool textures) {
  return *first_mode([&](const Mode& mode) { return mode.uses_shading && mode.textures == textures; });
}

const Mode& baking_mode() {
  return *first_mode([](const Mode& mode) { return mode.bakes; });
}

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
