#include "app/render/modes.h"

#include <algorithm>
#include <array>

namespace durer {

std::span<const ModeInfo> all_modes() {
  static constexpr std::array kModes{
      ModeInfo{Mode::Textured, "textured", "Textured", nullptr, true, true},
      ModeInfo{Mode::Shaded, "shaded", "Shaded", nullptr, false, true},
      ModeInfo{Mode::Unlit, "unlit", "Unlit", make_unlit_shader, true, false},
      ModeInfo{Mode::Depth, "depth", "Depth", make_depth_shader, false, false},
      ModeInfo{Mode::Normals, "normals", "Normals", make_normals_shader, true, false},
      ModeInfo{Mode::Wireframe, "wireframe", "Wireframe", make_ink_shader, false, false},
      ModeInfo{Mode::Prt, "prt", "PRT", make_stored_light_shader, true, true, Method::Lattice,
               "Soft shadows and colour bleeding, baked once. The lights stay free to move", 3},
      ModeInfo{Mode::Occlusion, "occlusion", "Occlusion", make_stored_light_shader, true, true, Method::Lattice,
               "Soft shading in about a second, which follows objects as they move", 1},
      ModeInfo{Mode::Radiosity, "radiosity", "Radiosity", make_stored_light_shader, true, true, Method::Lattice,
               "Sharp shadows and bounced light, solved once for fixed lights", 16},
      ModeInfo{Mode::Raytrace, "raytrace", "Ray trace", nullptr, true, true, Method::Traced,
               "Hard shadows, mirrors and glass", 8, make_ray_tracer},
      ModeInfo{Mode::Pathtrace, "pathtrace", "Path trace", nullptr, true, true, Method::Traced,
               "The most faithful picture. It clears while the camera rests", 8, make_path_tracer, 64},
      ModeInfo{Mode::Photon, "photon", "Photons", nullptr, true, true, Method::Traced,
               "Like path tracing, with caustics under glass", 8, make_photon_mapper, 32},
  };
  return kModes;
}

const ModeInfo& info_of(Mode mode) {
  return *std::find_if(all_modes().begin(), all_modes().end(),
                       [mode](const ModeInfo& info) { return info.mode == mode; });
}

std::span<const ShadingInfo> all_shadings() {
  static constexpr std::array kShadings{
      ShadingInfo{Shading::BlinnPhong, "blinn-phong", "Blinn-Phong", make_blinn_phong_shader, Highlight::Blinn},
      ShadingInfo{Shading::Phong, "phong", "Phong", make_blinn_phong_shader, Highlight::Phong},
      ShadingInfo{Shading::Lambert, "lambert", "Lambert", make_blinn_phong_shader, Highlight::None},
      ShadingInfo{Shading::Gouraud, "gouraud", "Gouraud", make_gouraud_shader, Highlight::Blinn},
      ShadingInfo{Shading::Flat, "flat", "Flat", make_flat_shader, Highlight::Blinn},
  };
  return kShadings;
}

const ShadingInfo& info_of(Shading shading) {
  return *std::find_if(all_shadings().begin(), all_shadings().end(),
                       [shading](const ShadingInfo& info) { return info.shading == shading; });
}

ShaderFactory shader_for(const RenderSettings& settings) {
  const ShaderFactory own = info_of(settings.mode).make_shader;
  return own != nullptr ? own : info_of(settings.shading).make_shader;
}

int bounces_of(const RenderSettings& settings) {
  return settings.global.bounces.value_or(info_of(settings.mode).bounces);
}

int passes_of(const RenderSettings& settings) {
  const int usual = info_of(settings.mode).path_samples;
  if (usual == 0) return settings.quality.samples;
  return settings.global.path_samples > 0 ? settings.global.path_samples : usual;
}

}  // namespace durer
