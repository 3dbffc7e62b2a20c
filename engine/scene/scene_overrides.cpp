#include "engine/scene/scene_overrides.h"

#include <map>
#include "renderer/scene/camera.h"

namespace durer {
namespace {

Material material_of(Finish finish, const Asset& model) {
  constexpr vec3 kBrass(0.95F, 0.76F, 0.42F);
  switch (finish) {
    case Finish::Metal: return {.diffuse = kBrass * 0.12F, .specular = kBrass * 0.8F, .shininess = 120};
    case Finish::Glass:
      return {.specular = vec3(0.6F), .shininess = 300, .opacity = Material::kClearGlassOpacity, .illumination = 7};
    case Finish::Wax:
      return {.diffuse = {0.88F, 0.66F, 0.40F},
              .specular = vec3(0.04F),
              .shininess = 90,
              .translucency = static_cast<float>(0.025 * scene_radius(model.bounds))};
    default: return {.diffuse = {0.62F, 0.55F, 0.48F}, .specular = vec3(0)};
  }
}

/// Replaces every material but keeps its alpha mask, which is part of the shape, and its emission.
std::shared_ptr<const std::vector<Material>> finished_materials(const Asset& model, Finish finish) {
  const auto materials = std::make_shared<std::vector<Material>>();
  for (const Material& own : model.materials) {
    Material& material = materials->emplace_back(material_of(finish, model));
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
  materials->emplace_back(material_of(finish, model)).name = "Cut";
  return materials;
}

/// Returns the replacement materials, or null to keep the asset's own.
std::shared_ptr<const std::vector<Material>> staged_materials(const Model& model, const Staging& staging) {
  if (staging.finish != Finish::Own) return finished_materials(*model.asset, staging.finish);
  for (const Variant& variant : model.asset->variants) {
    if (variant.name != staging.variant) continue;
    const auto materials = std::make_shared<std::vector<Material>>(variant.materials);
    materials->push_back(model.cap_material());
    return materials;
  }
  return nullptr;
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

std::span<const FinishInfo> all_finishes() {
  static constexpr std::array kFinishes{FinishInfo{Finish::Own, "own", "Own"}, FinishInfo{Finish::Clay, "clay", "Clay"},
                                        FinishInfo{Finish::Metal, "metal", "Metal"},
                                        FinishInfo{Finish::Glass, "glass", "Glass"},
                                        FinishInfo{Finish::Wax, "wax", "Wax"}};
  return kFinishes;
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

std::shared_ptr<const Scene> Stage::apply(const std::shared_ptr<const Scene>& source, const Staging& staging,
                                          const dvec3& up) {
  if (source == source_ && staging == staging_ && (up == up_ || !staging.ground)) return staged_;
  const auto scene = std::make_shared<Scene>(*source);
  const bool keeps_finish = source_ && staging.finish == staging_.finish && staging.variant == staging_.variant &&
                            have_same_assets(*source, *source_);
  std::map<const Asset*, std::shared_ptr<const std::vector<Material>>> by_asset;
  for (size_t i = 0; i < scene->models.size() && (staging.finish != Finish::Own || !staging.variant.empty()); ++i) {
    Model& model = scene->models[i];
    auto& materials = by_asset[model.asset.get()];
    if (!materials) materials = keeps_finish ? staged_->models[i].overrides : staged_materials(model, staging);
    model.overrides = materials;
  }
  if (staging.ground && !scene->models.empty()) {
    if (!ground_) ground_ = std::make_shared<Asset>(ground_disc(pool_));
    scene->models.push_back({.asset = ground_, .placement = ground_placement(source->bounds(), up), .is_prop = true});
  }
  source_ = source;
  staging_ = staging;
  up_ = up;
  return staged_ = scene;
}

}  // namespace durer
