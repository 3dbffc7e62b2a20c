#include "formats/gltf/gltf_material.h"
#include "formats/gltf/separate_maps.h"
#include "renderer/material/derived_maps.h"

namespace durer {
namespace {

constexpr float kLargestFactor = 1e9F;
enum TexelChannel : uint8_t { kRed, kGreen, kBlue, kAlpha };

vec3 unit_colour(GltfValue colour, double fallback) {
  return glm::clamp(dvec3(colour.vector(dvec4(fallback))), 0.0, 1.0);
}

GltfValue layer_of(GltfValue material, const std::string& name) { return material.extension("KHR_materials_" + name); }

/// Returns the base colour factor of whichever workflow the material uses.
GltfValue base_factor_of(GltfValue material) {
  const GltfValue older = layer_of(material, "pbrSpecularGlossiness");
  return older ? older["diffuseFactor"] : material["pbrMetallicRoughness"]["baseColorFactor"];
}

class PbrReader {
 public:
  PbrReader(GltfValue source, GltfTextures& textures, GltfUvLayout& layout, PbrMaterial& pbr)
      : source_(source), textures_(textures), layout_(layout), pbr_(pbr) {}

  /// A layer whose strength is 0 is omitted, so that it costs nothing.
  void read() {
    const GltfValue occlusion = source_["occlusionTexture"];
    const float strength = occlusion["strength"].number_within(1, 0, 1);
    pbr_.occlusion = {.factor = strength, .offset = 1 - strength};
    bind(occlusion, kRed, pbr_.occlusion);
    if (const GltfValue older = layer_of(source_, "pbrSpecularGlossiness")) {
      read_specular_glossiness(older);
    } else {
      read_metallic_roughness(source_["pbrMetallicRoughness"]);
    }
    read_clearcoat(layer_of(source_, "clearcoat"));
    read_sheen(layer_of(source_, "sheen"));
    read_transmission(layer_of(source_, "transmission"), layer_of(source_, "volume"));
    read_iridescence(layer_of(source_, "iridescence"));
    read_anisotropy(layer_of(source_, "anisotropy"));
  }

 private:
  /// Alpha is linear in either kind of texture, so it can share a colour's.
  void bind(GltfValue reference, TexelChannel channel, ScalarMap& value) {
    value.channel = channel;
    textures_.bind(reference, channel == kAlpha ? TexelKind::OpaqueColour : TexelKind::Data, layout_, value.map);
  }
  void read_fraction(GltfValue layer, const std::string& name, float fallback, TexelChannel channel, ScalarMap& value) {
    value.factor = layer[name + "Factor"].number_within(fallback, 0, 1);
    bind(layer[name + "Texture"], channel, value);
  }

  void read_metallic_roughness(GltfValue values) {
    pbr_.metallic.factor = values["metallicFactor"].number_within(1, 0, 1);
    pbr_.roughness.factor = values["roughnessFactor"].number_within(1, 0, 1);
    bind(values["metallicRoughnessTexture"], kBlue, pbr_.metallic);
    bind(values["metallicRoughnessTexture"], kGreen, pbr_.roughness);
    if (const GltfValue separate = source_.extension(kSeparateMaps)) {
      bind(separate["metallic"], kRed, pbr_.metallic);
      bind(separate["roughness"], kRed, pbr_.roughness);
    }
    constexpr float kLargestIor = 1000;
    const float ior = layer_of(source_, "ior")["ior"].number_within(pbr_.ior, 0, kLargestIor);
    pbr_.ior = ior == 0 ? kLargestIor : std::max(ior, 1.0F);  // The value 0 means an infinite index.
    const GltfValue layer = layer_of(source_, "specular");
    const vec3 colour = glm::clamp(dvec3(layer["specularColorFactor"].vector(dvec4(1))), 0.0, double{kLargestFactor});
    if (colour == vec3(1) && layer["specularFactor"].number(1) == 1 && !layer["specularTexture"] &&
        !layer["specularColorTexture"])
      return;
    PbrMaterial::Specular& specular = pbr_.specular.emplace(PbrMaterial::Specular{.colour = {colour}});
    read_fraction(layer, "specular", 1, kAlpha, specular.weight);
    textures_.bind(layer["specularColorTexture"], TexelKind::OpaqueColour, layout_, specular.colour.map);
  }

