#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "engine/core/shadings.h"
#include "engine/modes/table.h"

namespace durer {

void drawing_section(Viewer& viewer) {
  RenderSettings& settings = viewer.settings;
  int index = 0;
  for (const ShadingInfo& info : all_shadings()) {
    if (!widgets::choice_button(info.label, settings.shading == info.shading, index++, 3)) continue;
    settings.shading = info.shading;
    if (!settings.mode->uses_shading) settings.mode = &default_mode();
  }
  ImGui::Spacing();
  if (settings.mode->is_wireframe) {
    widgets::toggle_button("Hidden lines", settings.hidden_lines_shown, 0, 2);
  } else {
    widgets::toggle_button("Edges", settings.edges, 0, 2);
  }
  widgets::toggle_button("Normal vectors", settings.normal_vectors, 1, 2);
  widgets::toggle_button("Occlusion (SSAO)", settings.quality.ssao, 0, 2);
  ImGui::BeginDisabled(settings.mode->is_wireframe || settings.edges);
  widgets::toggle_button("Painter's algorithm", settings.painter, 1, 2);
  widgets::tooltip("Sorts and splits polygons instead of testing depth");
  ImGui::EndDisabled();
  widgets::toggle_button("Axes", viewer.panels.axes_shown, 0, 2);
  index = 0;
  for (const auto& [name, culling] :
       {std::pair{"File's sides", Culling::Auto}, {"Both sides", Culling::None}, {"Fronts only", Culling::Back}}) {
    if (widgets::choice_button(name, settings.culling == culling, index++, 3)) settings.culling = culling;
  }
}

}  // namespace durer
