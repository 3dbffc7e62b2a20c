#include "engine/scene/scene_overrides.h"

#include <map>
#include "renderer/core/text.h"
#include "renderer/geometry/geometry_kind.h"
#include "renderer/scene/camera.h"
#include "renderer/scene/parts.h"

namespace durer {
namespace {

Material material_of(MaterialOverride kind, const Asset& model) {
  constexpr vec3 kBrass(0.95F, 0.76F, 0.42F);
  switch (kind) {
    case MaterialOverride::Metal: return {.diffuse = kBrass * 0.12F, .specular = kBrass * 0.8F, .shininess = 120};
    case MaterialOverride::Glass:
      return {.specular = vec3(0.6F), .shininess = 300, .opacity = Material::kClearGlassOpacity, .illumination = 7};
    case MaterialOverride::Wax:
      return {.diffuse = {0.88F, 0.66F, 0.40F},
              .specular = vec3(0.04F),
              .shininess = 90,
              .translucency = static_cast<float>(0.025 * scene_radius(model.bounds))};
    default: return {.diffuse = {0.62F, 0.55F, 0.48F}, .specular = vec3(0)};
  }
}

/// Replaces every material but keeps its alpha mask, which is part of the shape, and its emission.
std::shared_ptr<const std::vector<Material>> override_materials(const Asset& model, MaterialOverride kind) {
  const auto materials = std::make_shared<std::vector<Material>>();
  for (const Material& own : model.materials) {
    Material& material = materials->emplace_back(material_of(kind, model));
    material.name = own.name;
    material.emission = own.emission;
    material.emission_map = own.emission_map;
    material.opacity_map = own.opacity_map;
    material.opacity_channel = own.opacity_channel;
    material.opacity_map_coverage = own.opacity_map_coverage;
    material.alpha_cutoff = own.alpha_cutoff;
    material.is_double_sided = own.is_double_sided;
    material.is_flat_without_normals = own.is_flat_without_normals;
  }
  materials->emplace_back(material_of(kind, model)).name = "Cut";
  return materials;
}

/// Returns the replacement materials, or null to keep the asset's own.
std::shared_ptr<const std::vector<Material>> chosen_materials(const Model& model, const SceneOverrides& overrides) {
  if (overrides.material != MaterialOverride::Own) return override_materials(*model.asset, overrides.material);
  for (const Variant& variant : model.asset->variants) {
    if (variant.name != overrides.variant) continue;
    const auto materials = std::make_shared<std::vector<Material>>(variant.materials);
    materials->push_back(model.cap_material());
    return materials;
  }
  return nullptr;
}

void apply_factors(const MaterialFactors& factors, Material& material) {
  std::optional<PbrMaterial> pbr;
  if (material.pbr || factors.roughness || factors.metallic)
    pbr = material.pbr ? *material.pbr : pbr_from_classic(material);
  material.diffuse = factors.colour.value_or(material.diffuse);
  material.opacity = factors.opacity.value_or(material.opacity);
  if (factors.opacity) material.alpha_cutoff.reset();
  // This inverts the conversion in pbr_from_classic(), for the classic shading models.
  if (factors.roughness)
    material.shininess = std::clamp(2 / std::pow(*factors.roughness + 0.01F, 4.0F) - 2, 1.0F, 1000.0F);
  if (!pbr) return;
  pbr->base = factors.colour.value_or(pbr->base);
  pbr->opacity = factors.opacity.value_or(pbr->opacity);
  if (factors.roughness)
    pbr->roughness = {*factors.roughness, pbr->roughness.offset == 0 ? pbr->roughness.map : TextureMap(),
                      pbr->roughness.channel};
  pbr->metallic.factor = factors.metallic.value_or(pbr->metallic.factor);
  material.pbr = std::make_shared<const PbrMaterial>(*pbr);
}

std::shared_ptr<const std::vector<Material>> materials_for(const Model& model, const SceneOverrides& overrides) {
  std::shared_ptr<const std::vector<Material>> chosen = chosen_materials(model, overrides);
  if (overrides.factors == MaterialFactors()) return chosen;
  const auto materials = std::make_shared<std::vector<Material>>(chosen ? *chosen : model.asset->materials);
  if (!chosen) materials->push_back(model.cap_material());
  for (Material& material : std::span(*materials).first(model.asset->materials.size()))
    apply_factors(overrides.factors, material);
  return materials;
}

Colouring colouring_for(const Scene& scene, const ColourBy& wanted, const dvec3& up) {
  for (Colouring& colouring : wanted.name.empty() ? std::vector<Colouring>() : colourings_of(scene, up)) {
    if (!matches_name(to_lower(wanted.name), to_lower(colouring.field.name))) continue;
    if (wanted.range)
      colouring.field = {colouring.field.name, wanted.range->x, wanted.range->y, colouring.field.is_length};
    return colouring;
  }
  return {};
}

/// Returns null unless the model has the field that the scene is coloured by.
std::shared_ptr<const std::vector<Material>> colouring_materials(const Model& model, const Colouring& colouring,
                                                                 ThreadPool& pool) {
  if (colouring.source == ScalarSource::None) return nullptr;
  const bool is_cloud = model.asset->is_one_batch && !model.asset->meshes.front()->kind().has_topology();
  const std::optional<size_t> field = find_scalar_field(*model.asset, colouring.field.name);
  if (!field && (!is_cloud || colouring.source == ScalarSource::Field)) return nullptr;
  // The rasteriser gives a cloud's points their palette colours, which a white material leaves as they are.
  const auto materials = std::make_shared<std::vector<Material>>(
      is_cloud ? std::vector(model.asset->materials.size(), Material{.diffuse = vec3(1)})
               : palette_materials(model.asset->materials, *field, colouring, pool));
  materials->push_back(model.cap_material());
  return materials;
}

/// A unit disc that faces +Y.
Asset ground_disc(ThreadPool& pool) {
  constexpr uint32_t kSectors = 96;
  Mesh mesh;
  mesh.positions.emplace_back(0, 0, 0);
  for (uint32_t i = 0; i < kSectors; ++i) {
    // The positions are rounded, so that every machine makes the same disc and a bake matches it.
    const double angle = 2 * kPi * i / kSectors;
    mesh.positions.emplace_back(glm::round(dvec3(std::sin(angle), 0, std::cos(angle)) * 4096.0) / 4096.0 + 0.0);
    mesh.corners.push_back({0, i + 1, (i + 1) % kSectors + 1});
  }
  mesh.edges.assign(kSectors, 2);  // Only the rim is a polygon edge.
  mesh.runs.push_back({kSectors});
  Asset model{.name = "Ground",
              .materials = {{.diffuse = vec3(0.42F), .specular = vec3(0)}},
              .bounds = {{-1, 0, -1}, {1, 0, 1}}};
  Progress progress;
  model.set_batch(std::move(mesh), pool, progress);
  return model;
}

Placement ground_placement(const DBox& bounds, const dvec3& up) {
  const double radius = scene_radius(bounds);
  // The ground is slightly lower still, to avoid z-fighting with a flat base.
  const double below_centre = glm::dot(bounds.size(), glm::abs(up)) / 2 + 5e-4 * radius;
  return {bounds.centre() - up * below_centre, glm::degrees(dvec3(std::acos(up.y), std::atan2(up.x, up.z), 0)),
          dvec3(1.8 * radius)};
}

}  // namespace

std::span<const MaterialOverrideInfo> all_material_overrides() {
  static constexpr std::array kOverrides{MaterialOverrideInfo{MaterialOverride::Own, "own", "Original"},
                                         MaterialOverrideInfo{MaterialOverride::Clay, "clay", "Clay"},
                                         MaterialOverrideInfo{MaterialOverride::Metal, "metal", "Metal"},
                                         MaterialOverrideInfo{MaterialOverride::Glass, "glass", "Glass"},
                                         MaterialOverrideInfo{MaterialOverride::Wax, "wax", "Wax"}};
  return kOverrides;
}

std::vector<std::string> all_variant_names(const Scene& scene) {
  std::vector<std::string> names = variant_names(scene);
  for (const Model& model : scene.models) {
    for (const VariantSet& set : model.asset->variant_sets) {
      for (const std::string& choice : set.choices) names.push_back(set.name + "=" + choice);
    }
  }
  return names;
}

std::vector<std::string> unknown_set_choices(const Scene& scene, std::string_view list) {
  std::vector<std::string> unknown;
  for (const std::string_view item : split(list, ',')) {
    bool is_known = item.empty();
    for (const Model& model : scene.models) {
      for (const VariantSet& set : model.asset->variant_sets) {
        for (const std::string& choice : set.choices) is_known |= names_variant(item, set.name, choice);
      }
    }
    if (!is_known) unknown.emplace_back(item);
  }
  return unknown;
}

std::vector<std::string> variant_names(const Scene& scene) {
  std::vector<std::string> names;
  for (const Model& model : scene.models) {
    for (const Variant& variant : model.asset->variants) {
      if (std::find(names.begin(), names.end(), variant.name) == names.end()) names.push_back(variant.name);
    }
  }
  return names;
}

std::shared_ptr<const Scene> OverrideCache::apply(const std::shared_ptr<const Scene>& source,
                                                  const SceneOverrides& overrides, const dvec3& up) {
  if (source == source_ && overrides == overrides_ &&
      (up == up_ || (!overrides.ground && overrides.colour_by.name.empty())))
    return result_;
  const auto scene = std::make_shared<Scene>(*source);
  scene->colouring = colouring_for(*source, overrides.colour_by, up);
  const bool keeps_materials = source_ && overrides.has_materials_of(overrides_) && have_same_assets(*source, *source_);
  std::map<const Asset*, std::shared_ptr<const std::vector<Material>>> by_asset;
  for (size_t i = 0; i < scene->models.size() && !overrides.has_materials_of({}); ++i) {
    Model& model = scene->models[i];
    auto& materials = by_asset[model.asset.get()];
    if (!materials)
      materials = keeps_materials ? result_->models[i].overrides : colouring_materials(model, scene->colouring, pool_);
    if (!materials && !keeps_materials) materials = materials_for(model, overrides);
    model.overrides = materials;
  }
  if (overrides.ground && !scene->models.empty()) {
    if (!ground_) ground_ = std::make_shared<Asset>(ground_disc(pool_));
    scene->models.push_back({.asset = ground_, .placement = ground_placement(source->bounds(), up), .is_prop = true});
  }
  source_ = source;
  overrides_ = overrides;
  up_ = up;
  return result_ = scene;
}

}  // namespace durer
