#pragma once

#include "formats/vrml/vrml_tree.h"

namespace durer {

/// Faces in the form of an IndexedFaceSet.
struct VrmlFaces {
  std::vector<double> points;
  std::vector<double> indices;
  /// The default texture coordinates, and an index of them for each of `indices`.
  std::vector<double> uvs;
  std::vector<double> uv_indices;
};

/// Builds an Extrusion by section 6.18 of ISO/IEC 14772-1. The result is empty if it would have more than
/// kMaxFaceCorners points.
VrmlFaces faces_of_extrusion(const VrmlNode& node);

}  // namespace durer
