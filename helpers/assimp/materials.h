// assimp's materials as glTF's.
#pragma once

#include <assimp/scene.h>

#include <map>

#include "helpers/glb_writer.h"

namespace durer::helper {

class Materials {
 public:
  /// FBX colours are linear, and those of the other formats are sRGB.
  Materials(const aiScene& scene, bool is_fbx, GlbWriter& glb) : scene_(scene), is_fbx_(is_fbx), glb_(glb) {}

  size_t index_for(const aiMesh& mesh);

 private:
  json convert(const aiMaterial& source, const aiMesh& mesh);
  /// Returns a reference to the first of these texture types that the material has, or null.
  json texture_of(const aiMaterial& source, std::initializer_list<aiTextureType> types);
  size_t image_for(const aiString& name);

  const aiScene& scene_;
  bool is_fbx_;
  GlbWriter& glb_;
  /// The key is the material, and whether the mesh has vertex colours.
  std::map<std::pair<unsigned, bool>, size_t> materials_;
  std::map<std::string, size_t> images_;
};

}  // namespace durer::helper
