// Identifies the scene that a bake belongs to. Nothing here depends on how triangles are clustered or ordered, so that
// a baked file survives changes to the loader. Baked files store these values, so their meaning must never change.
#pragma once

#include "renderer/trace/surfaces.h"

namespace durer {

struct Fingerprint {
  uint64_t geometry = 0;
  uint64_t materials = 0;
  /// Generated normals may differ in rounding between machines, so this is a sum that is compared with a tolerance, not
  /// a hash.
  float normals = 0;
  /// The scene's triangles, in order of their own hashes.
  std::vector<uint32_t> order;
};

/// Decodes Texture::source_jpeg.
using DecodeJpeg = Image(std::string_view bytes);

/// Computes the fingerprint of a scene, which must be flattened().
Fingerprint fingerprint_of(const Surfaces& surfaces, DecodeJpeg* decode, Progress& progress);

}  // namespace durer
