#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"

namespace durer {
namespace {

void object_list(Viewer& viewer) {
  const std::vector<Model>& models = viewer.scene().models;
  const float height = static_cast<float>(std::min<size_t>(models.size(), 5)) * ImGui::GetTextLineHeightWithSpacing();
  ImGui::BeginChild("objects", {0, height});
  ImGuiListClipper rows;
  rows.Begin(static_cast<int>(models.size()));
  while (rows.Step()) {
    for (int row = rows.DisplayStart; row < rows.DisplayEnd; ++row) {
      if (widgets::list_row(row, models[row].asset->name, static_cast<size_t>(row) == viewer.model().selected_model))
        viewer.model().selected_model = row;
    }
  }
  ImGui::EndChild();
}

}  // namespace

void objects_section(Viewer& viewer) {
  if (viewer.scene().models.size() > 1) object_list(viewer);
  const Placement before = viewer.scene().models[viewer.model().selected_model].placement;
  Placement placement = before;
  widgets::edit_vector("Translate", placement.translation, viewer.radius() / 200);
  widgets::edit_vector("Rotate", placement.rotation, 0.5);
  widgets::edit_vector("Scale", placement.scale, 0.005);
  const bool flattens = glm::any(glm::lessThan(glm::abs(placement.scale), dvec3(1e-30)));
  if (placement != before && !flattens) viewer.model().state.place(viewer.model().selected_model, placement);
}

}  // namespace durer
