// EXT_meshopt_compression and KHR_draco_mesh_compression, through their makers' libraries. All of these throw
// FileError.
#pragma once

#include "formats/gltf/gltf_accessors.h"

namespace draco {
class Mesh;
}

namespace durer {

/// `packed` is the extension of a buffer view.
std::string decode_meshopt(GltfValue packed, std::string_view bytes, const std::string& file);

class DracoPrimitive {
 public:
  /// `packed` is the extension of a mesh's primitive.
  DracoPrimitive(const GltfDocument& document, GltfValue packed);

  [[nodiscard]] bool has(const std::string& attribute) const {
    return static_cast<bool>(packed_["attributes"][attribute]);
  }
  [[nodiscard]] GltfElements read(const std::string& attribute, bool is_normalised) const;
  /// Returns three indices for each triangle.
  [[nodiscard]] std::vector<uint32_t> indices() const;

 private:
  const std::string& file_;
  GltfValue packed_;
  std::shared_ptr<const draco::Mesh> mesh_;
};

}  // namespace durer
