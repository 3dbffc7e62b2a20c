#include <numeric>

#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "engine/modes/table.h"

namespace durer {
namespace {

void transport(Player& player) {
  if (ImGui::Button(player.is_playing() ? "Pause###play" : "Play###play", {theme::em(4.2F), 0})) player.toggle();
  widgets::tooltip("Space");
  ImGui::PushButtonRepeat(true);
  for (const int frames : {-1, 1}) {
    ImGui::SameLine();
    if (ImGui::ArrowButton(frames < 0 ? "back" : "on", frames < 0 ? ImGuiDir_Left : ImGuiDir_Right))
      player.step(frames);
    widgets::tooltip(frames < 0 ? "One frame back (comma)" : "One frame on (full stop)");
  }
  ImGui::PopButtonRepeat();
  std::array<char, 64> time{};
  std::snprintf(time.data(), time.size(), "%.2f / %.2f s", player.seconds(), player.length());
  const float time_width = ImGui::CalcTextSize(player.length() < 100 ? "00.00 / 00.00 s" : "0000.00 / 0000.00 s").x;
  ImGui::SameLine();
  ImGui::SetNextItemWidth(-time_width - ImGui::GetStyle().ItemSpacing.x);
  const double start = 0;
  const double end = player.length();
  if (double seconds = player.seconds();
      ImGui::SliderScalar("##time", ImGuiDataType_Double, &seconds, &start, &end, "",
                          ImGuiSliderFlags_NoInput | ImGuiSliderFlags_NoRoundToFormat))
    player.seek(seconds);
  ImGui::SameLine();
  widgets::text(time.data(), theme::kMuted);
}

void clip_choice(Viewer& viewer) {
  std::vector<std::string> names;
  for (const SceneClip& entry : clips_of(viewer.scene())) names.push_back(entry.clip->name);
  const size_t count = names.size();
  names.emplace_back("As stored");
  if (count > 1) names.emplace_back("All together");
  const std::vector<size_t>& playing = viewer.model().player.clips();
  const std::string shown = playing.size() == 1       ? names[playing.front()]
                            : playing.size() == count ? names.back()
                                                      : "Several";
  ImGui::SetNextItemWidth(ImGui::GetContentRegionAvail().x - theme::em(14.5F));
  const std::optional<size_t> chosen = widgets::drop_down("clip", shown, names);
  if (chosen == count) return viewer.model().player.show_stored_pose();
  if (!chosen) return;
  std::vector<size_t> clips(*chosen < count ? 1 : count);
  std::iota(clips.begin(), clips.end(), *chosen < count ? *chosen : 0);
  viewer.choose_clips(std::move(clips));
}

void switch_button(const char* name, bool& on, float width) {
  ImGui::SameLine();
  ImGui::PushStyleColor(ImGuiCol_Text, on ? theme::kAccent : theme::kMuted);
  if (ImGui::Button(name, {width, 0})) on = !on;
  ImGui::PopStyleColor();
}

}  // namespace

void timeline(Viewer& viewer) {
  Player& player = viewer.model().player;
  if (!player.has_clips()) return;
  // The timeline is centred on the bottom edge if that clears the side panel. Otherwise it is at the right, above the
  // help button.
  const float room = ImGui::GetIO().DisplaySize.x - 2 * theme::em(23);
  const bool is_centred = room >= theme::em(26);
  widgets::begin_card("timeline", {is_centred ? 0.5F : 1, 1}, std::clamp(room, theme::em(26), theme::em(44)), true,
                      {0, is_centred ? 0 : -theme::em(2.6F)});
  if (const Mode& mode = *viewer.settings.mode; mode.is_global())
    widgets::text(
        std::string(mode.label) + (player.is_playing() ? " lights it when it is paused" : " lights this paused pose"),
        theme::kMuted);
  transport(player);
  clip_choice(viewer);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(theme::em(4));
  if (double speed = std::abs(player.playback.speed);
      widgets::drag_number("speed", speed, 0.05, 20, "%.2f\xC3\x97", true))
    player.playback.speed = std::copysign(speed, player.playback.speed);
  widgets::tooltip("Speed");
  switch_button("Loop", player.loops, theme::em(3.8F));
  switch_button("Skeleton", player.shows_skeleton, -FLT_MIN);
  widgets::end_card();
}

}  // namespace durer
