// The recent files and the samples, as a menu and as the Start tab.
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "formats/files/files.h"
#include "formats/table.h"
#include "renderer/core/number_text.h"

namespace durer {
namespace {

using theme::em;

void recent_file_rows(Viewer& viewer) {
  for (const std::filesystem::path& file : std::vector(viewer.opener.recent_files)) {
    const std::shared_ptr<const Image> thumbnail = viewer.thumbnails.find(file);
    if (widgets::image_row(thumbnail ? OverlayImage{thumbnail->view(), thumbnail} : OverlayImage(),
                           {std::round(em(4.8F)), std::round(em(3.2F))}, display_name(file.filename()),
                           display_name(file.parent_path().filename())))
      viewer.open({file});
  }
}

void sample_buttons(Viewer& viewer) {
  int index = 0;
  for (const SampleInfo& sample : all_samples()) {
    if (!widgets::choice_button(sample.label, viewer.document().sample == &sample, index++,
                                static_cast<int>(all_samples().size())))
      continue;
    viewer.opener.open({.sample = &sample});
    ImGui::CloseCurrentPopup();
  }
}

}  // namespace

void recent_menu(Viewer& viewer) {
  recent_file_rows(viewer);
  widgets::heading("Samples");
  sample_buttons(viewer);
  static uint64_t cached_bytes = 0;
  if (ImGui::IsWindowAppearing()) cached_bytes = viewer.opener.cache ? viewer.opener.cache->bytes_used() : 0;
  if (cached_bytes == 0) return;
  ImGui::Separator();
  const std::string name =
      "Clear the cache of large models (" + number_text(static_cast<double>(cached_bytes) / 1e9, 2) + " GB)";
  if (widgets::menu_item(name.c_str())) viewer.opener.cache->clear();
}

void start_tab(Viewer& viewer) {
  dropped_image_row(viewer);
  widgets::heading("Samples");
  sample_buttons(viewer);
  if (!viewer.opener.recent_files.empty()) widgets::heading("Recent files");
  recent_file_rows(viewer);
  widgets::heading("Formats");
  static const std::string kFormatNames = format_names() + ", also inside a folder or a ZIP archive.";
  widgets::wrapped_text(kFormatNames, theme::kMuted);
}

}  // namespace durer
