#include "formats/obj/mtl_materials.h"

#include <algorithm>

#include "formats/files/files.h"
#include "formats/files/names.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using Sources = std::span<const std::optional<MtlMaterial>>;

/// Converts an sRGB colour in 0..1 or, as some exporters write it, in 0..255.
vec3 reflectance(const vec3& written) {
  return srgb_to_linear(glm::clamp(brightest(written) > 10 ? written / 255.0F : written, 0.0F, 1.0F));
}

/// Many exporters write a black factor, or none, beside the map that holds the colour.
vec3 factor_beside(bool has_map, const std::optional<vec3>& written, const vec3& fallback) {
  if (has_map && (!written || brightest(*written) <= 0)) return vec3(1);
  return written.value_or(fallback);
}

void set_colours(const MtlMaterial& source, bool has_vertex_colours, Material& material) {
  constexpr vec3 kGrey(0.8F);
  const bool has_ambient = source.ambient && brightest(*source.ambient) > 0 && brightest(-*source.ambient) > -1;
  vec3 diffuse =
      factor_beside(material.diffuse_map || has_vertex_colours, source.diffuse, has_ambient ? *source.ambient : kGrey);
  // Its map was not found.
  if (source.map(MapSlot::Diffuse) != nullptr && brightest(diffuse) <= 0) diffuse = kGrey;
  material.diffuse = reflectance(diffuse);

  material.illumination = source.illumination.value_or(2);
  material.shininess = std::clamp(source.shininess.value_or(32), 1.0F, 1e4F);
  // With an exponent of 0 the highlight would cover everything; exporters mean "not shiny".
  const bool has_highlight = material.illumination >= 2 && source.shininess.value_or(32) >= 1;
  const vec3 specular = factor_beside(static_cast<bool>(material.specular_map), source.specular, vec3(0));
  material.specular = has_highlight ? reflectance(specular) : vec3(0);

  const bool lost_emission_map = source.map(MapSlot::Emission) != nullptr && !material.emission_map;
  const vec3 emission = factor_beside(static_cast<bool>(material.emission_map), source.emission, vec3(0));
  material.emission = lost_emission_map ? vec3(0) : glm::clamp(emission, 0.0F, 1e9F);
}

/// Sets the refraction values. Call this after the colours and the opacity are set.
void set_optics(const MtlMaterial& source, Material& material) {
  const float index = source.refractive_index.value_or(0);
  material.refractive_index = index > 0 ? std::clamp(index, 0.1F, 10.0F) : 1.5F;
  if (source.transmission && brightest(*source.transmission) > 0)
    material.transmission = reflectance(*source.transmission);
  if (source.translucency) material.translucency = std::max(*source.translucency, 0.0F);
  // Cinema 4D writes illum 7 on every material, with no other sign of glass.
  if (material.is_glass() && material.opacity == 1 && index <= 1 && !source.transmission) material.illumination = 2;
}

/// Sets the physically based values. Call this last, after the maps are read. Omitted values are derived from the
/// classic ones.
void set_physical(const MtlMaterial& source, Material& material) {
  if (!material.pbr) return;
  const auto unit = [](float value) { return std::clamp(value, 0.0F, 1.0F); };
  const auto pbr = std::make_shared<PbrMaterial>(pbr_from_classic(material));
  if (!material.is_glass()) pbr->base = material.diffuse;
  // Beside a map, exporters write whatever value the number had before the map was connected.
  pbr->roughness = material.pbr->roughness.map ? material.pbr->roughness
                                               : ScalarMap{unit(source.roughness.value_or(pbr->roughness.factor))};
  pbr->metallic = material.pbr->metallic.map ? material.pbr->metallic : ScalarMap{unit(source.metallic.value_or(0))};
  if (source.sheen > 0.0F) pbr->sheen = {{vec3(unit(*source.sheen))}, {0.5F}};
  if (source.clearcoat > 0.0F)
    pbr->clearcoat = {{unit(*source.clearcoat)}, {unit(source.clearcoat_roughness.value_or(0))}};
  material.pbr = pbr;
}

/// Some exporters write opacity under the name Tr. Then most materials have Tr 1, and none has Tr 0.
bool tr_means_opacity(Sources sources) {
  const auto any_has = [&](float value) {
    return std::any_of(sources.begin(), sources.end(),
                       [&](const auto& s) { return s && !s->dissolve && s->transparency == value; });
  };
  return any_has(1) && !any_has(0);
}

float opacity_of(const MtlMaterial& source, bool tr_is_opacity) {
  float opacity = 1;
  if (source.transparency) opacity = tr_is_opacity ? *source.transparency : 1 - *source.transparency;
  opacity = std::clamp(source.dissolve.value_or(opacity), 0.0F, 1.0F);
  if (opacity > 0) return opacity;
  // Beside a map, 0 means "the map decides". Clear glass is still seen by its reflections.
  const int model = source.illumination.value_or(2);
  const bool is_glass = model == 4 || model == 6 || model == 7 || model == 9;
  return source.map(MapSlot::Opacity) != nullptr ? 1 : is_glass ? Material::kClearGlassOpacity : 0;
}

}  // namespace

void interpret_materials(Sources sources, std::span<Material> materials, bool has_vertex_colours, Warnings& warnings) {
  const bool tr_is_opacity = tr_means_opacity(sources);
  bool all_invisible = true;
  for (size_t i = 0; i < sources.size(); ++i) {
    if (!sources[i]) continue;
    materials[i].name = printable(likeliest_reading(sources[i]->name));
    set_colours(*sources[i], has_vertex_colours, materials[i]);
    materials[i].opacity = opacity_of(*sources[i], tr_is_opacity);
    set_optics(*sources[i], materials[i]);
    all_invisible &= sources[i]->dissolve.value_or(materials[i].opacity) <= 0;
  }
  for (size_t i = 0; i < sources.size(); ++i) {
    if (!sources[i] || (materials[i].opacity > 0 && !all_invisible) || materials[i].opacity == 1) continue;
    if (all_invisible) materials[i].opacity = 1;
    warnings.add(
        "invisible", display_name(sources[i]->library), sources[i]->line,
        "the material " + in_quotes(materials[i].name) + " is wholly transparent" +
            (all_invisible ? ", like all the others, so it is drawn opaque" : ", so what uses it does not show"));
  }
  for (size_t i = 0; i < sources.size(); ++i) {
    if (sources[i]) set_physical(*sources[i], materials[i]);
  }
}

}  // namespace durer
