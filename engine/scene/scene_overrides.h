// Scene overrides: replaces a scene's materials and adds the ground, without changing the assets.
#pragma once

#include <span>

#include "renderer/scene/scene.h"

namespace durer {

enum class MaterialOverride { Own, Clay, Metal, Glass, Wax };

struct MaterialOverrideInfo {
  MaterialOverride material;
  const char* name;
  const char* label;
};
std::span<const MaterialOverrideInfo> all_material_overrides();

/// Factors that replace those of every material. Textures still multiply them.
struct MaterialFactors {
  std::optional<vec3> colour;  ///< The colour is linear.
  std::optional<float> opacity;
  /// Either of these makes a classic material physically based.
  std::optional<float> roughness;
  std::optional<float> metallic;

  bool operator==(const MaterialFactors&) const = default;
};

struct ColourBy {
  /// One of colouring_names(), in any letter case. Any other name keeps the scene's own colours.
  std::string name;
  /// The values at the two ends of the palette. The default leaves out outliers.
  std::optional<dvec2> range;

  bool operator==(const ColourBy&) const = default;
};

struct SceneOverrides {
  MaterialOverride material = MaterialOverride::Own;
  bool ground = false;
  /// The name of a material variant, which applies to the assets that have it.
  std::string variant;
  MaterialFactors factors;
  ColourBy colour_by;

  [[nodiscard]] bool has_materials_of(const SceneOverrides& other) const {
    return material == other.material && variant == other.variant && factors == other.factors &&
           colour_by == other.colour_by;
  }
  bool operator==(const SceneOverrides&) const = default;
};

/// Lists the values that SceneOverrides::variant can have, in the files' order.
std::vector<std::string> variant_names(const Scene& scene);
/// Lists those and then each choice of each variant set, as "set=choice".
std::vector<std::string> all_variant_names(const Scene& scene);
/// Returns the items of a list of variants that name no choice of any variant set.
std::vector<std::string> unknown_set_choices(const Scene& scene, std::string_view list);

/// Applies overrides to a scene. It caches its last result, and keeps every part that a change does not affect, so that
/// bakes stay valid.
class OverrideCache {
 public:
  explicit OverrideCache(ThreadPool& pool) : pool_(pool) {}

  std::shared_ptr<const Scene> apply(const std::shared_ptr<const Scene>& source, const SceneOverrides& overrides,
                                     const dvec3& up);

 private:
  ThreadPool& pool_;
  std::shared_ptr<const Asset> ground_;
  std::shared_ptr<const Scene> source_;
  SceneOverrides overrides_;
  dvec3 up_{0};
  std::shared_ptr<const Scene> result_;
};

}  // namespace durer
