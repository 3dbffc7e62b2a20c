#include <array>

#include "app/overlay/imgui_input.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "formats/files/files.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

/// Enters a folder, or opens a file.
void go_to(Viewer& viewer, const std::filesystem::path& path) {
  std::error_code ignored;
  std::filesystem::is_directory(path, ignored) ? viewer.chooser.list(path) : viewer.open({path});
}

void path_field(Viewer& viewer) {
  static std::array<char, 4096> typed{};
  static std::filesystem::path shown;
  const std::filesystem::path folder = viewer.chooser.folder();
  if (shown != folder || ImGui::IsWindowAppearing()) {
    shown = folder;
    typed.fill(0);
    utf8_of(folder / "").copy(typed.data(), typed.size() - 1);
    if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
  }
  theme::ask_for_glyphs(typed.data());
  ImGui::SetNextItemWidth(-FLT_MIN);
  if (ImGui::InputText("##path", typed.data(), typed.size(), ImGuiInputTextFlags_EnterReturnsTrue))
    go_to(viewer, folder / path_from_utf8(typed.data()));
}

}  // namespace

void file_list_card(Viewer& viewer) {
  FileChooser& chooser = viewer.chooser;
  if (!chooser.is_listing()) return;
  widgets::begin_card("files", {.end = viewer.panels.layout.window}, {0.5F, 0.4F}, theme::em(34));
  if (ImGui::IsWindowAppearing()) ImGui::SetWindowFocus();
  widgets::title("Open");
  if (widgets::icon_button(Icon::Up, "Parent folder", ImGui::GetFrameHeight()))
    chooser.list(chooser.folder().parent_path());

  ImGui::SameLine();
  path_field(viewer);
  std::optional<std::filesystem::path> clicked;
  ImGui::BeginChild("entries", {0, std::min(theme::em(22), ImGui::GetIO().DisplaySize.y / 2)});
  ImGuiListClipper rows;
  rows.Begin(static_cast<int>(chooser.entries().size()));
  while (rows.Step()) {
    for (int row = rows.DisplayStart; row < rows.DisplayEnd; ++row) {
      const FolderEntry& entry = chooser.entries()[row];
      if (widgets::list_row(row, entry.is_folder ? entry.name + "/" : entry.name, false,
                            entry.is_folder ? theme::kMuted : theme::kText))
        clicked = entry.path;
    }
  }
  if (chooser.entries().empty() && !chooser.is_reading())
    widgets::text("There are no models or folders here.", theme::kMuted);
  ImGui::EndChild();
  ImGui::SetCursorPosX(ImGui::GetWindowContentRegionMax().x - theme::em(5));
  if (widgets::button("Cancel", theme::em(5)) || imgui_input::is_escape_pressed()) chooser.close();
  widgets::end_card();
  if (clicked) go_to(viewer, *clicked);
}

}  // namespace durer
