// What the window remembers from one run to the next. docs/formats.md has the file's format.
#pragma once

#include "app/viewer/exporter.h"

namespace durer {

inline constexpr int kPreferencesVersion = 1;

struct Preferences {
  /// In the system's own units, which on some are not pixels.
  std::optional<ivec2> window_size;
  /// The latest first.
  std::vector<std::filesystem::path> recent_files;
  bool axes = true;
  bool grid = false;
  bool shadows = false;
  bool contact_shading = true;
  PictureChoice picture;

  bool operator==(const Preferences&) const = default;
};

class PreferenceFile {
 public:
  /// A damaged file is set aside under another name.
  explicit PreferenceFile(std::filesystem::path path);

  [[nodiscard]] const Preferences& stored() const { return stored_; }
  /// What the user should be told; empty if all is well.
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
