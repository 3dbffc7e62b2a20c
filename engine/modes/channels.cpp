// The modes for checking an asset, each of which shows one property of its surfaces.
#include "engine/core/mode.h"
#include "engine/passes/pipeline.h"

namespace durer {
namespace {

template <MaterialChannel kChannel>
std::unique_ptr<Shader> make_shader_of(const Uniforms& uniforms) {
  return make_channel_shader(uniforms, kChannel);
}

template <ShaderFactory kShader>
constexpr Mode channel_mode(const char* name, const char* label, const char* hint) {
  return {.name = name,
          .label = label,
          .hint = hint,
          .is_channel = true,
          .make_drawing = make_plain_drawing<kShader>,
          .lit = false};
}

}  // namespace

extern const Mode kBaseColourMode = channel_mode<make_shader_of<MaterialChannel::BaseColour>>(
    "base-color", "Base colour", "The colour factor times its texture and the vertex colours");
extern const Mode kRoughnessMode = channel_mode<make_shader_of<MaterialChannel::Roughness>>(
    "roughness", "Roughness", "Black is smooth, and white is rough");
extern const Mode kMetalnessMode =
    channel_mode<make_shader_of<MaterialChannel::Metalness>>("metalness", "Metalness", "White is metal");
extern const Mode kOcclusionMapMode = channel_mode<make_shader_of<MaterialChannel::Occlusion>>(
    "occlusion-map", "Occlusion map", "The material's baked ambient occlusion");
extern const Mode kEmissionMode = channel_mode<make_shader_of<MaterialChannel::Emission>>(
    "emission", "Emission", "The light that the material emits");
extern const Mode kVertexColourMode = channel_mode<make_shader_of<MaterialChannel::VertexColour>>(
    "vertex-color", "Vertex colour", "A mesh without vertex colours is white");
extern const Mode kUvCheckerMode = channel_mode<make_uv_checker_shader>(
    "uv-checker", "UV checker", "Shows stretching and seams. A mesh without UVs is grey");
extern const Mode kMatcapMode =
    channel_mode<make_matcap_shader>("matcap", "Matcap", "Polished clay, which shows the form");

}  // namespace durer
