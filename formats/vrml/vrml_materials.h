#pragma once

#include "formats/files/warnings.h"
#include "formats/image/colour_texture.h"
#include "formats/vrml/vrml_tree.h"

namespace durer {

class VrmlMaterials {
 public:
  VrmlMaterials(FileSource& files, Warnings& warnings, ThreadPool& pool, const Progress& progress)
      : files_(files), warnings_(warnings), pool_(pool), progress_(progress) {}

  uint32_t index_for(const VrmlNode& shape);
  [[nodiscard]] size_t texture_count() const;

  std::vector<Material> all;

 private:
  /// Loads a texture's image. On failure it adds a warning and returns null.
  const ColourTexture* image_of(const VrmlNode& texture);
  void warn_of_skipped_maps(const VrmlNode& material);

  FileSource& files_;
  Warnings& warnings_;
  ThreadPool& pool_;
  const Progress& progress_;
  /// The key is the material node, the texture node, the type of the colour node, and whether the shape has faces.
  std::map<std::tuple<const VrmlNode*, const VrmlNode*, std::string, bool>, uint32_t> indices_;
  std::map<std::filesystem::path, std::optional<ColourTexture>> images_;
  /// The images that are stored in the scene itself.
  std::map<const VrmlNode*, ColourTexture> embedded_;
};

/// Returns the UV transform of a TextureTransform node.
glm::dmat3x2 uv_transform_of(const VrmlNode& node);

}  // namespace durer
