#include <numeric>

#include "app/overlay/layout.h"
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "engine/modes/table.h"

namespace durer {
namespace {

void transport(Player& player, float width) {
  const float side = ImGui::GetFrameHeight();
  const float right = ImGui::GetCursorPosX() + width;
  if (widgets::icon_button(player.is_playing() ? Icon::Pause : Icon::Play, player.is_playing() ? "Pause" : "Play", side,
                           false, "Space"))
    player.toggle();
  ImGui::PushButtonRepeat(true);
  ImGui::SameLine(0, 0);
  if (widgets::icon_button(Icon::Left, "Previous frame", side, false, "Comma")) player.step(-1);
  ImGui::SameLine(0, 0);
  if (widgets::icon_button(Icon::Right, "Next frame", side, false, "Full stop")) player.step(1);
  ImGui::PopButtonRepeat();
  std::array<char, 64> time{};
  std::snprintf(time.data(), time.size(), "%.2f / %.2f s", player.seconds(), player.length());
  const float time_width = ImGui::CalcTextSize(player.length() < 100 ? "00.00 / 00.00 s" : "0000.00 / 0000.00 s").x;
  ImGui::SameLine();
  double fraction = player.length() > 0 ? player.seconds() / player.length() : 0;
  if (widgets::track("Time", fraction, right - ImGui::GetCursorPosX() - time_width - ImGui::GetStyle().ItemSpacing.x))
    player.seek(fraction * player.length());
  ImGui::SameLine();
  ImGui::AlignTextToFramePadding();
  widgets::text(player.is_posed() ? time.data() : "Rest pose", theme::kMuted);
}

void clip_choice(Viewer& viewer, float width) {
  std::vector<std::string> names;
  for (const SceneClip& entry : clips_of(viewer.scene())) names.push_back(entry.clip->name);
  const size_t count = names.size();
  names.emplace_back("Rest pose");
  if (count > 1) names.emplace_back("All together");
  const std::vector<size_t>& playing = viewer.model().player.clips();
  const std::string shown = playing.size() == 1       ? names[playing.front()]
                            : playing.size() == count ? names.back()
                                                      : "Several";
  ImGui::SetNextItemWidth(width);
  const std::optional<size_t> chosen = widgets::drop_down("Clip", shown, names);
  if (chosen == count) return viewer.model().player.show_stored_pose();
  if (!chosen) return;
  std::vector<size_t> clips(*chosen < count ? 1 : count);
  std::iota(clips.begin(), clips.end(), *chosen < count ? *chosen : 0);
  viewer.choose_clips(std::move(clips));
}

}  // namespace

void timeline(Viewer& viewer) {
  Player& player = viewer.model().player;
  const PixelRect& area = viewer.panels.layout.timeline;
  if (is_empty(area) || !player.has_clips()) return;
  using theme::em;
  const bool has_two_rows = static_cast<float>(size_of(area).y) > em(kBarRowHeight + 0.1F);
  const float side = ImGui::GetFrameHeight();
  widgets::begin_dock("timeline", area, theme::kBar, {em(0.6F), (em(kBarRowHeight) - side) / 2});
  const float width = ImGui::GetContentRegionAvail().x;
  const float options_width = has_two_rows ? width : em(18);
  transport(player, has_two_rows ? width : width - options_width);
  if (!has_two_rows) ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - options_width);
  clip_choice(viewer, options_width - em(4) - 2 * side - 3 * ImGui::GetStyle().ItemSpacing.x);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(em(4));
  if (double speed = std::abs(player.playback.speed);
      widgets::drag_number("Speed", speed, 0.05, 20, "%.2f\xC3\x97", true))
    player.playback.speed = std::copysign(speed, player.playback.speed);
  widgets::tooltip("Playback speed");
  ImGui::SameLine();
  if (widgets::icon_button(Icon::Loop, "Loop", side, player.loops)) player.loops = !player.loops;
  ImGui::SameLine();
  if (widgets::icon_button(Icon::Skeleton, "Show the skeleton", side, player.shows_skeleton))
    player.shows_skeleton = !player.shows_skeleton;
  widgets::end_card();
}

}  // namespace durer
