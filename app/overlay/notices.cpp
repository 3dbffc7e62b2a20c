#include <array>
#include <cstdio>

#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "engine/modes/table.h"
#include "engine/passes/guides.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using theme::em;

/// Begins a notice near the bottom edge, centred in the space beside the panel if there is room.
void begin_notice(const Viewer& viewer, const char* id, float width, bool takes_input = true, float raised_by = 0) {
  const float widest = width > 0 ? width : em(28);
  const float spare = std::max(ImGui::GetIO().DisplaySize.x - widest - em(1.6F), 0.0F);
  widgets::begin_card(id, {0.5F, 0.9F}, width, takes_input,
                      {std::min(static_cast<float>(width_under_side_panel(viewer)), spare) / 2, -raised_by});
}

void notice_card(const Viewer& viewer, float raised_by) {
  const std::string& notice = viewer.notices.notice;
  begin_notice(viewer, "notice", std::min(em(34), ImGui::CalcTextSize(notice.c_str()).x + em(2.2F)), false, raised_by);
  widgets::wrapped_text(notice);
  widgets::end_card();
}

/// Shows progress, and returns whether Cancel was pressed. A notice is shown above it, because it would expire before
/// the work ends.
bool progress_card(const Viewer& viewer, const std::string& work, const Progress& progress) {
  begin_notice(viewer, "progress", em(24));
  widgets::wrapped_text(work);
  ImGui::ProgressBar(progress.fraction(), {-FLT_MIN, em(0.4F)}, "");
  ImGui::AlignTextToFramePadding();
  const std::optional<double> seconds = progress.seconds_left();
  widgets::text(progress.stage() + (seconds ? ", " + time_left_text(*seconds) : ""), theme::kMuted);
  ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - em(5));
  const bool cancelled = ImGui::Button("Cancel", {em(5), 0});
  const float height = ImGui::GetWindowHeight();
  widgets::end_card();
  if (!viewer.notices.notice.empty()) notice_card(viewer, height + em(0.3F));
  return cancelled;
}

void sample_card(Viewer& viewer) {
  widgets::begin_card("hint", {0.5F, ImGui::GetIO().DisplaySize.x < em(56) ? 0.92F : 1}, 0);
  ImGui::AlignTextToFramePadding();
  if (!widgets::is_narrow()) {
    widgets::text("Drop a model here to open it", theme::kAccent);
  } else if (ImGui::Button("Open a model")) {
    viewer.ask_for_files();
  }
  ImGui::SameLine();
  widgets::text("or try", theme::kMuted);
  for (const SampleInfo& sample : all_samples()) {
    if (viewer.name() == sample.title) continue;
    ImGui::SameLine();
    if (ImGui::Button(sample.label)) viewer.opener.open({.sample = &sample});
  }
  widgets::end_card();
}

void back_faces_card(Viewer& viewer) {
  begin_notice(viewer, "back faces", 0);
  ImGui::AlignTextToFramePadding();
  widgets::text("These surfaces are single-sided, and face away");
  if (!widgets::is_narrow()) ImGui::SameLine();
  if (ImGui::Button("Show both sides")) viewer.settings.culling = Culling::None;
  widgets::end_card();
}

/// Returns true if the scene's bounding sphere lies outside the view cone.
bool is_out_of_view(const Viewer& viewer) {
  const Camera& camera = viewer.model().navigator.camera;
  const dvec3 offset = viewer.scene().bounds().centre() - camera.position;
  if (viewer.scene().models.empty() || camera.orthographic || glm::length(offset) <= viewer.radius()) return false;
  const double to_corner = glm::length(dvec2(viewer.model().navigator.size)) / viewer.model().navigator.size.y;
  return std::acos(std::clamp(glm::dot(glm::normalize(offset), camera.forward()), -1.0, 1.0)) >
         std::atan(camera.half_height_at(1) * to_corner) + std::asin(viewer.radius() / glm::length(offset));
}

void out_of_view_card(Viewer& viewer) {
  begin_notice(viewer, "out of view", 0);
  ImGui::AlignTextToFramePadding();
  widgets::text("The model is out of view");
  ImGui::SameLine();
  if (ImGui::Button("Show it (F)")) viewer.frame_scene();
  widgets::end_card();
}

void error_card(Viewer& viewer) {
  begin_notice(viewer, "error", em(32));
  widgets::title("That did not work", theme::kError);
  widgets::wrapped_text(viewer.notices.error);
  ImGui::SetCursorPosX(ImGui::GetWindowContentRegionMax().x - em(5));
  if (ImGui::Button("Dismiss", {em(5), 0})) viewer.notices.error.clear();
  widgets::end_card();
}

}  // namespace

void notices(Viewer& viewer) {
  if (const Progress* progress = viewer.loading()) {
    if (progress_card(
            viewer,
            "Opening " + (viewer.opener.progress() != nullptr ? viewer.opener.loading().title() : "the environment"),
            *progress))
      viewer.cancel_loading();
  } else if (!viewer.notices.error.empty()) {
    error_card(viewer);
  } else if (const Progress* saving = viewer.exporter.progress()) {
    if (progress_card(viewer, "Saving", *saving)) viewer.exporter.cancel();
  } else if (const Progress* lighting = viewer.lighting.progress()) {
    if (progress_card(viewer, "Computing the lighting", *lighting)) viewer.cancel_lighting();
  } else if (!viewer.notices.notice.empty()) {
    notice_card(viewer, 0);
  } else if (viewer.notices.shows_only_back_faces) {
    back_faces_card(viewer);
  } else if (viewer.panels.overlay_shown && is_out_of_view(viewer)) {
    out_of_view_card(viewer);
  } else if (viewer.document().sample != nullptr && viewer.panels.overlay_shown) {
    sample_card(viewer);
  }
}

void status_line(const Viewer& viewer, const FrameStatus& status) {
  const auto percent = [](double fraction) { return std::to_string(std::lround(fraction * 100)) + "%"; };
  std::array<char, 32> time{};
  std::snprintf(time.data(), time.size(), "%.1f ms a frame", status.moving_ms);
  std::string line = time.data();
  if (status.moving_scale < 1 && status.refined == 0) line += " at " + percent(status.moving_scale) + " size";
  if (!viewer.settings.mode->is_common) line += std::string(", ") + viewer.settings.mode->label;
  if (const Progress* progress = viewer.model().updater.simplifying())
    line += ", simplifying " + percent(progress->fraction());
  if (status.refined > 0 && status.refined < 1) line += ", refining " + percent(status.refined);
  if (viewer.settings.grid)
    line += ", grid squares of " + widgets::number_text(grid_step(viewer.request().scene->bounds()), 3);
  if (viewer.opener.watches) line += ", watching";
  const bool is_crowded = viewer.panels.side_panel_end.y > ImGui::GetIO().DisplaySize.y - em(3);
  if (is_crowded && (widgets::is_narrow() || viewer.model().player.has_clips())) return;
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(0.7F), em(0.4F)});
  widgets::begin_card("status", {0, 1}, 0, false, {is_crowded ? viewer.panels.side_panel_end.x : 0, 0});
  widgets::text(line, theme::kMuted);
  widgets::end_card();
  ImGui::PopStyleVar();
}

}  // namespace durer
