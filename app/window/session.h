// Sets a viewer up from the command line and the remembered settings, and keeps those up to date.
#pragma once

#include "app/cli/options.h"
#include "app/viewer/files/preferences.h"
#include "app/viewer/viewer.h"

namespace durer {

class Session {
 public:
  /// Starts opening the files. Flags win over what is remembered, and are not remembered themselves.
  Session(const Options& options, Viewer& viewer);

  [[nodiscard]] std::optional<ivec2> remembered_window_size() const { return saved_.window_size; }
  /// Stores whatever has changed, when a file has been opened and at the end.
  void remember(ivec2 window_size, bool is_ending);

 private:
  [[nodiscard]] Preferences current() const;

  Viewer& viewer_;
  std::optional<PreferenceFile> file_;
  Preferences saved_;
  std::optional<ivec2> first_window_size_;
};

}  // namespace durer
