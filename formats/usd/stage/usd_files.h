// Finds and parses the layers of a stage, on disk and in USDZ packages.
#pragma once

#include <filesystem>
#include <map>
#include "formats/files/file_source.h"
#include "formats/files/warnings.h"
#include "formats/usd/layer/usd_layer.h"
#include "formats/zip/zip_archive.h"
#include "renderer/core/progress.h"

namespace durer {

/// A file, with the source that opens it.
struct UsdLocation {
  FileSource* files = nullptr;
  std::filesystem::path path;
  /// The number of packages around it.
  int depth = 0;
};

struct UsdFile {
  UsdLocation location;
  UsdLayer layer;
  double time_codes_per_second = 0;
};

/// A layer and its sublayers, from the strongest to the weakest.
struct UsdLayerStack {
  struct Member {
    const UsdFile* file;
    UsdTimeOffset time;
  };
  std::vector<Member> members;

  [[nodiscard]] const UsdFile& root() const { return *members.front().file; }
};

class UsdFiles {
 public:
  UsdFiles(Warnings& warnings, const Progress& progress) : warnings_(warnings), progress_(progress) {}

  /// Resolves an asset path, which may lead into packages, as "a.usdz[b.png]" does. Throws FileError.
  UsdLocation find(std::string_view asset, const UsdFile& named_in);
  /// Throws FileError.
  const UsdLayerStack& stack_at(const UsdLocation& location);
  /// Returns null, with a warning, if the layer is missing or damaged.
  const UsdLayerStack* find_stack(const std::string& asset, const UsdFile& named_in);

 private:
  ZipArchive& package_at(const UsdLocation& location);
  const UsdFile& file_at(const UsdLocation& location);
  const UsdFile* find_file(const std::string& asset, const UsdFile& named_in);
  const UsdLayerStack& stack_of(const UsdFile& file);
  void add_with_sublayers(const UsdFile& file, const UsdTimeOffset& time, int depth, UsdLayerStack& stack);

  Warnings& warnings_;
  const Progress& progress_;
  std::map<std::filesystem::path, std::unique_ptr<ZipArchive>> packages_;
  std::map<std::filesystem::path, std::shared_ptr<const UsdFile>> files_;
  std::map<std::pair<const UsdFile*, std::string>, const UsdFile*> found_;
  std::map<const UsdFile*, UsdLayerStack> stacks_;
};

/// Returns the map from the time codes of `inner` to those of `outer`, which uses it with the offset `given`.
UsdTimeOffset time_between(const UsdFile& outer, const UsdTimeOffset& given, const UsdFile& inner);

}  // namespace durer
