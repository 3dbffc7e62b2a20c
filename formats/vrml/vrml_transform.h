#pragma once

#include <glm/gtc/matrix_transform.hpp>

#include "formats/vrml/vrml_tree.h"

namespace durer {

/// Returns the matrix of a Transform, or of any VRML 1.0 transformation node. For other nodes it is the identity.
inline dmat4 transform_of(const VrmlNode& node) {
  if (const std::vector<double>& numbers = node["matrix"].numbers; numbers.size() == 16) {
    dmat4 matrix(1);
    for (int i = 0; i < 16; ++i) matrix[i / 4][i % 4] = numbers[static_cast<size_t>(i)];
    return matrix;
  }
  const auto turn = [&](const char* field) {
    const dvec4 axis_and_angle = node.vector(field, {0, 0, 1, 0});
    return glm::rotate(dmat4(1), axis_and_angle.w * node.radians_per_unit(),
                       normalize_or(dvec3(axis_and_angle), dvec3(0, 0, 1)));
  };
  const auto shift = [](const dvec3& by) { return glm::translate(dmat4(1), by); };
  const dvec3 centre = node.vector("center", dvec4(0));
  const dvec3 scale = node.vector("scale", node.vector("scaleFactor", dvec4(1)));
  return shift(dvec3(node.vector("translation", dvec4(0))) + centre) * turn("rotation") * turn("scaleOrientation") *
         glm::scale(dmat4(1), scale) * glm::transpose(turn("scaleOrientation")) * shift(-centre);
}

}  // namespace durer
