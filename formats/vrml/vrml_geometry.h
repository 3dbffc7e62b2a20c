#pragma once

#include <optional>
#include "formats/mesh/plain_mesh.h"
#include "formats/vrml/vrml_tree.h"

namespace durer {

/// Adds a geometry node's faces, lines or points. With `uv_transform` they get texture coordinates, by VRML's rule
/// where they have none. Returns false for a type that is not read.
bool add_vrml_geometry(const VrmlNode& geometry, const std::optional<glm::dmat3x2>& uv_transform, PlainMesh& mesh);

/// Adds a Box, Sphere, Cylinder or Cone in the same way.
bool add_vrml_solid(const VrmlNode& solid, const std::optional<glm::dmat3x2>& uv_transform, PlainMesh& mesh);

}  // namespace durer
