// Reads a material's network of UsdPreviewSurface shaders.
#pragma once

#include <array>
#include <optional>
#include "formats/usd/stage/usd_stage.h"
#include "renderer/material/texture_map.h"

namespace durer {

/// A UsdUVTexture as one input uses it.
struct UsdTexture {
  std::string asset;
  const UsdFile* named_in = nullptr;
  /// The name of the primvar with its coordinates.
  std::string primvar = "st";
  glm::mat3x2 transform{1};
  TextureSampler sampler;
  /// The channel that is read, or nothing for red, green and blue together.
  std::optional<int> channel;
  vec4 scale{1};
  vec4 bias{0};
  std::string colour_space;

  bool operator==(const UsdTexture&) const = default;
};

struct UsdInput {
  vec3 value{0};
  std::optional<UsdTexture> texture;
  /// The name of the primvar that gives the value, if one does.
  std::string primvar;

  bool operator==(const UsdInput&) const = default;
};

enum UsdInputName : uint8_t {
  kUsdDiffuse,
  kUsdEmissive,
  kUsdUsesSpecular,
  kUsdSpecular,
  kUsdMetallic,
  kUsdRoughness,
  kUsdClearcoat,
  kUsdClearcoatRoughness,
  kUsdOpacity,
  kUsdOpacityThreshold,
  kUsdIor,
  kUsdNormal,
  kUsdOcclusion,
  kUsdInputs
};
using UsdSurface = std::array<UsdInput, kUsdInputs>;

/// Returns nothing, with a warning, if the material has no UsdPreviewSurface.
std::optional<UsdSurface> read_usd_surface(const UsdStage& stage, const UsdPrim& material, const std::string& file,
                                           Warnings& warnings);

}  // namespace durer
