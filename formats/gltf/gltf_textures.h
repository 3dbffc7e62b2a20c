// glTF's textures: which coordinates each reads, its sampler, and its image.
#pragma once

#include <functional>
#include "formats/gltf/gltf_document.h"
#include "renderer/core/progress.h"
#include "renderer/material/texture_map.h"

namespace durer {

/// Maps a primitive's UV sets to ours. Our first set is that of the base colour with its transform applied, which
/// nearly all other maps share. Any other map reads a further set, as it is in the file.
struct GltfUvLayout {
  /// `base` is the base colour's texture, if any.
  explicit GltfUvLayout(GltfValue base);

  size_t first_set = 0;
  /// The transform applies to coordinates with v downward.
  glm::dmat3x2 first_transform{1};
  std::vector<size_t> further_sets;
};

class GltfTextures {
 public:
  GltfTextures(const GltfDocument& document, Warnings& warnings) : document_(document), warnings_(warnings) {}

  /// Sets up `map` for a material's texture reference, if there is one. load() fills in its texels, so it must not move
  /// until then.
  void bind(GltfValue reference, TexelKind kind, GltfUvLayout& layout, TextureMap& map);

  /// Decodes each image once, and warns about those that fail. Returns the number decoded. If `on_some_read` is given,
  /// it is called at the start and at intervals, and may read the maps.
  size_t load(ThreadPool& pool, const Progress& progress, const std::function<void()>& on_some_read);

 private:
  struct Use {
    TexelKind kind;
    TextureMap* map;
  };

  [[nodiscard]] std::optional<size_t> image_of(GltfValue texture, size_t number);

  const GltfDocument& document_;
  Warnings& warnings_;
  /// The uses of each image.
  std::map<size_t, std::vector<Use>> uses_;
};

}  // namespace durer
