#include <algorithm>
#include <cctype>

#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

bool has_words(std::string_view name, std::string_view words) {
  const auto are_alike = [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); };
  return std::search(name.begin(), name.end(), words.begin(), words.end(), are_alike) != name.end();
}

/// A search lists what it finds flat, from folded branches too.
std::vector<PartsTree::Row> part_rows(const Viewer& viewer) {
  const Scene& scene = viewer.scene();
  const std::string_view words = viewer.panels.parts.search.data();
  const bool lists_nodes = viewer.inspector.listed_kind == PartId::Kind::Node;
  if (lists_nodes && words.empty()) return viewer.panels.parts.rows(scene);
  std::vector<PartsTree::Row> rows;
  const auto offer = [&](const PartId& part) {
    if (words.empty() || has_words(name_of(scene, part), words)) rows.push_back({part});
  };
  for (const PartId& part : lists_nodes ? std::vector<PartId>() : materials_of(scene)) offer(part);
  for (uint32_t model = 0; lists_nodes && model < scene.models.size(); ++model) {
    const std::vector<Node>& nodes = scene.models[model].asset->nodes;
    for (uint32_t node = 0; node < nodes.size(); ++node) {
      if (nodes[node].subtree_has_object) offer({model, PartId::Kind::Node, node});
    }
  }
  return rows;
}

void part_row(Viewer& viewer, const PartsTree::Row& row, int id, bool leaves_room_for_arrow) {
  constexpr int kDeepestIndent = 8;  // any further, and no name would fit
  Inspector& inspector = viewer.inspector;
  ImGui::PushID(id);
  const float start =
      ImGui::GetCursorPosX() + theme::em(0.8F) * static_cast<float>(std::min(row.depth, kDeepestIndent));
  if (row.has_children) {
    ImGui::SetCursorPosX(start);
    ImGui::PushStyleColor(ImGuiCol_Button, 0U);
    if (ImGui::ArrowButton("fold", row.is_open ? ImGuiDir_Down : ImGuiDir_Right))
      viewer.panels.parts.set_open(row.part, !row.is_open);
    ImGui::PopStyleColor();
    ImGui::SameLine();
  }
  ImGui::SetCursorPosX(start + (leaves_room_for_arrow ? theme::em(1.2F) : 0));
  bool is_shown = !is_hidden(viewer.scene(), viewer.assembly.cutaway, row.part);
  if (ImGui::Checkbox("##shown", &is_shown)) inspector.set_hidden(row.part, !is_shown);
  ImGui::PopID();
  ImGui::SameLine();
  const bool is_chosen = inspector.chosen == row.part;
  if (widgets::list_row(id, name_of(viewer.scene(), row.part), is_chosen, is_shown ? theme::kText : theme::kMuted))
    viewer.panels.revealed_part = inspector.chosen = is_chosen ? std::nullopt : std::optional(row.part);
}

}  // namespace

void parts_section(Viewer& viewer) {
  constexpr size_t kRowsShown = 8;
  Inspector& inspector = viewer.inspector;
  for (const auto& [name, kind] : {std::pair{"Objects", PartId::Kind::Node}, {"Materials", PartId::Kind::Material}}) {
    if (widgets::choice_button(name, inspector.listed_kind == kind, static_cast<int>(kind), 2))
      inspector.listed_kind = kind;
  }
  // A part that was chosen in the picture is unfolded and scrolled to.
  const bool reveals =
      std::exchange(viewer.panels.revealed_part, inspector.chosen) != inspector.chosen && inspector.chosen;
  if (reveals) viewer.panels.parts.reveal(viewer.scene(), *inspector.chosen);
  const std::vector<PartsTree::Row> rows = part_rows(viewer);
  auto& search = viewer.panels.parts.search;
  ImGui::SetNextItemWidth(-theme::em(6.5F));
  ImGui::InputTextWithHint("##search", "Search", search.data(), search.size());
  ImGui::SameLine();
  widgets::text(with_thousands(rows.size()) + " listed", theme::kMuted);
  const bool has_branches = std::any_of(rows.begin(), rows.end(), [](const auto& row) { return row.has_children; });

  const float row_height = ImGui::GetTextLineHeightWithSpacing();
  ImGui::BeginChild("parts", {0, static_cast<float>(std::clamp<size_t>(rows.size(), 1, kRowsShown)) * row_height});
  if (reveals) {
    const auto chosen =
        std::find_if(rows.begin(), rows.end(), [&](const auto& row) { return row.part == inspector.chosen; });
    ImGui::SetScrollY((static_cast<float>(chosen - rows.begin()) - kRowsShown / 2.0F + 1) * row_height);
  }
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, 0});
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(rows.size()), row_height);
  while (clipper.Step()) {
    for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row)
      part_row(viewer, rows[row], row, has_branches);
  }
  ImGui::PopStyleVar();
  ImGui::EndChild();
}

}  // namespace durer
