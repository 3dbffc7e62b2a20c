#include "app/viewer/files/file_chooser.h"

#include "formats/table.h"
#include "platform/dialog.h"

namespace durer {

void FileChooser::ask(const std::filesystem::path& folder) {
  if (dialog_.is_running() || is_listing_ || platform::ask_page_for_files()) return;
  folder_ = folder;
  std::vector<std::string> extensions = model_extensions();
  extensions.insert(extensions.end(), {"zip", "hdr", "exr"});
  dialog_.start([folder, extensions](Progress& progress) {
    return platform::choose_files(folder, extensions, [&] { return progress.cancelled(); });
  });
}

FileChooser::Paths FileChooser::update() {
  if (lister_.has_finished()) entries_ = lister_.take();
  if (!dialog_.has_finished()) return {};
  const std::optional<Paths> chosen = dialog_.take();
  if (!chosen) list(folder_);
  return chosen.value_or(Paths());
}

void FileChooser::list(const std::filesystem::path& folder) {
  folder_ = folder.lexically_normal();
  if (!folder_.has_filename()) folder_ = folder_.parent_path();
  entries_.clear();
  is_listing_ = true;
  lister_.start([path = folder_](Progress& /*progress*/) { return list_folder(path); });
}

}  // namespace durer
