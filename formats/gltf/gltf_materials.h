// glTF's materials as ours. Roughness sets the highlight; metalness and occlusion maps are not used.
#pragma once

#include "formats/gltf/gltf_document.h"
#include "renderer/scene/asset.h"

namespace durer {

/// Which texture coordinates a material reads, and how they are moved. A mesh has one set here, so its other maps
/// follow its base colour's.
struct GltfUvs {
  int set = 0;
  glm::dmat3x2 transform{1};
};

GltfUvs gltf_uvs_of(const tinygltf::Material& material);

/// Sets a material for each of `used`, which are indices into the document or -1, and counts them and their images.
void read_gltf_materials(const GltfDocument& document, std::span<const int> used, Asset& asset, Warnings& warnings,
                         ThreadPool& pool, const Progress& progress);

}  // namespace durer
