// Reads an MTL library as it is written. What exporters meant by it is decided in mtl_materials.cpp.
#pragma once

#include <array>
#include <filesystem>
#include <istream>
#include <optional>
#include <vector>

#include "formats/files/warnings.h"
#include "renderer/core/math.h"

namespace durer {

enum class MapSlot : uint8_t { Diffuse, Ambient, Specular, Emission, Opacity, Bump, Normal, Roughness, Metallic };

struct MtlMap {
  MapSlot slot = MapSlot::Diffuse;
  std::string file;
  uint64_t line = 0;
  vec2 scale{1};
  vec2 offset{0};
  bool clamp = false;
  float base = 0;
  float gain = 1;
  float bump_strength = 1;
  char channel = 0;  ///< The channel that -imfchan names, or 0.
};

struct MtlMaterial {
  std::string name;
  std::filesystem::path library;
  uint64_t line = 0;
  std::optional<vec3> ambient;
  std::optional<vec3> diffuse;
  std::optional<vec3> specular;
  std::optional<vec3> emission;
  std::optional<vec3> transmission;
  std::optional<float> shininess;
  std::optional<float> dissolve;
  std::optional<float> transparency;
  std::optional<float> refractive_index;
  std::optional<float> translucency;
  std::optional<float> roughness;
  std::optional<float> metallic;
  std::optional<float> sheen;
  std::optional<float> clearcoat;
  std::optional<float> clearcoat_roughness;
  std::optional<int> illumination;
  std::vector<MtlMap> maps;

  /// Returns true if the material has any statement of the PBR extension.
  [[nodiscard]] bool is_physical() const {
    return roughness || metallic || map(MapSlot::Roughness) != nullptr || map(MapSlot::Metallic) != nullptr;
  }
  /// Returns the last map that was given for a slot, or null.
  [[nodiscard]] const MtlMap* map(MapSlot slot) const;
};

/// Throws FileError if the stream is not a material library at all.
std::vector<MtlMaterial> read_mtl(std::istream& stream, const std::filesystem::path& path, Warnings& warnings);

}  // namespace durer
