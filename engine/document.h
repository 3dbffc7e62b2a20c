// What is open, in terms that let it be opened again.
#pragma once

#include <filesystem>
#include <optional>

#include "engine/samples.h"
#include "formats/scene_loader.h"

namespace durer {

struct Document {
  std::vector<std::filesystem::path> files;
  /// In place of files.
  const SampleInfo* sample = nullptr;
  std::optional<std::filesystem::path> texture;
  /// If the file was chosen from among those of a folder: all of them.
  std::vector<std::filesystem::path> choices;

  [[nodiscard]] std::string title() const;
  /// For naming pictures of it.
  [[nodiscard]] std::string stem() const;
  /// Throws FileError or Cancelled.
  [[nodiscard]] Scene load(ThreadPool& pool, Progress& progress, const LoadAids& aids = {}) const;
};

}  // namespace durer