  void read_specular_glossiness(GltfValue values) {
    pbr_.ior = pbr_.metallic.factor = 0;
    pbr_.roughness = {.factor = -values["glossinessFactor"].number_within(1, 0, 1), .offset = 1};
    bind(values["specularGlossinessTexture"], kAlpha, pbr_.roughness);
    ColourMap& colour =
        pbr_.specular.emplace(PbrMaterial::Specular{.colour = {unit_colour(values["specularFactor"], 1)}}).colour;
    textures_.bind(values["specularGlossinessTexture"], TexelKind::OpaqueColour, layout_, colour.map);
  }

  void read_clearcoat(GltfValue layer) {
    if (layer["clearcoatFactor"].number(0) <= 0) return;
    PbrMaterial::Clearcoat& coat = pbr_.clearcoat.emplace(PbrMaterial::Clearcoat{});
    read_fraction(layer, "clearcoat", 0, kRed, coat.weight);
    read_fraction(layer, "clearcoatRoughness", 0, kGreen, coat.roughness);
    textures_.bind(layer["clearcoatNormalTexture"], TexelKind::Data, layout_, coat.normal_map);
    coat.normal_scale = layer["clearcoatNormalTexture"]["scale"].number_within(1, -100, 100);
  }

  void read_sheen(GltfValue layer) {
    const vec3 colour = unit_colour(layer["sheenColorFactor"], 0);
    if (colour == vec3(0)) return;
    PbrMaterial::Sheen& sheen = pbr_.sheen.emplace(PbrMaterial::Sheen{.colour = {colour}});
    textures_.bind(layer["sheenColorTexture"], TexelKind::OpaqueColour, layout_, sheen.colour.map);
    read_fraction(layer, "sheenRoughness", 0, kAlpha, sheen.roughness);
  }

  void read_transmission(GltfValue layer, GltfValue inside) {
    if (layer["transmissionFactor"].number(0) <= 0) return;
    read_fraction(layer, "transmission", 0, kRed, pbr_.transmission.emplace());
    const float thickness = inside["thicknessFactor"].number_within(0, 0, kLargestFactor);
    if (thickness <= 0) return;
    PbrMaterial::Volume& volume = pbr_.volume.emplace(PbrMaterial::Volume());
    volume.thickness.factor = thickness;
    volume.attenuation_colour = unit_colour(inside["attenuationColor"], 1);
    volume.attenuation_distance = inside["attenuationDistance"].number_within(0, 0, kLargestFactor);
    bind(inside["thicknessTexture"], kGreen, volume.thickness);
  }

  void read_iridescence(GltfValue layer) {
    // This is in nanometres. Even a hundredth of this thickness shows no colours.
    constexpr float kThickest = 1e5F;
    if (layer["iridescenceFactor"].number(0) <= 0) return;
    PbrMaterial::Iridescence& film = pbr_.iridescence.emplace(PbrMaterial::Iridescence{});
    read_fraction(layer, "iridescence", 0, kRed, film.weight);
    film.ior = layer["iridescenceIor"].number_within(film.ior, 1, 100);
    film.thickness.offset = layer["iridescenceThicknessMinimum"].number_within(100, 0, kThickest);
    film.thickness.factor =
        layer["iridescenceThicknessMaximum"].number_within(400, 0, kThickest) - film.thickness.offset;
    bind(layer["iridescenceThicknessTexture"], kGreen, film.thickness);
  }

  void read_anisotropy(GltfValue layer) {
    const float strength = layer["anisotropyStrength"].number_within(0, 0, 1);
    if (strength <= 0) return;
    pbr_.anisotropy = {strength, layer["anisotropyRotation"].number_within(0, -kLargestFactor, kLargestFactor)};
    textures_.bind(layer["anisotropyTexture"], TexelKind::Data, layout_, pbr_.anisotropy->map);
  }

