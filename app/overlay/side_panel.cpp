#include <array>
#include <cstdio>

#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "app/render/modes.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

std::string counted(uint64_t count, const char* noun) {
  return with_thousands(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string summary_of(const ModelFacts& facts) {
  std::vector<std::string> parts;
  if (facts.triangles > 0) parts.push_back(counted(facts.triangles, "triangle"));
  if (facts.lines > 0) parts.push_back(counted(facts.lines, "line"));
  if (facts.points > 0) parts.push_back(counted(facts.points, "point"));
  return join(parts, ", ");
}

void mode_buttons(Viewer& viewer) {
  int index = 0;
  for (const ModeInfo& info : all_modes()) {
    if (widgets::choice_button(info.label, viewer.settings.mode == info.mode, index++, 3))
      viewer.settings.mode = info.mode;
    if (info.hint != nullptr) widgets::tooltip(info.hint);
  }
}

void model_section(const Viewer& viewer) {
  const ModelFacts facts = viewer.scene().facts();
  const dvec3 size = viewer.scene().bounds().size();
  std::array<char, 96> sides{};
  std::snprintf(sides.data(), sides.size(), "%.4g \xC3\x97 %.4g \xC3\x97 %.4g", size.x, size.y, size.z);
  widgets::fact("Size", sides.data());
  widgets::fact("Vertices", with_thousands(facts.vertices));
  widgets::fact("Materials", with_thousands(facts.materials));
  widgets::fact("Textures", with_thousands(facts.textures));
}

void warnings_section(const Viewer& viewer) {
  if (viewer.warnings().empty()) return;
  ImGui::PushStyleColor(ImGuiCol_Text, theme::kWarning);
  const bool open = widgets::section((counted(viewer.warnings().size(), "warning") + "###warnings").c_str(), true);
  ImGui::PopStyleColor();
  if (!open) return;
  for (const std::string& warning : viewer.warnings()) {
    // The folder is the model's own nearly always, and would crowd out the message.
    const size_t folder_end = warning.find_last_of("/\\", warning.find(": "));
    widgets::wrapped_text(std::string_view(warning).substr(folder_end == std::string::npos ? 0 : folder_end + 1));
  }
}

}  // namespace

void side_panel(Viewer& viewer) {
  if (viewer.name().empty()) return;
  widgets::begin_card("panel", {0, 0}, theme::em(19.5F));
  widgets::title(viewer.name());
  widgets::wrapped_text(summary_of(viewer.scene().facts()), theme::kMuted);
  ImGui::Spacing();
  mode_buttons(viewer);
  ImGui::Spacing();
  if (widgets::section("Camera")) camera_section(viewer);
  if (widgets::section("Drawing")) drawing_section(viewer);
  if (widgets::section("Lights")) lights_section(viewer);
  if (widgets::section("Rendering")) rendering_section(viewer);
  if (widgets::section("Model")) {
    model_section(viewer);
    ImGui::Spacing();
    objects_section(viewer);
  }
  warnings_section(viewer);
  widgets::end_card();
}

}  // namespace durer
