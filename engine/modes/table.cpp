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
extern const Mode kBaseColourMode;
extern const Mode kRoughnessMode;
extern const Mode kMetalnessMode;
extern const Mode kOcclusionMapMode;
extern const Mode kEmissionMode;
extern const Mode kVertexColourMode;
extern const Mode kUvCheckerMode;
extern const Mode kMatcapMode;

namespace {

template <class Test>
const Mode* first_mode(const Test& test) {
  const auto found =
      std::find_if(all_modes().begin(), all_modes().end(), [&](const Mode* mode) { return test(*mode); });
  return found == all_modes().end() ? nullptr : *found;
}

}  // namespace

std::span<const Mode* const> all_modes() {
  static constexpr std::array kModes{&kTexturedMode,   &kShadedMode,       &kUnlitMode,     &kDepthMode,
                                     &kNormalsMode,    &kWireframeMode,    &kPrtMode,       &kOcclusionMode,
                                     &kRadiosityMode,  &kRaytraceMode,     &kPathtraceMode, &kPhotonMode,
                                     &kBaseColourMode, &kRoughnessMode,    &kMetalnessMode, &kOcclusionMapMode,
                                     &kEmissionMode,   &kVertexColourMode, &kUvCheckerMode, &kMatcapMode};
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
  return *first_mode([](const Mode& mode) { return mode.bake_storage != nullptr; });
}

}  // namespace durer
