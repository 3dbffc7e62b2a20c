#include <algorithm>

#include "app/overlay/control_list.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "renderer/core/number_text.h"
#include "renderer/core/text.h"
#include "renderer/scene/explode.h"

namespace durer {
namespace {

void explode_control(Viewer& viewer) {
  constexpr double kWidestOffered = 2;
  if (!can_explode(viewer.scene())) return;
  widgets::slider("Explode", viewer.model().updater.spread, 0, kWidestOffered, "%.2f");
}

/// Shows the primitive count at the right end of the row.
void part_size(uint64_t primitives) {
  const std::string text = with_thousands(primitives);
  ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - ImGui::CalcTextSize(text.c_str()).x);
  widgets::text(text, theme::kMuted);
  widgets::tooltip("Triangles, lines and points");
}

void part_row(Viewer& viewer, const PartsTree::Row& row, int id, bool leaves_room_for_arrow) {
  constexpr int kDeepestIndent = 8;  // With deeper indentation, no name would fit.
  Inspector& inspector = viewer.model().inspector;
  ImGui::PushID(id);
  const float start =
      ImGui::GetCursorPosX() + theme::em(0.8F) * static_cast<float>(std::min(row.depth, kDeepestIndent));
  if (row.has_children) {
    ImGui::SetCursorPosX(start);
    if (widgets::icon_button(row.is_open ? Icon::Down : Icon::Right, row.is_open ? "Collapse" : "Expand", theme::em(1)))
      viewer.model().parts.set_open(row.part, !row.is_open);
    ImGui::SameLine();
  }
  ImGui::SetCursorPosX(start + (leaves_room_for_arrow ? theme::em(1.4F) : theme::em(0.2F)));
  const bool is_shown = !is_hidden(viewer.scene(), viewer.model().state.cutaway, row.part);
  if (widgets::icon_button(is_shown ? Icon::Eye : Icon::EyeClosed, is_shown ? "Hide this part" : "Show this part",
                           theme::em(1)))
    inspector.set_hidden(row.part, is_shown);
  ImGui::PopID();
  ImGui::SameLine();
  const bool is_chosen = inspector.selected == row.part;
  // A long name ends short of the count.
  const uint64_t primitives = viewer.model().parts.sizes.primitives_in(viewer.scene(), row.part);
  const float end = ImGui::GetWindowPos().x + ImGui::GetWindowContentRegionMax().x -
                    ImGui::CalcTextSize(with_thousands(primitives).c_str()).x - theme::em(0.4F);
  ImGui::PushClipRect({0, 0}, {end, ImGui::GetIO().DisplaySize.y}, true);
  if (widgets::list_row(id, name_of(viewer.scene(), row.part), is_chosen, is_shown ? theme::kText : theme::kMuted))
    viewer.model().revealed_part = inspector.selected = is_chosen ? std::nullopt : std::optional(row.part);
  ImGui::PopClipRect();
  part_size(primitives);
}

}  // namespace

void parts_tab(Viewer& viewer) {
  constexpr float kMinRowsShown = 3;
  Inspector& inspector = viewer.model().inspector;
  for (const auto& [name, kind] : {std::pair{"Objects", PartId::Kind::Node}, {"Materials", PartId::Kind::Material}}) {
    if (widgets::choice_button(name, inspector.listed_kind == kind, static_cast<int>(kind), 2))
      inspector.listed_kind = kind;
  }
  explode_control(viewer);
  // A part that was selected in the image is expanded and scrolled into view.
  const bool reveals =
      std::exchange(viewer.model().revealed_part, inspector.selected) != inspector.selected && inspector.selected;
  if (reveals) viewer.model().parts.reveal(viewer.scene(), *inspector.selected);
  const std::vector<PartsTree::Row>& rows = viewer.model().parts.rows(viewer.scene(), inspector.listed_kind);
  auto& search = viewer.model().parts.search;
  ImGui::SetNextItemWidth(-theme::em(5.5F));
  ImGui::InputTextWithHint("##search", ("Search " + counted(rows.size(), "row")).c_str(), search.data(), search.size());
  control_list::note("Search");
  ImGui::SameLine();
  ImGui::BeginDisabled(!viewer.model().state.cutaway.hidden);
  if (widgets::button("Show all", -FLT_MIN)) viewer.model().state.cutaway.hidden.reset();
  ImGui::EndDisabled();

  const float row_height = ImGui::GetTextLineHeightWithSpacing();
  const float height = std::max(ImGui::GetContentRegionAvail().y, kMinRowsShown * row_height);
  ImGui::BeginChild("parts", {0, height});
  if (reveals) {
    const auto chosen =
        std::find_if(rows.begin(), rows.end(), [&](const auto& row) { return row.part == inspector.selected; });
    ImGui::SetScrollY((static_cast<float>(chosen - rows.begin()) + 0.5F) * row_height - height / 2);
  }
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, 0});
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(rows.size()), row_height);
  while (clipper.Step()) {
    for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row)
      part_row(viewer, rows[row], row, viewer.model().parts.has_branches());
  }
  ImGui::PopStyleVar();
  ImGui::EndChild();
}

}  // namespace durer
