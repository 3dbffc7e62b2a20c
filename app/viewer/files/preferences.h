// What the window remembers from one run to the next. docs/formats.md has the file's format.
#pragma once

#include "app/viewer/files/exporter.h"

namespace durer {

inline constexpr int kPreferencesVersion = 1;

struct Preferences {
  /// The size is in the system's own units, which are not pixels on every system.
  std::optional<ivec2> window_size;
  /// The most recent file comes first.
  std::vector<std::filesystem::path> recent_files;
  bool axes = true;
  bool grid = false;
  bool shadows = false;
  bool ssao = true;
  ExportOptions image;

  bool operator==(const Preferences&) const = default;
};

class PreferenceFile {
 public:
  /// Loads the file. A damaged file is renamed and kept.
  explicit PreferenceFile(std::filesystem::path path);

  [[nodiscard]] const Preferences& stored() const { return stored_; }
  /// Returns a message for the user, which is empty if there is no problem.
  [[nodiscard]] const std::string& problem() const { return problem_; }

  /// Stores what differs between the two, so that neither a flag nor another window's changes are written over the
  /// rest. A newer Durer's file is left alone. Throws FileError.
  void store_changes(const Preferences& before, const Preferences& after);

 private:
  void load();

  std::filesystem::path path_;
  Preferences stored_;
  std::string problem_;
  bool may_write_ = true;
};

}  // namespace durer
