// The controls for colouring by a scalar, and the card of the Compare tool, whose distance is one.
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "formats/files/files.h"
#include "renderer/compare/compare.h"
#include "renderer/core/number_text.h"

namespace durer {

void range_controls(Viewer& viewer) {
  const Colouring colouring = viewer.request().scene->colouring;
  if (colouring.source == ScalarSource::None) return;
  if (colouring.source != ScalarSource::Class) {
    std::optional<dvec2>& range = viewer.model().state.overrides.colour_by.range;
    const UnitFormat units = colouring.field.is_length ? viewer.units() : UnitFormat();
    const std::string unit = units.units_for(std::max(std::abs(colouring.field.low), std::abs(colouring.field.high)));
    const double factor = conversion_factor(units.source, unit);
    dvec2 ends = dvec2(colouring.field.low, colouring.field.high) * factor;
    const double step = std::max(std::abs(ends.y - ends.x), 1e-12) / 200;
    const std::string format = "%.7g " + unit;
    const bool has_new_high = widgets::edit_unbounded("Maximum", ends.y, step, format.c_str());
    if (widgets::edit_unbounded("Minimum", ends.x, step, format.c_str()) || has_new_high) range = ends / factor;
    if (bool is_automatic = !range; widgets::checkbox("Automatic range", is_automatic))
      range = is_automatic ? std::nullopt : std::optional(ends / factor);
    ImGui::SameLine(0, theme::em(1.5F));
  }
  widgets::checkbox("Legend", viewer.panels.legend_shown);
}

void colouring_controls(Viewer& viewer) {
  std::vector<std::string> names = colouring_names(viewer.scene());
  if (names.empty()) return;
  names.insert(names.begin(), "Original colours");
  const std::string shown = viewer.request().scene->colouring.field.name;
  if (const auto chosen = widgets::choose_from("Colour by", shown.empty() ? names.front() : shown, names))
    viewer.colour_by(*chosen == 0 ? "" : names[*chosen]);
  range_controls(viewer);
}

void compare_controls(Viewer& viewer) {
  const std::optional<std::filesystem::path> reference = viewer.opener.amendments().reference;
  if (!reference) {
    widgets::wrapped_text("Drop the model to compare with, such as an earlier version or the CAD model of a scan.",
                          theme::kMuted);
    if (widgets::primary_button("Choose a file\xE2\x80\xA6", -FLT_MIN)) viewer.ask_for_files();
    return;
  }
  widgets::fact("Reference", display_name(reference->filename()));
  const std::optional<Deviation>& deviation = viewer.scene().deviation;
  for (const auto& [name, value] :
       {std::pair{"Mean", &Deviation::mean}, {"RMS", &Deviation::rms}, {"Largest", &Deviation::max}})
    widgets::fact(name, deviation ? viewer.units().length((*deviation).*value, 4) : "");
  range_controls(viewer);
  if (widgets::button("Compare again", -FLT_MIN)) viewer.compare_with(reference);
  widgets::tooltip("Update the distances after moving the model, or after the reference has changed");
}

}  // namespace durer