  GltfValue source_;
  GltfTextures& textures_;
  GltfUvLayout& layout_;
  PbrMaterial& pbr_;
};

/// Sets the values for the classic shading models. A .prt file stores a hash of them, so they must not change.
void set_classic_values(GltfValue source, const PbrMaterial& pbr, Material& material) {
  const GltfValue older = layer_of(source, "pbrSpecularGlossiness");
  material.diffuse = pbr.base;
  material.opacity = pbr.opacity;
  set_classic_highlight(
      older ? 1 - older["glossinessFactor"].number(1) : source["pbrMetallicRoughness"]["roughnessFactor"].number(1),
      material);
  if (!pbr.transmission) return;
  material.illumination = 7;
  material.opacity *= std::max(1 - pbr.transmission->factor, Material::kClearGlassOpacity);
  material.transmission = material.diffuse;
  material.refractive_index = layer_of(source, "ior")["ior"].number_within(1.5F, 1, 10);
}

void read_alpha(GltfValue source, PbrMaterial& pbr, Material& material) {
  const std::string_view mode = source["alphaMode"].text();
  const float alpha = base_factor_of(source)[size_t{3}].number_within(1, 0, 1);
  material.uses_vertex_alpha = mode == "BLEND" || mode == "MASK";
  if (mode == "BLEND") pbr.opacity = alpha;
  if (mode != "MASK") return;
  const float cutoff = source["alphaCutoff"].number_within(0.5F, 0, 2);
  if (alpha < cutoff) pbr.opacity = 0;
  material.alpha_cutoff = cutoff / std::max(alpha, 1e-9F);
}

bool judges_alpha(GltfValue source) { return source.extension(kSeparateMaps)["judgeAlpha"].is_true(); }

/// A separate opacity map provides its alpha, or its brightness if it has no alpha.
void choose_opacity_channel(Material& material) {
  const auto texels = material.opacity_map.texture->level(0);
  material.opacity_channel = coverage_of(texels, kAlpha) == Coverage::Opaque ? kRed : kAlpha;
  material.opacity_map_coverage = coverage_of(texels, material.opacity_channel);
}

}  // namespace

void read_gltf_material(GltfValue source, GltfTextures& textures, GltfUvLayout& layout, Material& material) {
  const auto pbr = std::make_shared<PbrMaterial>();
  material.pbr = pbr;
  material.is_double_sided = source["doubleSided"].is_true();
  material.is_flat_without_normals = true;
  if (!source) return;
  material.name = printable(source["name"].text());
  material.is_unlit = static_cast<bool>(layer_of(source, "unlit"));
  pbr->base = unit_colour(base_factor_of(source), 1);
  read_alpha(source, *pbr, material);
  const GltfValue older_map = layer_of(source, "pbrSpecularGlossiness")["diffuseTexture"];
  textures.bind(older_map ? older_map : source["pbrMetallicRoughness"]["baseColorTexture"],
                material.uses_vertex_alpha || judges_alpha(source) ? TexelKind::Colour : TexelKind::OpaqueColour,
                layout, material.diffuse_map);
  material.emission = unit_colour(source["emissiveFactor"], 0) *
                      layer_of(source, "emissive_strength")["emissiveStrength"].number_within(1, 0, kLargestFactor);
  textures.bind(source["emissiveTexture"], TexelKind::OpaqueColour, layout, material.emission_map);
  textures.bind(source["normalTexture"], TexelKind::Data, layout, material.normal_map);
  textures.bind(source.extension(kSeparateMaps)["opacity"], TexelKind::Data, layout, material.opacity_map);
  material.bump_strength = source["normalTexture"]["scale"].number_within(1, -100, 100);
  PbrReader(source, textures, layout, *pbr).read();
  set_classic_values(source, *pbr, material);
}

void finish_gltf_material(GltfValue source, std::map<const Texture*, Coverage>& coverages, Material& material) {
  // Without their maps, the whole surface would emit and be fully metallic.
  if (source["emissiveTexture"] && !material.emission_map) material.emission = vec3(0);
  if ((source["pbrMetallicRoughness"]["metallicRoughnessTexture"] || source.extension(kSeparateMaps)["metallic"]) &&
      !material.pbr->metallic.map) {
    const auto plain = std::make_shared<PbrMaterial>(*material.pbr);
    plain->metallic.factor = 0;
    material.pbr = plain;
  }
  for (TextureMap* map : {&material.diffuse_map, &material.emission_map, &material.opacity_map}) {
    if (!*map) *map = {};
  }
  if (material.opacity_map) return choose_opacity_channel(material);
  if (!(material.uses_vertex_alpha || judges_alpha(source)) || !material.diffuse_map) return;
  const Texture& texture = *material.diffuse_map.texture;
  const auto [coverage, is_new] = coverages.try_emplace(&texture);
  if (is_new) coverage->second = coverage_of(texture.level(0), kAlpha);
  if (coverage->second == Coverage::Opaque || (judges_alpha(source) && is_wholly_clear(texture.level(0)))) return;
  material.opacity_map = material.diffuse_map;
  material.opacity_map_coverage = judges_alpha(source)    ? coverage->second
                                  : material.alpha_cutoff ? Coverage::CutOut
                                                          : Coverage::Blended;
}

}  // namespace durer
