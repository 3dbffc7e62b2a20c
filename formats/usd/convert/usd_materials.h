// Turns the materials and the display colours of a stage into an asset's materials.
#pragma once

#include <deque>
#include <map>
#include "formats/usd/convert/usd_textures.h"
#include "renderer/scene/asset.h"

namespace durer {

/// A material of the asset, with the primvars that it needs from a mesh.
struct UsdMaterial {
  uint32_t index = 0;
  std::string name;
  /// A prim with no usable material has none.
  std::optional<UsdSurface> surface;
  bool is_double_sided = true;
  bool is_faceted = false;
  std::vector<std::string> uv_primvars;
  /// These two go into the vertex colours. They are empty if they are not used.
  std::string colour_primvar;
  std::string opacity_primvar;
};

class UsdMaterials {
 public:
  UsdMaterials(UsdStage& stage, const std::string& file, Warnings& warnings)
      : stage_(stage), file_(file), warnings_(warnings), textures_(stage.files, file, warnings) {}

  /// Returns the material of a shape, or of a subset of it. `part` is the one or the other.
  const UsdMaterial& material_of(const UsdPrim& shape, const UsdPrim& part);
  /// Decodes the textures, and gives the asset its materials. `preview` may be null.
  void finish(Asset& asset, Preview* preview, ThreadPool& pool, const Progress& progress);

 private:
  std::vector<Material> converted();

  const UsdStage& stage_;
  const std::string& file_;
  Warnings& warnings_;
  UsdTextures textures_;
  std::deque<UsdMaterial> materials_;
  /// Each instance has its own copy of a material's prim, and equal ones share a material. These are indexed by their
  /// opinions.
  std::map<std::vector<const UsdSpec*>, std::vector<const UsdMaterial*>> similar_;
  std::map<const UsdPrim*, std::optional<UsdSurface>> surfaces_;
};

}  // namespace durer
