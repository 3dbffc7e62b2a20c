// Converts materials to glTF's metallic-roughness form.
#pragma once

#include <map>
#include "formats/export/glb_document.h"
#include "formats/export/writers.h"

namespace durer {

class GlbMaterials {
 public:
  struct Written {
    size_t index;
    /// The maps whose coordinates are TEXCOORD_0 and so on, with their transforms applied.
    std::vector<TextureMap> uv_sets;
  };

  GlbMaterials(GlbDocument& document, ExportedFiles& files) : document_(document), files_(files) {}

  const Written& of(const ExportPart& part);

 private:
  /// A channel of a glTF texture, whose value is offset + scale * the source's channel, or 1 without a source.
  struct Channel {
    const TextureMap* map = nullptr;
    int index = 0;
    float scale = 1;
    float offset = 0;
  };
  using Channels = std::array<Channel, 4>;

  /// Sets `owner[slot]` to a texture with these channels, unless the part shows none of their maps.
  void add_texture(nlohmann::json& owner, const char* slot, Channels channels, const ExportPart& part,
                   Written& written);
  size_t image_of(const Channels& channels);
  void add_extensions(const Material& material, const PbrMaterial& pbr, nlohmann::json& json);

  GlbDocument& document_;
  ExportedFiles& files_;
  std::map<std::tuple<const Material*, bool, int>, Written> materials_;
  std::map<std::array<std::tuple<const Texture*, int, float, float>, 4>, size_t> images_;
};

}  // namespace durer
