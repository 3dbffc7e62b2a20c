// The Export tab: images and videos.
#include "app/overlay/control_list.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "app/viewer/view_command.h"
#include "engine/core/mode.h"
#include "formats/export/export.h"
#include "formats/files/files.h"

namespace durer {
namespace {

void image_controls(Viewer& viewer) {
  ExportOptions& choice = viewer.exporter.choice;
  widgets::label("Size");
  if (ivec2 size = choice.size.value_or(viewer.model().navigator.size);
      ImGui::DragInt2("##size", &size.x, 8, 1, kMaxImageSide))
    choice.size = glm::clamp(size, 1, kMaxImageSide);
  control_list::note("Size");
  constexpr double kMaxSamples = 16384;
  std::optional<int>& samples = viewer.exporter.samples;
  const RenderSettings& settings = viewer.settings;
  if (double count = samples.value_or(settings.mode->is_traced ? passes_of(settings) : settings.quality.samples);
      widgets::slider("Samples", count, 1, kMaxSamples, "%.0f", true))
    samples = static_cast<int>(std::lround(count));
  if (bool follows = !choice.size; widgets::checkbox("Same size as the view", follows))
    choice.size = follows ? std::nullopt : std::optional(viewer.model().navigator.size);
  widgets::checkbox("Transparent background", choice.transparent);
  if (widgets::choice_button("Screenshot", false, 0, 2)) viewer.panels.wants_screenshot = true;
  widgets::tooltip("Save the view as it is now (F12)");
  ImGui::BeginDisabled(viewer.exporter.progress() != nullptr);
  if (widgets::choice_button("Render", false, 1, 2)) viewer.render_image();
  widgets::tooltip("Render the view with these settings (Shift+F12)");
  ImGui::EndDisabled();
}

void video_controls(Viewer& viewer) {
  ExportOptions& choice = viewer.exporter.choice;
  std::optional<MovieFormat>& format = viewer.exporter.movie_format;
  widgets::label("Format");
  if (widgets::choice_button("PNGs", !format, 0, 3)) format.reset();
  widgets::tooltip("Save numbered images in a new folder");
  if (widgets::choice_button("GIF", format == MovieFormat::Gif, 1, 3)) format = MovieFormat::Gif;
  if (widgets::choice_button("MP4", format == MovieFormat::Mp4, 2, 3)) {
    if (can_write_mp4()) format = MovieFormat::Mp4;
    if (format != MovieFormat::Mp4) viewer.notices.notice = "MP4 is written by ffmpeg, which is not installed";
  }
  widgets::edit_number("Frame rate", viewer.model().player.playback.frame_rate, 1, 120, "%.0f fps");
  int& length = format ? choice.turntable_seconds : choice.turntable_frames;
  if (double value = length; widgets::edit_number("One turn", value, format ? 1 : 2, format ? 120 : 999,
                                                  format ? "%.0f seconds" : "%.0f images"))
    length = static_cast<int>(std::lround(value));

  const auto save_button = [&](const char* name, int index, bool is_possible, const char* hint) {
    ImGui::BeginDisabled(!is_possible || viewer.exporter.progress() != nullptr);
    const bool pressed = widgets::choice_button(name, false, index, 3);
    widgets::tooltip(hint);
    ImGui::EndDisabled();
    return pressed;
  };
  if (save_button("Turntable", 0, true, "Save one turn around the model")) viewer.save_turntable();
  if (save_button("Animation", 1, viewer.model().player.has_clips(), "Save the animation that the timeline shows"))
    viewer.save_clip();
  if (save_button("Tour", 2, viewer.views.all().size() >= 2, "Save a flight through two or more saved views"))
    viewer.save_tour();
}

void model_controls(Viewer& viewer) {
  // The rows are in the order of kExportExtensions.
  constexpr std::array kNames{"GLB", "OBJ", "STL", "PLY"};
  constexpr std::array kHints{"Parts, materials and textures in one file, in metres",
                              "Parts, with a material file and textures beside it", "Only triangles, for printing",
                              "One mesh or cloud, with vertex colours"};
  ImGui::BeginDisabled(viewer.exporter.progress() != nullptr);
  for (size_t i = 0; i < kNames.size(); ++i) {
    if (widgets::choice_button(kNames[i], false, static_cast<int>(i), kNames.size()))
      viewer.export_model(kExportExtensions[i]);
    widgets::tooltip(kHints[i]);
  }
  ImGui::EndDisabled();
  unit_controls(viewer);
}

}  // namespace

void export_tab(Viewer& viewer) {
  widgets::heading("Image");
  image_controls(viewer);
  widgets::heading("Model, as it is shown");
  model_controls(viewer);
  widgets::heading("Video");
  video_controls(viewer);
  widgets::heading("Folder");
  widgets::wrapped_text(display_name(viewer.exporter.folder), theme::kMuted);
  if (widgets::button("Copy the view as a command", -FLT_MIN)) copy_view(viewer);
  widgets::tooltip("Copy the command line that shows this view (Ctrl+C)");
}

}  // namespace durer
