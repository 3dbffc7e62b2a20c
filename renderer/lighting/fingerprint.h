// Tells whether a bake belongs to a scene. Nothing here depends on how triangles happen to be clustered or ordered, so
// that a baked file outlives changes to the loader. Baked files hold these values, so their meaning must never change.
#pragma once

#include "renderer/trace/surfaces.h"

namespace durer {

struct Fingerprint {
  uint64_t geometry = 0;
  uint64_t materials = 0;
  /// Generated normals may differ by a rounding between machines, so this is a sum to compare loosely, not a hash.
  float normals = 0;
  /// The scene's triangles, in order of their own hashes.
  std::vector<uint32_t> order;
};

/// For Texture::source_jpeg.
using DecodeJpeg = Image(std::string_view bytes);

/// Of a scene that is flattened().
Fingerprint fingerprint_of(const Surfaces& surfaces, DecodeJpeg* decode, Progress& progress);

}  // namespace durer
