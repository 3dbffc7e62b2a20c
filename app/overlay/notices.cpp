#include <array>
#include <cstdio>

#include "app/overlay/layout.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "engine/modes/table.h"
#include "engine/passes/guides.h"
#include "formats/table.h"
#include "renderer/core/number_text.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using theme::em;

/// Begins a notice at the bottom of the image, above the status line.
void begin_notice(const Viewer& viewer, const char* id, float width, bool takes_input = true, float raised_by = 0) {
  PixelRect area = viewer.panels.layout.stage;
  area.end.y -= static_cast<int>(raised_by + em(1.8F));
  widgets::begin_card(id, area, {0.5F, 1}, width, takes_input);
}

/// Shows a message with a button at its right, and returns whether that was pressed.
bool action_card(const Viewer& viewer, const std::string& message, const char* action, float raised_by = 0) {
  const float action_width = ImGui::CalcTextSize(action).x + em(1.4F);
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(0.8F), em(0.5F)});
  begin_notice(viewer, "action", std::min(em(38), ImGui::CalcTextSize(message.c_str()).x + action_width + em(2.8F)),
               true, raised_by);
  ImGui::PopStyleVar();
  const float left = ImGui::GetWindowContentRegionMax().x - action_width;
  ImGui::AlignTextToFramePadding();
  ImGui::PushTextWrapPos(left - em(0.5F));
  widgets::text(message);
  ImGui::PopTextWrapPos();
  ImGui::SameLine(left);
  const bool pressed = widgets::primary_button(action, action_width);
  widgets::end_card();
  return pressed;
}

void notice_card(Viewer& viewer, float raised_by) {
  const std::string notice = viewer.notices.notice;
  if (viewer.notices.offers_undo()) {
    if (action_card(viewer, notice, "Undo", raised_by)) viewer.undo();
    return;
  }
  begin_notice(viewer, "notice", std::min(em(34), ImGui::CalcTextSize(notice.c_str()).x + em(2.2F)), false, raised_by);
  widgets::wrapped_text(notice);
  widgets::end_card();
}

/// Shows progress, and returns whether Cancel was pressed. A notice is shown above it, because it would expire before
/// the work ends.
bool progress_card(Viewer& viewer, const std::string& work, const Progress& progress) {
  begin_notice(viewer, "progress", em(24));
  widgets::wrapped_text(work);
  ImGui::ProgressBar(progress.fraction(), {-FLT_MIN, em(0.4F)}, "");
  ImGui::AlignTextToFramePadding();
  const std::optional<double> seconds = progress.seconds_left();
  widgets::text(progress.stage() + (seconds ? ", " + time_left_text(*seconds) : ""), theme::kMuted);
  ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - em(5));
  const bool cancelled = widgets::button("Cancel", em(5));
  const float height = ImGui::GetWindowHeight();
  widgets::end_card();
  if (!viewer.notices.notice.empty()) notice_card(viewer, height + em(0.3F));
  return cancelled;
}

/// Names a few well-known formats, of those that this build opens.
std::string popular_format_names() {
  constexpr int kNamesOnOneLine = 5;
  std::string names;
  int count = 0;
  for (const char* extension : {".gltf", ".obj", ".stl", ".fbx", ".step", ".usdz", ".ply"}) {
    const Format* format = format_with_extension(extension);
    if (!format || !format->is_available() || count == kNamesOnOneLine) continue;
    names += std::string(count++ > 0 ? ", " : "") + format->name;
  }
  return names + " and more";
}

void invitation_card(Viewer& viewer) {
  widgets::begin_card("invitation", viewer.panels.layout.stage, {0.5F, 1}, em(27));
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const float button_left = ImGui::GetWindowContentRegionMax().x - em(4.6F);
  draw_icon(Icon::Drop, {start.x + em(0.7F), start.y + em(1.2F)}, theme::kAccent);
  ImGui::Indent(em(2));
  ImGui::PushTextWrapPos(button_left - em(0.4F));
  widgets::text("Drop a 3D model here");
  static const std::string kFormats = popular_format_names();
  widgets::text(kFormats, theme::kMuted);
  ImGui::PopTextWrapPos();
  ImGui::Unindent(em(2));
  ImGui::SetCursorPos({button_left, ImGui::GetCursorStartPos().y + std::round(em(0.45F))});
  if (widgets::primary_button("Open\xE2\x80\xA6", em(4.6F))) viewer.ask_for_files();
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

void error_card(Viewer& viewer) {
  begin_notice(viewer, "error", em(32));
  widgets::title("That did not work", theme::kError);
  widgets::wrapped_text(viewer.notices.error);
  ImGui::SetCursorPosX(ImGui::GetWindowContentRegionMax().x - em(5));
  if (widgets::button("Dismiss", em(5))) viewer.notices.error.clear();
  widgets::end_card();
}

}  // namespace

void notices(Viewer& viewer) {
  if (const Progress* progress = viewer.loading()) {
    if (progress_card(viewer,
                      (viewer.opener.is_amending() ? "Updating " : "Opening ") +
                          (viewer.opener.progress() != nullptr ? viewer.opener.loading().title() : "the environment"),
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
    if (action_card(viewer, "These surfaces are single-sided, and face away", "Show both sides"))
      viewer.settings.culling = Culling::None;
  } else if (viewer.panels.overlay_shown && is_out_of_view(viewer)) {
    if (action_card(viewer, "The model is out of view", "Show it (F)")) viewer.frame_scene();
  } else if (viewer.document().sample != nullptr && viewer.panels.overlay_shown) {
    invitation_card(viewer);
  }
}

void status_line(const Viewer& viewer, const FrameStatus& status) {
  const auto percent = [](double fraction) { return std::to_string(std::lround(fraction * 100)) + "%"; };
  std::vector<std::string> items;
  const Mode& mode = *viewer.settings.mode;
  if (!mode.is_common)
    items.push_back(mode.label +
                    std::string(mode.is_global() && viewer.model().player.is_playing() ? " resumes when paused" : ""));
  if (const Progress* progress = viewer.model().updater.simplifying())
    items.push_back("Simplifying " + percent(progress->fraction()));
  if (status.refined > 0 && status.refined < 1) items.push_back("Refining " + percent(status.refined));
  if (viewer.settings.grid)
    items.push_back("Grid " + viewer.units().length(grid_step(viewer.request().scene->bounds()), 3));
  if (viewer.opener.watches) items.emplace_back("Watching for changes");
  const bool is_panel_closed = is_empty(viewer.panels.layout.side_panel);
  if (const std::optional<PartId>& part = viewer.model().inspector.selected; part && is_panel_closed)
    items.push_back(name_of(viewer.scene(), *part));
  if (is_panel_closed && !viewer.model().warnings.empty())
    items.push_back(counted(viewer.model().warnings.size(), "warning"));
  if (items.empty()) return;
  PixelRect area = viewer.panels.layout.stage;
  area.end.y += static_cast<int>(em(0.3F));
  // The invitation has the bottom edge while a sample is shown.
  const bool is_on_top = viewer.document().sample != nullptr;
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(0.7F), em(0.3F)});
  widgets::begin_card("status", area, {0, is_on_top ? 0 : 1}, 0, false);
  widgets::text(join(items, "  \xC2\xB7  "), theme::kMuted);
  widgets::end_card();
  ImGui::PopStyleVar();
}

}  // namespace durer
