// The side panel: the model's name, the tabs, and the cards of the active tools below them.
#include "app/overlay/control_list.h"
#include "app/overlay/layout.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "renderer/core/number_text.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using theme::em;

/// In a shorter panel, the tools' cards get a tab of their own. The height is in lines of text.
constexpr float kMinHeightForCardsBelowTabs = 33;
/// The cards have a region of a fixed height, so that nothing moves when one of them grows.
constexpr float kCardsFraction = 0.55F;

std::string summary_of(const ModelStatistics& statistics) {
  std::vector<std::string> parts;
  if (statistics.triangles > 0) parts.push_back(counted(statistics.triangles, "triangle"));
  if (statistics.lines > 0) parts.push_back(counted(statistics.lines, "line"));
  if (statistics.points > statistics.splats) parts.push_back(counted(statistics.points - statistics.splats, "point"));
  if (statistics.splats > 0) parts.push_back(counted(statistics.splats, "splat"));
  return join(parts, ", ");
}

/// Shows the position in the folder at the right of the row, and returns its width.
float pager(Viewer& viewer, float right) {
  const std::optional<Opener::Page> page = viewer.opener.page();
  if (!page) return 0;
  const std::string count = std::to_string(page->count);
  const std::string place = std::to_string(page->index + 1) + " of " + count;
  const float side = em(1.6F);
  // The widest possible text sets the width, so that the buttons stay under the pointer.
  const float text_width = ImGui::CalcTextSize((count + " of " + count).c_str()).x + em(0.3F);
  const float width = text_width + 2 * side;
  const float y = ImGui::GetCursorPosY();
  ImGui::SetCursorPos({right - width, y - em(0.3F)});
  if (widgets::icon_button(Icon::Left, "Previous model", side, false, "Page Up")) viewer.opener.step_in_folder(-1);
  ImGui::SetCursorPos({right - side, y - em(0.3F)});
  if (widgets::icon_button(Icon::Right, "Next model", side, false, "Page Down")) viewer.opener.step_in_folder(1);
  ImGui::SetCursorPos({std::round(right - (width + ImGui::CalcTextSize(place.c_str()).x) / 2), y});
  widgets::text(place, theme::kMuted);
  return width;
}

void header(Viewer& viewer) {
  const float margin = std::round(em(0.8F));
  const float width = ImGui::GetWindowWidth() - 2 * margin;
  ImGui::SetCursorPos({margin, std::round(em(0.7F))});
  ImGui::PushFont(theme::title_font());
  widgets::shortened_text(viewer.name(), width);
  ImGui::PopFont();
  const float y = ImGui::GetCursorPosY();
  const float taken = pager(viewer, margin + width + em(0.3F));
  ImGui::SetCursorPos({margin, y});
  widgets::shortened_text(summary_of(viewer.scene().statistics()), width - taken, theme::kMuted);
  ImGui::SetCursorPosY(y + std::round(em(1.4F)));
}

void tab_row(Viewer& viewer, bool has_tools_tab) {
  const bool is_sample = viewer.document().sample != nullptr;
  const std::array names{is_sample ? "Start" : "Model", "Parts", "View", "Lights", "Export", "Tools"};
  const size_t count = names.size() - (has_tools_tab ? 0 : 1);
  const float margin = em(0.3F);
  const ImVec2 size{(ImGui::GetWindowWidth() - 2 * margin) / static_cast<float>(count), std::round(em(2))};
  const ImVec2 start = ImGui::GetCursorScreenPos();
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const float bottom = start.y + size.y;
  list.AddRectFilled({start.x, bottom - 1}, {start.x + ImGui::GetWindowWidth(), bottom}, theme::kLine);
  for (size_t i = 0; i < count; ++i) {
    const auto tab = static_cast<PanelTab>(i);
    const float left = start.x + margin + size.x * static_cast<float>(i);
    ImGui::SetCursorScreenPos({left, start.y});
    if (ImGui::InvisibleButton(names[i], size)) viewer.panels.tab = tab;
    control_list::note(names[i]);
    const bool is_chosen = viewer.panels.tab == tab;
    const float text_width = ImGui::CalcTextSize(names[i]).x;
    const ImVec2 at{std::round(left + (size.x - text_width) / 2), start.y + std::round(em(0.45F))};
    list.AddText(at, is_chosen || ImGui::IsItemHovered() ? theme::kText : theme::kMuted, names[i]);
    if (is_chosen)
      list.AddRectFilled({left + em(0.2F), bottom - std::round(em(0.14F))}, {left + size.x - em(0.2F), bottom},
                         theme::kAccent);
    if (tab == PanelTab::Model && !viewer.model().warnings.empty())
      list.AddCircleFilled({at.x + text_width + em(0.3F), at.y + em(0.15F)}, em(0.2F), theme::kWarning);
  }
  ImGui::SetCursorScreenPos({start.x, bottom});
}

void tab_contents(Viewer& viewer, const FrameStatus& status) {
  if (viewer.scene().models.empty()) return;
  switch (viewer.panels.tab) {
    case PanelTab::Model:
      return viewer.document().sample != nullptr && !viewer.is_previewing() ? start_tab(viewer) : model_tab(viewer);
    case PanelTab::Parts: return parts_tab(viewer);
    case PanelTab::View: return view_tab(viewer, status);
    case PanelTab::Lights: return lights_tab(viewer);
    case PanelTab::Export: return export_tab(viewer);
    case PanelTab::Tools: return tool_cards(viewer);
  }
}

}  // namespace

void side_panel(Viewer& viewer, const FrameStatus& status) {
  PanelState& panels = viewer.panels;
  update_tool_cards(viewer);
  if (is_empty(panels.layout.side_panel)) return;
  const auto height = static_cast<float>(size_of(panels.layout.side_panel).y);
  const bool has_tools_tab = height < em(kMinHeightForCardsBelowTabs);
  if (panels.tab == PanelTab::Tools && !has_tools_tab) panels.tab = panels.tab_before_tools;
  if (panels.tab != PanelTab::Tools) panels.tab_before_tools = panels.tab;

  widgets::begin_dock("side panel", panels.layout.side_panel, theme::kPanel, {0, 0});
  header(viewer);
  tab_row(viewer, has_tools_tab);
  const float room = ImGui::GetContentRegionAvail().y;
  const float cards_height = has_tools_tab || panels.cards.empty() ? 0 : std::round(kCardsFraction * room);
  ImGui::PushID(static_cast<int>(panels.tab));
  widgets::begin_scrolling("tab", std::max(room - cards_height, 1.0F));
  tab_contents(viewer, status);
  widgets::end_scrolling();
  ImGui::PopID();
  if (cards_height > 0) {
    ImGui::SetCursorPosY(height - cards_height);
    ImGui::PushStyleColor(ImGuiCol_ChildBg, theme::kBar);
    widgets::begin_scrolling("cards", cards_height);
    ImGui::PopStyleColor();
    tool_cards(viewer);
    widgets::end_scrolling();
  }
  widgets::end_card();
}

}  // namespace durer
