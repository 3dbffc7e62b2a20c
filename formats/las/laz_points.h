// Decodes the points of a LAZ or COPC file with LASzip, in parallel.
#pragma once

#include <filesystem>
#include <functional>
#include "formats/files/file_source.h"
#include "formats/las/las_point.h"
#include "formats/mesh/point_cloud.h"

namespace durer {

struct LazFile {
  const std::filesystem::path& path;
  const FileSource& files;
  /// The number of points that the header states.
  uint64_t count;
};

/// Throws FileError, which in a build without LASzip says how to get it.
LasPoint first_laz_point(const LazFile& file);
/// add(point, block) may be called on any thread. Returns the number of points before the first damage.
uint64_t add_laz_points(const LazFile& file, const std::function<void(const LasPoint&, PointBlock&)>& add,
                        PointCloud& cloud, ThreadPool& pool, Progress& progress);

}  // namespace durer
