// Reads the primitives of KHR_gaussian_splatting.
#pragma once

#include "formats/files/warnings.h"
#include "formats/gltf/gltf_document.h"
#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"
#include "renderer/geometry/geometry.h"

namespace durer {

bool is_splat_primitive(GltfValue primitive);
/// Throws FileError.
Geometry read_gltf_splats(const GltfDocument& document, GltfValue primitive, Warnings& warnings, ThreadPool& pool,
                          Progress& progress);

}  // namespace durer
