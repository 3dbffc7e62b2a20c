#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "app/viewer/view_command.h"
#include "engine/modes/table.h"
#include "formats/files/files.h"
#include "renderer/raster/job.h"

namespace durer {

void export_section(Viewer& viewer) {
  ExportOptions& choice = viewer.exporter.choice;
  if (widgets::choice_button("Window's size", !choice.size, 0, 2))
    choice.size = choice.size ? std::nullopt : std::optional(viewer.model().navigator.size);
  widgets::toggle_button("Transparent", choice.transparent, 1, 2);
  widgets::label("Size");
  if (ivec2 size = choice.size.value_or(viewer.model().navigator.size);
      ImGui::DragInt2("##size", &size.x, 8, 1, kMaxImageSide))
    choice.size = glm::clamp(size, 1, kMaxImageSide);
  std::optional<int>& samples = viewer.exporter.samples;
  constexpr double kMaxSamples = 16384;
  const RenderSettings& settings = viewer.settings;
  if (double count = samples.value_or(settings.mode->is_traced ? passes_of(settings) : settings.quality.samples);
      widgets::edit_number("Samples", count, 1, kMaxSamples, "%.0f a pixel"))
    samples = static_cast<int>(std::lround(count));
  const bool is_saving = viewer.exporter.progress() != nullptr;
  ImGui::BeginDisabled(is_saving);
  if (widgets::choice_button("Render an image", false, 0, 1)) viewer.render_image();
  widgets::tooltip("Draws the view anew, at this size and with these samples (Shift+F12)");
  ImGui::EndDisabled();
  if (double frames = choice.turntable_frames; widgets::edit_number("One turn", frames, 2, 999, "%.0f pictures"))
    choice.turntable_frames = static_cast<int>(std::lround(frames));
  std::optional<MovieFormat>& format = viewer.exporter.movie_format;
  if (widgets::choice_button("Images###numbered", !format, 0, 3)) format.reset();
  widgets::tooltip("A turntable, a tour or a clip is saved as numbered images");
  if (widgets::choice_button("GIF", format == MovieFormat::Gif, 1, 3)) format = MovieFormat::Gif;
  if (widgets::choice_button("MP4", format == MovieFormat::Mp4, 2, 3)) {
    if (can_write_mp4()) format = MovieFormat::Mp4;
    if (format != MovieFormat::Mp4) viewer.notices.notice = "MP4 is written by ffmpeg, which is not installed";
  }
  if (format || viewer.model().player.has_clips())
    widgets::edit_number("Frame rate", viewer.model().player.playback.frame_rate, 1, 120, "%.0f a second");
  ImGui::BeginDisabled(is_saving);
  if (widgets::choice_button("Save a turntable", false, 0, 2)) viewer.save_turntable();
  ImGui::EndDisabled();
  ImGui::BeginDisabled(is_saving || !viewer.model().player.has_clips());
  if (widgets::choice_button("Save the clip", false, 1, 2)) viewer.save_clip();
  ImGui::EndDisabled();
  if (widgets::choice_button("Copy as a command", false, 0, 1)) copy_view(viewer);
  widgets::tooltip("The command line that shows this view (Ctrl+C)");
  widgets::fact("Saved in", display_name(viewer.exporter.folder));
}

}  // namespace durer
