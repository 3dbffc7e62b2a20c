// assimp's materials as glTF's.
#pragma once

#include <assimp/scene.h>

#include <map>

#include <tuple>
#include "helpers/glb_writer.h"

namespace durer::helper {

/// JSON must be UTF-8, so a name in a legacy code page is read as ISO 8859-1.
std::string as_valid_utf8(const std::string& name);

class Materials {
 public:
  /// FBX colours are linear, and those of the other formats are sRGB.
  Materials(const aiScene& scene, bool is_fbx, GlbWriter& glb) : scene_(scene), is_fbx_(is_fbx), glb_(glb) {}

  struct Use {
    unsigned material;
    bool has_vertex_colours;
    bool is_double_sided;

    bool operator<(const Use& other) const {
      return std::tie(material, has_vertex_colours, is_double_sided) <
             std::tie(other.material, other.has_vertex_colours, other.is_double_sided);
    }
  };
  size_t index_for(const Use& use);

 private:
  json convert(const aiMaterial& source, const Use& use);
  [[nodiscard]] float opacity_of(const aiMaterial& source) const;
  /// Returns a reference to the first of these texture types that the material has, or null.
  json texture_of(const aiMaterial& source, std::initializer_list<aiTextureType> types);
  size_t image_for(const aiString& name);

  const aiScene& scene_;
  bool is_fbx_;
  GlbWriter& glb_;
  std::map<Use, size_t> materials_;
  std::map<std::string, size_t> images_;
};

}  // namespace durer::helper
