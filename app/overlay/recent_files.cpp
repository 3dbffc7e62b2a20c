// The recent files and the samples, as a menu and as the Start tab.
#include "app/overlay/control_list.h"
#include "app/overlay/number_text.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "formats/files/files.h"
#include "formats/table.h"

namespace durer {
namespace {

using theme::em;

/// Shows a file's thumbnail, name and folder, and returns whether the row was clicked.
bool recent_file_row(Viewer& viewer, int id, const std::filesystem::path& file) {
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const ImVec2 size{std::round(em(4.8F)), std::round(em(3.2F))};
  const float text_width = ImGui::GetContentRegionAvail().x - size.x - em(0.7F);
  const std::string name = display_name(file.filename());
  ImGui::PushID(id);
  const bool clicked = ImGui::Selectable("##file", false, 0, {0, size.y});
  ImGui::PopID();
  control_list::note(name);
  const ImVec2 next = ImGui::GetCursorScreenPos();
  if (const std::shared_ptr<const Image> thumbnail = viewer.thumbnails.find(file)) {
    widgets::draw_image({thumbnail->view(), thumbnail}, start, size);
  } else {
    ImGui::GetWindowDrawList()->AddRectFilled(start, {start.x + size.x, start.y + size.y},
                                              ImGui::GetColorU32(ImGuiCol_FrameBg));
    draw_icon(Icon::Cube, {start.x + size.x / 2, start.y + size.y / 2}, theme::kMuted);
  }
  const float left = start.x + size.x + std::round(em(0.6F));
  ImGui::SetCursorScreenPos({left, start.y + std::round(em(0.45F))});
  widgets::shortened_text(name, text_width);
  ImGui::SetCursorScreenPos({left, start.y + std::round(em(1.7F))});
  widgets::shortened_text(display_name(file.parent_path().filename()), text_width, theme::kMuted);
  ImGui::SetCursorScreenPos(next);
  ImGui::Dummy({0, 0});
  return clicked;
}

void recent_file_rows(Viewer& viewer) {
  int id = 0;
  for (const std::filesystem::path& file : std::vector(viewer.opener.recent_files)) {
    if (recent_file_row(viewer, id++, file)) viewer.opener.open({.files = {file}});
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
