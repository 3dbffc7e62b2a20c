// Reads Gaussian splats from PLY: the properties of the original trainer, and PlayCanvas's compressed form.
#pragma once

#include <istream>
#include "formats/ply/ply_records.h"
#include "renderer/splat/splat_builder.h"

namespace durer {

bool has_splats(const PlyRecords& records);
/// `records` must be at the start of the body. Throws FileError.
SplatBuilder read_ply_splats(std::istream& stream, PlyRecords& records, const std::string& file, Warnings& warnings,
                             ThreadPool& pool, Progress& progress);

}  // namespace durer
