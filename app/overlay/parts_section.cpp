#include <algorithm>

#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "renderer/core/text.h"
#include "renderer/scene/explode.h"

namespace durer {
namespace {

void explode_control(Viewer& viewer) {
  constexpr double kWidestOffered = 2;
  if (!can_explode(viewer.scene())) return;
  const double none = 0;
  widgets::label("Explode");
  ImGui::SliderScalar("##explode", ImGuiDataType_Double, &viewer.model().updater.spread, &none, &kWidestOffered, "",
                      ImGuiSliderFlags_NoRoundToFormat | ImGuiSliderFlags_NoInput);
  widgets::tooltip("Moves the objects apart");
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
    ImGui::PushStyleColor(ImGuiCol_Button, 0U);
    if (ImGui::ArrowButton("fold", row.is_open ? ImGuiDir_Down : ImGuiDir_Right))
      viewer.model().parts.set_open(row.part, !row.is_open);
    ImGui::PopStyleColor();
    ImGui::SameLine();
  }
  ImGui::SetCursorPosX(start + (leaves_room_for_arrow ? theme::em(1.2F) : 0));
  bool is_shown = !is_hidden(viewer.scene(), viewer.model().state.cutaway, row.part);
  if (ImGui::Checkbox("##shown", &is_shown)) inspector.set_hidden(row.part, !is_shown);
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

void parts_section(Viewer& viewer) {
  constexpr size_t kRowsShown = 8;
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
  ImGui::SetNextItemWidth(-theme::em(6.5F));
  ImGui::InputTextWithHint("##search", "Search", search.data(), search.size());
  ImGui::SameLine();
  widgets::text(with_thousands(rows.size()) + " listed", theme::kMuted);

  const float row_height = ImGui::GetTextLineHeightWithSpacing();
  ImGui::BeginChild("parts", {0, static_cast<float>(std::clamp<size_t>(rows.size(), 1, kRowsShown)) * row_height});
  if (reveals) {
    const auto chosen =
        std::find_if(rows.begin(), rows.end(), [&](const auto& row) { return row.part == inspector.selected; });
    ImGui::SetScrollY((static_cast<float>(chosen - rows.begin()) - kRowsShown / 2.0F + 1) * row_height);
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
