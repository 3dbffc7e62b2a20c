// Describes what is open, so that it can be opened again.
#pragma once

#include <filesystem>
#include <optional>

#include "engine/scene/samples.h"
#include "formats/scene_loader.h"

namespace durer {

/// The changes to a scene that need further files.
struct Amendments {
  /// An image that replaces every material's colour.
  std::optional<std::filesystem::path> texture;
  /// A model to compare with.
  std::optional<std::filesystem::path> reference;

  /// Returns the scene with these changes. Throws FileError or Cancelled.
  [[nodiscard]] Scene applied_to(Scene scene, ThreadPool& pool, Progress& progress) const;
  bool operator==(const Amendments&) const = default;
};

struct Document {
  std::vector<std::filesystem::path> files;
  /// A built-in sample, which is used instead of files.
  const SampleInfo* sample = nullptr;
  Amendments amendments;
  /// If the file was chosen from the models of a folder, this lists all of them.
  std::vector<std::filesystem::path> choices;
  /// See LoadOptions::supplements.
  std::vector<std::filesystem::path> supplements;
  /// See FileSource::variants.
  std::string variants;

  [[nodiscard]] std::string title() const;
  /// Returns the stem for the names of saved images.
  [[nodiscard]] std::string stem() const;
  /// Loads the files, without the amendments. Throws FileError or Cancelled.
  [[nodiscard]] Scene load(ThreadPool& pool, Progress& progress, const LoadOptions& options = {}) const;
};

}  // namespace durer
