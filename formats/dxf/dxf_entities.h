#pragma once

#include "formats/dxf/dxf_records.h"
#include "formats/mesh/plain_mesh.h"

namespace durer {

/// Returns the transform from an entity's object coordinate system, by the arbitrary axis algorithm.
dmat4 dxf_object_to_world(const DxfRecord& entity);

/// Adds an entity's faces, lines or points with the mesh's current material. material_of(face) gives the material of a
/// polyface's face that has a colour of its own. Returns false for a type that is not drawn.
bool add_dxf_entity(const DxfRecord& entity, const std::function<uint32_t(const DxfRecord&)>& material_of,
                    PlainMesh& mesh);

}  // namespace durer
