// Finds the files that a model names, however its author's machine spelt them. Only regular local files are found.
#pragma once

#include <span>
#include <unordered_map>
#include <vector>

#include "formats/files/file_source.h"

namespace durer {

class DiskFiles : public FileSource {
 public:
  /// `supplements` are matched by name, if a path leads nowhere.
  explicit DiskFiles(const std::filesystem::path& model, std::span<const std::filesystem::path> supplements = {});

  std::optional<std::filesystem::path> find(std::string_view written, const std::filesystem::path& named_in) override;
  [[nodiscard]] std::unique_ptr<std::istream> open(const std::filesystem::path& path) const override {
    return open_regular_file(path);
  }
  [[nodiscard]] std::vector<std::filesystem::path> sources() const override;

  /// Lists the names that were not found, without their folders, in each possible spelling.
  [[nodiscard]] const std::vector<std::string>& missing() const { return missing_; }

 private:
  using Path = std::filesystem::path;
  /// An index of paths by the exact and the case-folded forms of their last component.
  struct Index {
    std::unordered_map<std::string, Path> exact;
    std::unordered_map<std::string, Path> loose;

    void add(const Path& path);
    [[nodiscard]] const Path* find(const std::string& name) const;
  };

  std::optional<Path> search(std::string_view written, const Path& named_in);
  std::optional<Path> follow(Path folder, std::span<const std::string> components);
  std::optional<Path> find_as_written(const std::string& spelling, const Path& folder);
  std::optional<Path> find_by_tail(const std::string& spelling, const Path& folder);
  const Index& listing_of(const Path& folder);
  const Index& files_nearby();

  Path model_;
  Path model_folder_;
  std::vector<Path> found_;
  std::vector<std::string> missing_;
  Index supplements_;
  std::map<Path, Index> listings_;
  std::optional<Index> nearby_;
};

}  // namespace durer
