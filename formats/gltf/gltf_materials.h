// The materials that a glTF file's primitives use. Primitives share one of ours if they have the same material in every
// variant (KHR_materials_variants).
#pragma once

#include <deque>

#include "formats/files/preview.h"
#include "formats/gltf/gltf_material.h"
#include "renderer/scene/asset.h"

namespace durer {

class GltfMaterials {
 public:
  /// The vertex data that a primitive needs for its material, in any variant.
  struct Demands {
    uint32_t material = 0;  ///< The index among the asset's materials.
    GltfUvLayout uvs;
    bool tangents = false;
    /// A volume's thickness is in the mesh's own units, so the mesh cannot be merged with others.
    bool own_units = false;
  };

  GltfMaterials(const GltfDocument& document, Warnings& warnings)
      : document_(document), warnings_(warnings), textures_(document, warnings) {}

  /// Returns a primitive's needs, and assigns a material index on first use.
  const Demands& demands_of(GltfValue primitive);

  /// Loads the textures, and sets the asset's materials, variants and their counts.
  void finish(Asset& asset, Preview* preview, ThreadPool& pool, const Progress& progress);

  bool has_colours_without_material = false;

 private:
  /// The document's material, if any, for the default (under kDefault) and for each variant that replaces it.
  using Choices = std::map<size_t, std::optional<size_t>>;
  static constexpr size_t kDefault = SIZE_MAX;

  struct Entry {
    Choices choices;
    Demands demands;
    /// The converted materials, by their index in the document.
    std::map<std::optional<size_t>, Material> materials;
  };

  [[nodiscard]] Choices choices_of(GltfValue primitive) const;
  [[nodiscard]] GltfValue source_of(std::optional<size_t> material) const {
    return document_.root()["materials"][material.value_or(SIZE_MAX)];
  }
  [[nodiscard]] std::vector<Material> materials_in(size_t variant) const;

  const GltfDocument& document_;
  Warnings& warnings_;
  GltfTextures textures_;
  std::deque<Entry> entries_;
  std::map<Choices, size_t> numbers_;
};

}  // namespace durer
