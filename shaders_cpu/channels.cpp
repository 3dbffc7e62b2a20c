// Shows one input of each material.
#include "shaders_cpu/shaders.h"
#include "shaders_cpu/surface_values.h"

namespace durer {
namespace {

class ChannelShader final : public MaterialShader {
 public:
  ChannelShader(const Uniforms& uniforms, MaterialChannel channel)
      : MaterialShader(uniforms, {.colour = true}), channel_(channel) {}

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override {
    ShaderNeeds wanted = MaterialShader::needs(surface);
    wanted.colour |= surface.submesh->has_colours;
    if (const PbrMaterial* pbr = surface.material->pbr.get())
      pbr->for_each_map(
          [&](const TextureMap& map) { wanted.uv_sets |= is_shown(map, surface, uniforms()) ? 1U << map.uv_set : 0; });
    return wanted;
  }

 private:
  void find_radiance(MaterialReader& reader) const override {
    const Material& material = *reader.surface.material;
    ColourValues colour;
    switch (channel_) {
      case MaterialChannel::BaseColour:
        reader.find_base_colour(material.pbr ? material.pbr->base : material.diffuse, colour);
        break;
      case MaterialChannel::Emission: reader.find_colour(material.emission, material.emission_map, colour); break;
      case MaterialChannel::Roughness: return show_scalar(&PbrMaterial::roughness, reader);
      case MaterialChannel::Metalness: return show_scalar(&PbrMaterial::metallic, reader);
      case MaterialChannel::Occlusion: return show_scalar(&PbrMaterial::occlusion, reader);
      case MaterialChannel::VertexColour: return show_vertex_colours(reader);
    }
    for (size_t c = 0; c < 3; ++c) {
      for (int i = 0; i < reader.batch.count; ++i)
        reader.batch.radiance[c][i] = colour.channels[c][i & colour.index_mask];
    }
  }

  static void show_scalar(ScalarMap PbrMaterial::*member, MaterialReader& reader) {
    // The table is finer than the image's bytes, and saves a power for each pixel.
    constexpr int kSteps = 1023;
    static const auto kLinear = [] {
      std::array<float, kSteps + 1> table{};
      for (size_t i = 0; i < table.size(); ++i) table[i] = srgb_to_linear(static_cast<float>(i) / kSteps);
      return table;
    }();
    const Material& material = *reader.surface.material;
    const ScalarMap source = material.pbr ? *material.pbr.*member : pbr_from_classic(material).*member;
    ScalarValues scalar;
    reader.find_scalar(source, scalar);
    FragmentBatch& batch = reader.batch;
    for (int i = 0; i < batch.count; ++i) {
      const float value = scalar.values[i & scalar.index_mask];
      batch.radiance[0][i] = batch.radiance[1][i] = batch.radiance[2][i] =
          kLinear[value > 0 ? static_cast<size_t>(std::min(value, 1.0F) * kSteps) : 0];
    }
  }

  static void show_vertex_colours(MaterialReader& reader) {
    for (size_t c = 0; c < 3; ++c) {
      if (reader.surface.submesh->has_colours) {
        reader.batch.radiance[c] = reader.batch.colour[c];
      } else {
        reader.batch.radiance[c].fill(1);
      }
    }
  }

  MaterialChannel channel_;
};

}  // namespace

std::unique_ptr<Shader> make_channel_shader(const Uniforms& uniforms, MaterialChannel channel) {
  return std::make_unique<ChannelShader>(uniforms, channel);
}

}  // namespace durer
