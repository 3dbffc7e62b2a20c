// The physically based shader: reads a material's maps, layer by layer, and has pbr_lighting light them.
#include "shaders_cpu/pbr_lighting.h"
#include "shaders_cpu/unlit.h"

namespace durer {
namespace {

/// Returns the map whose UVs define the tangents if the file has none.
const TextureMap& tangent_map_of(const Material& material, const PbrMaterial& pbr) {
  if (!material.normal_map && pbr.clearcoat && pbr.clearcoat->normal_map) return pbr.clearcoat->normal_map;
  return !material.normal_map && pbr.anisotropy ? pbr.anisotropy->map : material.normal_map;
}

bool has_tangents(const Surface& surface, const PbrMaterial& pbr) {
  return surface.submesh->has_tangents || surface.submesh->has_uv_set(tangent_map_of(*surface.material, pbr).uv_set);
}

/// Call this before the normal map is applied, because the coat does not follow that map.
void read_layers(const PbrMaterial& pbr, MaterialReader& reader, PbrInputs& inputs) {
  const FragmentBatch& batch = reader.batch;
  const bool can_tilt = has_tangents(reader.surface, pbr);
  if (const auto& layer = pbr.specular) {
    reader.find_scalar(layer->weight, inputs.specular_weight);
    reader.find_colour(layer->colour.factor, layer->colour.map, inputs.specular_colour);
  }
  if (const auto& layer = pbr.clearcoat) {
    reader.find_scalar(layer->weight, inputs.coat);
    reader.find_scalar(layer->roughness, inputs.coat_roughness);
    if (!can_tilt || !reader.tilt_normals(layer->normal_map, layer->normal_scale, inputs.coat_normal))
      inputs.coat_normal = batch.normal;
  }
  if (const auto& layer = pbr.sheen) {
    reader.find_colour(layer->colour.factor, layer->colour.map, inputs.sheen);
    reader.find_scalar(layer->roughness, inputs.sheen_roughness);
  }
  if (pbr.transmission) reader.find_scalar(*pbr.transmission, inputs.transmission);
  if (pbr.volume) reader.find_scalar(pbr.volume->thickness, inputs.thickness);
  if (const auto& layer = pbr.iridescence) {
    reader.find_scalar(layer->weight, inputs.iridescence);
    reader.find_scalar(layer->thickness, inputs.film_thickness);
  }
  if (const auto& layer = pbr.anisotropy)
    find_anisotropy(*layer, reader.texels_of(layer->map), can_tilt, batch, inputs);
}

void shade_pbr(const PbrMaterial& pbr, MaterialReader& reader) {
  const Material& material = *reader.surface.material;
  PbrInputs inputs;
  inputs.material = &pbr;
  reader.find_base_colour(pbr.base, inputs.base);
  reader.find_scalar(pbr.occlusion, inputs.occlusion);
  reader.find_scalar(pbr.metallic, inputs.metallic);
  reader.find_scalar(pbr.roughness, inputs.roughness);
  if (pbr.has_layers()) read_layers(pbr, reader, inputs);
  reader.apply_normal_map();
  reader.find_colour(material.emission_map && !reader.uniforms.textures ? vec3(0) : material.emission,
                     material.emission_map, inputs.emission);
  find_lit_fractions(reader.uniforms, reader.batch, inputs.lit_fraction);
  light_pbr(reader.uniforms, reader.surface, inputs, reader.batch);
}

class PbrShader final : public MaterialShader {
 public:
  explicit PbrShader(const Uniforms& uniforms)
      : MaterialShader(uniforms, {.colour = true, .lighting = true, .blending = true, .refraction = true}) {}

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override {
    const Material& material = *surface.material;
    ShaderNeeds wanted = MaterialShader::needs(surface);
    if (!wanted.position_and_normal) return wanted;
    wanted.face_normal = uniforms().shadows[0] != nullptr;
    wanted.refracts = material.refracts();
    if (!material.pbr) return wanted;
    const PbrMaterial& pbr = *material.pbr;
    pbr.for_each_map(
        [&](const TextureMap& map) { wanted.uv_sets |= is_shown(map, surface, uniforms()) ? 1U << map.uv_set : 0; });
    if ((pbr.anisotropy || (pbr.clearcoat && pbr.clearcoat->normal_map)) && has_tangents(surface, pbr)) {
      wanted.tangents = true;
      wanted.tangent_uv_set = tangent_map_of(material, pbr).uv_set;
      if (!surface.submesh->has_tangents) wanted.uv_sets |= 1U << wanted.tangent_uv_set;
    }
    bool has_maps = false;
    pbr.for_each_map([&](const TextureMap& map) { has_maps |= static_cast<bool>(map); });
    // A metal's radiance is not affine in its base colour. The width of a GGX lobe is about half of its alpha.
    if (!has_maps && !pbr.has_layers() && (pbr.metallic.factor == 0 || !material.diffuse_map))
      wanted.smooth = smooth_radiance_of(surface, uniforms(), wanted, pbr.roughness.factor * pbr.roughness.factor / 2);
    return wanted;
  }

 private:
  void find_radiance(MaterialReader& reader) const override {
    const Material& material = *reader.surface.material;
    if (!reader.surface.submesh->has_normals || material.is_unlit) return shade_unlit(reader);
    if (material.pbr) return shade_pbr(*material.pbr, reader);
    const PbrMaterial converted = pbr_from_classic(material);
    shade_pbr(converted, reader);
  }
};

class AutoShader final : public Shader {
 public:
  explicit AutoShader(const Uniforms& uniforms) : physical_(uniforms), classic_(make_blinn_phong_shader(uniforms)) {}

  [[nodiscard]] ShaderNeeds needs(const Surface& surface) const override { return shader_for(surface).needs(surface); }
  void shade(const Surface& surface, FragmentBatch& batch) const override { shader_for(surface).shade(surface, batch); }

 private:
  [[nodiscard]] const Shader& shader_for(const Surface& surface) const {
    return surface.material->pbr ? static_cast<const Shader&>(physical_) : *classic_;
  }

  PbrShader physical_;
  std::unique_ptr<Shader> classic_;
};

}  // namespace

std::unique_ptr<Shader> make_pbr_shader(const Uniforms& uniforms) { return std::make_unique<PbrShader>(uniforms); }
std::unique_ptr<Shader> make_auto_shader(const Uniforms& uniforms) { return std::make_unique<AutoShader>(uniforms); }

}  // namespace durer
