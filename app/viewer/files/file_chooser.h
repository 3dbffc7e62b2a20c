// Asks the user for files: with the system's dialog where there is one, and otherwise with a list in the overlay.
#pragma once

#include "app/viewer/files/folder_listing.h"
#include "app/viewer/tasks/background_task.h"

namespace durer {

class FileChooser {
 public:
  using Paths = std::vector<std::filesystem::path>;

  void ask(const std::filesystem::path& folder);
  /// Returns the files that the system dialog has just returned, if any.
  Paths update();
  [[nodiscard]] bool waits_for_system() const { return dialog_.is_running(); }

  // The following methods control the built-in list.
  [[nodiscard]] bool is_listing() const { return is_listing_; }
  [[nodiscard]] bool is_reading() const { return lister_.is_running(); }
  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  [[nodiscard]] const std::vector<FolderEntry>& entries() const { return entries_; }
  void list(const std::filesystem::path& folder);
  void close() { is_listing_ = false; }

 private:
  std::filesystem::path folder_;
  std::vector<FolderEntry> entries_;
  bool is_listing_ = false;
  BackgroundTask<std::optional<Paths>> dialog_;
  BackgroundTask<std::vector<FolderEntry>> lister_;
};

}  // namespace durer
