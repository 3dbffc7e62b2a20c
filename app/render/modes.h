// The table of modes. A new one is a shader and a row.
#pragma once

#include <span>

#include "app/render/settings.h"
#include "renderer/trace/integrator.h"
#include "shaders_cpu/shaders.h"

namespace durer {

using ShaderFactory = std::unique_ptr<Shader> (*)(const Uniforms&);

using IntegratorFactory = std::unique_ptr<Integrator> (*)(const TraceSetup&);

/// Where a mode's light is worked out.
enum class Method {
  Local,    ///< in the shader
  Lattice,  ///< beforehand, on the surfaces
  Traced,   ///< along rays from the eye
};

struct ModeInfo {
  Mode mode;
  const char* name;           ///< on the command line
  const char* label;          ///< in the overlay
  ShaderFactory make_shader;  ///< null where the shading decides
  bool textures;
  bool lit;
  Method method = Method::Local;
  const char* hint = nullptr;
  int bounces = 0;  ///< by default
  IntegratorFactory make_integrator = nullptr;
  /// By default, for each pixel. 0 where there is no noise, and anti-aliasing decides.
  int path_samples = 0;
};

std::span<const ModeInfo> all_modes();
const ModeInfo& info_of(Mode mode);

struct ShadingInfo {
  Shading shading;
  const char* name;
  const char* label;
  ShaderFactory make_shader;
  Highlight highlight;
};

std::span<const ShadingInfo> all_shadings();
const ShadingInfo& info_of(Shading shading);

ShaderFactory shader_for(const RenderSettings& settings);
int bounces_of(const RenderSettings& settings);
int passes_of(const RenderSettings& settings);

}  // namespace durer
