// The list of controls, grouped by task.
#include <span>
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"

namespace durer {
namespace {

struct HelpRow {
  /// A row with no input is the heading of a group.
  const char* input;
  const char* action;
};

constexpr std::array kHelpRows{HelpRow{nullptr, "Look at the model"},
                               HelpRow{"Drag; one finger", "Orbit"},
                               HelpRow{"Shift + drag; two fingers", "Pan"},
                               HelpRow{"Wheel; pinch", "Zoom"},
                               HelpRow{"Double-click", "Set the centre of the orbit"},
                               HelpRow{"F", "Fit to view"},
                               HelpRow{"O", "Orthographic or perspective"},
                               HelpRow{nullptr, "Fly through it"},
                               HelpRow{"W A S D; arrows", "Move, faster with Shift"},
                               HelpRow{"Q; E", "Move down; move up"},
                               HelpRow{"Right drag", "Look around"},
                               HelpRow{"V; P", "Save the view; play a tour"},
                               HelpRow{nullptr, "Inspect it"},
                               HelpRow{"Click", "Select a part"},
                               HelpRow{"I; Delete; U", "Isolate; hide; show all"},
                               HelpRow{"M; X; G", "Measure; section; grid"},
                               HelpRow{"Space; comma; full stop", "Play; step back; step on"},
                               HelpRow{"Ctrl+Z; Ctrl+Shift+Z", "Undo; redo"},
                               HelpRow{nullptr, "Change its look"},
                               HelpRow{"F1; F2; F3", "Default shading; PRT; depth"},
                               HelpRow{"T", "Textures on or off"},
                               HelpRow{"N; L", "Show normals; show lights"},
                               HelpRow{"1 to 8", "Select or add a light"},
                               HelpRow{"Ctrl + drag", "Turn the selected light"},
                               HelpRow{nullptr, "Open and save"},
                               HelpRow{"Ctrl+O; drop", "Open a model, image or sky"},
                               HelpRow{"Page Up; Page Down", "Previous and next model"},
                               HelpRow{"F5", "Reload"},
                               HelpRow{"F12; Shift+F12", "Screenshot; render an image"},
                               HelpRow{"Ctrl+C", "Copy the view as a command"},
                               HelpRow{nullptr, "The window"},
                               HelpRow{"Esc", "Cancel or close"},
                               HelpRow{"Tab", "Hide all panels"},
                               HelpRow{"F11", "Full screen"},
                               HelpRow{"H", "This help"},
                               HelpRow{"Ctrl+Q", "Quit"}};

void help_column(std::span<const HelpRow> rows) {
  ImGui::BeginGroup();
  for (const HelpRow& row : rows) {
    if (row.input == nullptr) {
      ImGui::Spacing();
      widgets::text(row.action, theme::kAccent);
      continue;
    }
    widgets::text(row.input, theme::kMuted);
    ImGui::SameLine(theme::em(10.6F));
    widgets::text(row.action);
  }
  ImGui::EndGroup();
}

}  // namespace

void help_card(Viewer& viewer) {
  using theme::em;
  if (!viewer.panels.help_shown) return;
  const Layout& layout = viewer.panels.layout;
  const bool has_two_columns = static_cast<float>(layout.window.x) > em(51);
  widgets::begin_card("help", {{0, layout.toolbar.end.y}, layout.window}, {0.5F, 0.4F},
                      em(has_two_columns ? 49 : 25.5F));
  widgets::title("Controls");
  ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - em(1.4F));
  if (widgets::icon_button(Icon::Close, "Close Help", em(1.4F))) viewer.panels.help_shown = false;
  const size_t first_count = has_two_columns ? kHelpRows.size() / 2 : kHelpRows.size();
  help_column(std::span(kHelpRows).first(first_count));
  ImGui::SameLine(has_two_columns ? em(25) : 0, 0);
  help_column(std::span(kHelpRows).subspan(first_count));
  widgets::end_card();
}

}  // namespace durer
