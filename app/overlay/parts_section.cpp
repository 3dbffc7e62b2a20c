#include <utility>
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"

namespace durer {

void parts_section(Viewer& viewer) {
  constexpr size_t kRowsShown = 8;
  Inspector& inspector = viewer.inspector;
  for (const auto& [name, kind] : {std::pair{"Objects", PartId::Kind::Object}, {"Materials", PartId::Kind::Material}}) {
    if (widgets::choice_button(name, inspector.listed_kind == kind, static_cast<int>(kind), 2))
      inspector.listed_kind = kind;
  }
  const std::vector<PartId> parts = parts_of(viewer.scene(), inspector.listed_kind);
  const float row_height = ImGui::GetTextLineHeightWithSpacing();
  ImGui::BeginChild("parts", {0, static_cast<float>(std::min(parts.size(), kRowsShown)) * row_height});
  // A part that was chosen in the picture is scrolled to.
  const int chosen_row = static_cast<int>(std::find(parts.begin(), parts.end(), inspector.chosen) - parts.begin());
  int& known_row = *ImGui::GetStateStorage()->GetIntRef(ImGui::GetID("chosen"), -1);
  if (std::exchange(known_row, chosen_row) != chosen_row && inspector.chosen && !ImGui::IsWindowHovered())
    ImGui::SetScrollY(static_cast<float>(chosen_row - 3) * row_height);

  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, 0});
  ImGuiListClipper rows;
  rows.Begin(static_cast<int>(parts.size()), row_height);
  while (rows.Step()) {
    for (int row = rows.DisplayStart; row < rows.DisplayEnd; ++row) {
      const PartId& part = parts[row];
      bool is_shown = !inspector.trimming.hides(part);
      ImGui::PushID(row);
      if (ImGui::Checkbox("##shown", &is_shown)) inspector.set_hidden(part, !is_shown);
      ImGui::PopID();
      ImGui::SameLine();
      if (widgets::list_row(row, name_of(viewer.scene(), part), row == chosen_row,
                            is_shown ? theme::kText : theme::kMuted))
        inspector.chosen = row == chosen_row ? std::nullopt : std::optional(part);
    }
  }
  ImGui::PopStyleVar();
  ImGui::EndChild();
}

}  // namespace durer
