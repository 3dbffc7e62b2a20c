#include <array>

#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"

namespace durer {
namespace {

using theme::em;

struct Control {
  const char* input;
  const char* action;
};

constexpr std::array kControls{
    Control{"Left drag", "Orbit"},
    Control{"Middle or Shift + left drag", "Pan"},
    Control{"Wheel", "Zoom; while flying, the speed"},
    Control{"Double click", "Set the focal point"},
    Control{"W A S D or arrows", "Fly; faster with Shift"},
    Control{"Q  E", "Down and up"},
    Control{"Right drag", "Look around"},
    Control{"Click; F", "Choose a part; frame it, or all"},
    Control{"I  Delete  U", "Isolate it, hide it, show all"},
    Control{"M  X  G", "Measure, section, grid"},
    Control{"V  P", "Save the view; play the tour"},
    Control{"Space;  ,  .", "Play or pause; single frames"},
    Control{"O", "Orthographic"},
    Control{"F1  F2  F3", "Blinn-Phong or PBR; PRT; depth"},
    Control{"T", "Textures"},
    Control{"N  L", "Normal and light vectors"},
    Control{"1 to 8", "Choose or add a light"},
    Control{"Ctrl + left drag", "Rotate the selected light"},
    Control{"Ctrl + O, or drop", "Open a model, image or .hdr"},
    Control{"Page Up, Page Down; F5", "Through the folder; reload"},
    Control{"F12; Shift + F12", "Screenshot; render an image"},
    Control{"Ctrl + C; Ctrl + Q", "Copy as a command; quit"},
    Control{"Esc", "Cancel or dismiss"},
    Control{"F11  Tab  H", "Full screen, overlay, this help"},
};

}  // namespace

void help_card(Viewer& viewer) {
  if (viewer.panels.help_shown) {
    widgets::begin_card("help", {1, 1}, em(27));
    widgets::title("Controls");
    // A narrow window may be on a phone, or may just be small.
    if (widgets::is_narrow())
      widgets::wrapped_text("By touch: one finger orbits, and two pan and zoom.", theme::kMuted);
    for (const Control& control : kControls) {
      widgets::text(control.input, theme::kAccent);
      if (ImGui::GetWindowWidth() > em(26)) ImGui::SameLine(em(13));
      widgets::wrapped_text(control.action);
    }
    if (ImGui::Button("Close", {-FLT_MIN, 0})) viewer.panels.help_shown = false;
    widgets::end_card();
  } else if (viewer.panels.overlay_shown) {
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {em(0.2F), em(0.1F)});
    ImGui::PushStyleColor(ImGuiCol_Button, 0U);
    widgets::begin_card("help button", {1, 1}, 0);
    if (ImGui::Button("Help (H)")) viewer.panels.help_shown = true;
    widgets::end_card();
    ImGui::PopStyleColor();
    ImGui::PopStyleVar();
  }
}

}  // namespace durer
