// Finds an OBJ's libraries, and in them the material that each usemtl names.
#pragma once

#include "formats/files/file_source.h"
#include "formats/obj/mtl_reader.h"
#include "formats/obj/obj_mesh.h"

namespace durer {

/// Returns one entry for each of obj.materials. An entry is empty if its material is unused or not found.
std::vector<std::optional<MtlMaterial>> look_up_materials(const ObjMesh& obj, const std::filesystem::path& obj_path,
                                                          FileSource& files, Warnings& warnings,
                                                          const Progress& progress);

}  // namespace durer
