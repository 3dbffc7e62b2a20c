#include "formats/usd/convert/usd_materials.h"

#include <span>
#include <tuple>
#include "formats/files/preview.h"
#include "formats/usd/convert/usd_binding.h"
#include "formats/usd/convert/usd_primvar.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using UsdRecoding = UsdTextures::Recoding;

class SurfaceConverter {
 public:
  SurfaceConverter(const UsdMaterial& source, const UsdSurface& surface, UsdTextures& textures)
      : source_(source), surface_(surface), textures_(textures) {}

  void convert(Material& material) {
    const auto pbr = std::make_shared<PbrMaterial>();
    const ColourMap base =
        colour(kUsdDiffuse, surface_[kUsdOpacity].texture ? TexelKind::Colour : TexelKind::OpaqueColour);
    pbr->base = source_.colour_primvar.empty() ? glm::min(base.factor, 1.0F) : vec3(1);
    material.diffuse_map = base.map;
    const ColourMap emission = colour(kUsdEmissive, TexelKind::OpaqueColour);
    material.emission = emission.factor;
    material.emission_map = emission.map;
    pbr->roughness = scalar(kUsdRoughness);
    pbr->occlusion = scalar(kUsdOcclusion);
    if (surface_[kUsdUsesSpecular].value.x != 0) {
      pbr->ior = pbr->metallic.factor = 0;
      pbr->specular.emplace(PbrMaterial::Specular()).colour = colour(kUsdSpecular, TexelKind::OpaqueColour);
    } else {
      pbr->metallic = scalar(kUsdMetallic);
      pbr->ior = std::clamp(surface_[kUsdIor].value.x, 1.0F, 100.0F);
    }
    if (const ScalarMap coat = scalar(kUsdClearcoat); coat.factor > 0)
      pbr->clearcoat = {coat, scalar(kUsdClearcoatRoughness)};
    if (const std::optional<UsdTexture>& normals = surface_[kUsdNormal].texture) {
      // A scale of 2 unpacks the bytes. A map with no scale is taken to mean the same.
      material.normal_map =
          map(*normals,
              {TexelKind::Data, normals->scale.x * normals->scale.y < 0 ? UsdRecoding::FlipGreen : UsdRecoding::None});
      material.bump_strength = normals->bias.x == 0 ? 1 : std::clamp(normals->scale.x / 2, -100.0F, 100.0F);
    }
    read_opacity(*pbr, material);

    material.diffuse = pbr->base;
    material.opacity = pbr->opacity;
    set_classic_highlight(pbr->roughness.map ? 1 : pbr->roughness.factor, material);
    material.pbr = pbr;
  }

 private:
  TextureMap map(const UsdTexture& texture, const UsdTextures::Form& form) {
    const std::vector<std::string>& sets = source_.uv_primvars;
    const auto set = static_cast<size_t>(std::find(sets.begin(), sets.end(), texture.primvar) - sets.begin());
    const TextureMap result{.texture = textures_.get(texture, form),
                            .transform = texture.transform,
                            .sampler = texture.sampler,
                            .uv_set = set < sets.size() ? static_cast<int>(set) : 0};
    return result ? result : TextureMap();
  }

  ColourMap colour(UsdInputName name, TexelKind kind) {
    const UsdInput& input = surface_[name];
    ColourMap result{glm::max(input.value, 0.0F)};
    if (!input.texture) return result;
    const UsdTexture& texture = *input.texture;
    result.map = map(texture, {kind,
                               texture.channel                 ? UsdRecoding::GreyOfChannel
                               : texture.colour_space == "raw" ? UsdRecoding::ToSrgb
                                                               : UsdRecoding::None,
                               texture.channel.value_or(0)});
    if (result.map) result.factor = glm::max(vec3(texture.scale), 0.0F);
    return result;
  }

  ScalarMap scalar(UsdInputName name) {
    const UsdInput& input = surface_[name];
    ScalarMap plain{std::clamp(input.value.x, 0.0F, 1.0F)};
    if (!input.texture) return plain;
    const UsdTexture& texture = *input.texture;
    const int channel = texture.channel.value_or(0);
    const TextureMap found = map(
        texture,
        {TexelKind::Data, texture.colour_space == "sRGB" && channel < 3 ? UsdRecoding::ToLinear : UsdRecoding::None});
    return found ? ScalarMap{texture.scale[channel], found, channel, texture.bias[channel]} : plain;
  }

