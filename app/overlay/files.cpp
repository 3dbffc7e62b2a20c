#include <array>

#include "app/overlay/imgui_input.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "formats/files/files.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

void recent_menu(Viewer& viewer) {
  if (!widgets::begin_menu("recent")) return;
  int id = 0;
  for (const std::filesystem::path& file : std::vector(viewer.opener.recent_files)) {
    if (widgets::list_row(id++, display_name(file.filename()), false)) viewer.open({file});
    ImGui::SameLine();
    widgets::text(display_name(file.parent_path().filename()), theme::kMuted);
  }
  if (id > 0) ImGui::Separator();
  for (const SampleInfo& sample : all_samples()) {
    if (widgets::list_row(id++, sample.title, false, theme::kMuted)) viewer.opener.open({.sample = &sample});
  }
  static uint64_t cached_bytes = 0;
  if (ImGui::IsWindowAppearing()) cached_bytes = viewer.opener.cache ? viewer.opener.cache->bytes_used() : 0;
  if (cached_bytes > 0) {
    ImGui::Separator();
    const std::string size = widgets::number_text(static_cast<double>(cached_bytes) / 1e9, 2);
    if (widgets::list_row(id, "Clear the cache of large models (" + size + " GB)", false)) viewer.opener.cache->clear();
  }
  ImGui::EndPopup();
}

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

void file_buttons(Viewer& viewer) {
  if (widgets::choice_button("Open\xE2\x80\xA6", false, 0, 4)) viewer.ask_for_files();
  widgets::tooltip("Ctrl+O, or drop a file");
  if (widgets::choice_button("Recent", false, 1, 4)) ImGui::OpenPopup("recent");
  ImGui::BeginDisabled(viewer.document().files.empty());
  if (widgets::choice_button("Previous", false, 2, 4)) viewer.opener.step_in_folder(-1);
  widgets::tooltip("Open the previous model in the folder (Page Up)");
  if (widgets::choice_button("Next", false, 3, 4)) viewer.opener.step_in_folder(1);
  widgets::tooltip("Open the next model in the folder (Page Down)");
  ImGui::EndDisabled();
  recent_menu(viewer);
}

void file_list_card(Viewer& viewer) {
  FileChooser& chooser = viewer.chooser;
  if (!chooser.is_listing()) return;
  widgets::begin_card("files", {0.5F, 0.4F}, theme::em(34));
  if (ImGui::IsWindowAppearing()) ImGui::SetWindowFocus();
  widgets::title("Open");
  if (ImGui::ArrowButton("up", ImGuiDir_Up)) chooser.list(chooser.folder().parent_path());
  widgets::tooltip("The folder above");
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
  if (ImGui::Button("Cancel", {theme::em(5), 0}) || imgui_input::is_escape_pressed()) chooser.close();
  widgets::end_card();
  if (clicked) go_to(viewer, *clicked);
}

}  // namespace durer
