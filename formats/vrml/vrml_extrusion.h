#pragma once

#include "formats/vrml/vrml_tree.h"

namespace durer {

/// As an IndexedFaceSet has them.
struct VrmlFaces {
  std::vector<double> points;
  std::vector<double> indices;
};

/// By 6.18 of ISO/IEC 14772-1. None if it would have more than kMostFaceCorners points.
VrmlFaces faces_of_extrusion(const VrmlNode& node);

}  // namespace durer