  void read_opacity(PbrMaterial& pbr, Material& material) {
    const std::optional<UsdTexture>& own = surface_[kUsdOpacity].texture;
    const std::optional<UsdTexture>& base = surface_[kUsdDiffuse].texture;
    const bool shares_base =
        own && base && own->channel == 3 && own->asset == base->asset && own->named_in == base->named_in;
    const ScalarMap opacity =
        shares_base ? ScalarMap{own->scale.a, map(*own, {TexelKind::Colour}), 3} : scalar(kUsdOpacity);
    const float factor = source_.opacity_primvar.empty() ? std::clamp(opacity.factor + opacity.offset, 0.0F, 1.0F) : 1;
    const float threshold = surface_[kUsdOpacityThreshold].value.x;
    pbr.opacity = threshold <= 0 ? factor : factor >= threshold ? 1 : 0;
    if (threshold > 0) material.alpha_cutoff = threshold / std::max(factor, threshold);
    if (!opacity.map || coverage_of(opacity.map.texture->level(0), opacity.channel) == Coverage::Opaque) return;
    material.opacity_map = opacity.map;
    material.opacity_channel = opacity.channel;
    material.opacity_map_coverage = threshold > 0 ? Coverage::CutOut : Coverage::Blended;
  }

  const UsdMaterial& source_;
  const UsdSurface& surface_;
  UsdTextures& textures_;
};

}  // namespace

const UsdMaterial& UsdMaterials::material_of(const UsdPrim& shape, const UsdPrim& part) {
  const std::string scheme = stage_.token(shape, "subdivisionScheme");
  // Most viewers of USD cull nothing, so only a prim that says so itself is one-sided.
  UsdMaterial wanted{.index = static_cast<uint32_t>(materials_.size()),
                     .is_double_sided = stage_.number(shape, "doubleSided", 1) != 0,
                     .is_faceted = scheme == "none" || scheme == "bilinear"};
  std::vector<const UsdSpec*> specs;
  if (const UsdPrim* bound = bound_material(stage_, part)) {
    const auto [known, is_new] = surfaces_.try_emplace(bound);
    if (is_new) known->second = read_usd_surface(stage_, *bound, file_, warnings_);
    wanted.surface = known->second;
    if (wanted.surface) wanted.name = printable(bound->name);
    for (size_t i = 0; wanted.surface && i < bound->opinions.size(); ++i) specs.push_back(bound->opinions[i].spec);
  }
  const auto if_present = [&](const std::string& name) {
    return !name.empty() && find_primvar_owner(shape, name) != nullptr ? name : "";
  };
  wanted.colour_primvar = if_present(wanted.surface ? (*wanted.surface)[kUsdDiffuse].primvar : "displayColor");
  wanted.opacity_primvar = if_present(wanted.surface ? (*wanted.surface)[kUsdOpacity].primvar : "displayOpacity");

  std::vector<const UsdMaterial*>& similar = similar_[specs];
  const auto traits = [](const UsdMaterial& own) {
    return std::tie(own.surface, own.is_double_sided, own.is_faceted, own.colour_primvar, own.opacity_primvar);
  };
  // Only the latest are compared, which keeps the time linear when each instance has values of its own.
  constexpr size_t kMaxCompared = 64;
  for (const UsdMaterial* other : std::span(similar).last(std::min(similar.size(), kMaxCompared))) {
    if (traits(*other) == traits(wanted)) return *other;
  }
  for (size_t i = 0; wanted.surface && i < kUsdInputs; ++i) {
    const std::optional<UsdTexture>& texture = (*wanted.surface)[i].texture;
    std::vector<std::string>& sets = wanted.uv_primvars;
    if (!texture || std::find(sets.begin(), sets.end(), texture->primvar) != sets.end()) continue;
    if (sets.size() < kMaxUvSets) {
      sets.push_back(texture->primvar);
    } else {
      warnings_.add("uv sets", file_, 0,
                    "a material reads more than " + std::to_string(kMaxUvSets) +
                        " sets of coordinates, and uses its first for the rest");
    }
  }
  return *similar.emplace_back(&materials_.emplace_back(std::move(wanted)));
}

std::vector<Material> UsdMaterials::converted() {
  std::vector<Material> materials;
  for (const UsdMaterial& source : materials_) {
    Material& material = materials.emplace_back(Material{.name = source.name,
                                                         .uses_vertex_alpha = !source.opacity_primvar.empty(),
                                                         .is_double_sided = source.is_double_sided,
                                                         .is_flat_without_normals = source.is_faceted});
    if (!source.colour_primvar.empty()) material.diffuse = vec3(1);
    if (source.surface) SurfaceConverter(source, *source.surface, textures_).convert(material);
  }
  return materials;
}

void UsdMaterials::finish(Asset& asset, Preview* preview, ThreadPool& pool, const Progress& progress) {
  // The first conversion finds out which textures are needed.
  asset.materials = converted();
  if (preview != nullptr) preview->offer({std::make_shared<const Asset>(asset)});
  asset.statistics.textures = textures_.load(pool, progress);
  asset.materials = converted();
  asset.statistics.materials = static_cast<uint64_t>(std::count_if(
      materials_.begin(), materials_.end(), [](const UsdMaterial& own) { return own.surface.has_value(); }));
}

}  // namespace durer
