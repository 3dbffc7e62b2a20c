// Exports what is shown as a model file, with its pose and transforms applied.
#pragma once

#include <filesystem>
#include "renderer/scene/cutaway.h"

namespace durer {

inline constexpr std::array kExportExtensions{".glb", ".obj", ".stl", ".ply"};
/// Every instance is written out, and the file is assembled in memory.
inline constexpr uint64_t kMaxExportedPrimitives = 200'000'000;

struct ExportRequest {
  /// The extension, which must be one of kExportExtensions, chooses the format.
  std::filesystem::path path;
  /// GLB is turned so that this is +Y. The other formats keep the scene's axes.
  dvec3 up{0, 1, 0};
  /// The units to convert to, if the scene's are known. GLB is always in metres.
  std::string units;
};

struct ExportResult {
  std::vector<std::filesystem::path> files;
  /// A clause that says what the format cannot hold. It may be empty.
  std::string losses;
};

/// Writes the files, none of which replaces a file that the scene was read from. A capped section must have its caps.
/// Throws FileError or Cancelled.
ExportResult export_scene(const Scene& scene, const Cutaway& cutaway, const ExportRequest& request, ThreadPool& pool,
                          Progress& progress);

}  // namespace durer
