#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "app/viewer/view_command.h"
#include "formats/files/files.h"
#include "renderer/raster/job.h"

namespace durer {

void pictures_section(Viewer& viewer) {
  PictureChoice& choice = viewer.exporter.choice;
  if (widgets::choice_button("Window's size", !choice.size, 0, 2))
    choice.size = choice.size ? std::nullopt : std::optional(viewer.navigator.size);
  widgets::toggle_button("Transparent", choice.transparent, 1, 2);
  widgets::label("Size");
  if (ivec2 size = choice.size.value_or(viewer.navigator.size);
      ImGui::DragInt2("##size", &size.x, 8, 1, kLargestPicture))
    choice.size = glm::clamp(size, 1, kLargestPicture);
  if (double frames = choice.turntable_frames; widgets::edit_number("One turn", frames, 2, 999, "%.0f pictures"))
    choice.turntable_frames = static_cast<int>(std::lround(frames));
  if (widgets::choice_button("Save a turntable", false, 0, 2))
    viewer.exporter.turntable(viewer.shot(), viewer.document().stem());
  if (widgets::choice_button("Copy as a command", false, 1, 2)) copy_view(viewer);
  widgets::tooltip("The command line that shows this view (Ctrl+C)");
  widgets::fact("Saved in", display_name(viewer.exporter.folder));
}

}  // namespace durer
