#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "engine/modes/table.h"

namespace durer {
namespace {

void transfer_choice(RenderSettings& settings) {
  GlobalSettings& global = settings.global;
  const bool has_bounces = bounces_of(settings) > 0;
  if (widgets::choice_button("Unshadowed", !global.shadowed, 0, 3)) global.shadowed = false;
  if (widgets::choice_button("Shadowed", global.shadowed && !has_bounces, 1, 3)) {
    global.shadowed = true;
    global.bounces = 0;
  }
  if (widgets::choice_button("Bounced", global.shadowed && has_bounces, 2, 3)) {
    global.shadowed = true;
    global.bounces.reset();
  }
}

void global_options(RenderSettings& settings) {
  GlobalSettings& global = settings.global;
  if (settings.mode->has_unshadowed_form) {
    transfer_choice(settings);
  } else {
    const double max_value = settings.mode->max_bounces;
    if (double bounces = std::min<double>(bounces_of(settings), max_value);
        widgets::edit_number("Bounces", bounces, 0, max_value, "%.0f"))
      global.bounces = static_cast<int>(std::lround(bounces));
  }
  if (bool indoors = settings.room.has_value(); widgets::toggle_button("Indoors", indoors, 0, 2))
    global.indoors = indoors;
  widgets::tooltip("Lights a closed room from within. It follows the camera until you press it");
  ImGui::BeginDisabled(settings.mode->samples != SampleUse::Paths);
  widgets::toggle_button("Denoise", global.denoise, 1, 2);
  ImGui::EndDisabled();
  ImGui::Spacing();
}

}  // namespace

void rendering_section(Viewer& viewer) {
  RenderSettings& settings = viewer.settings;
  if (settings.mode->is_global()) global_options(settings);
  int index = 0;
  for (const MaterialOverrideInfo& info : all_material_overrides()) {
    if (widgets::choice_button(info.label, viewer.model().state.overrides.material == info.material, index++,
                               static_cast<int>(all_material_overrides().size())))
      viewer.model().state.overrides.material = info.material;
  }
  bool& has_disc = viewer.model().state.overrides.ground;
  if (bool has_ground = has_disc || settings.catches_shadows; widgets::toggle_button("Ground", has_ground, 0, 1)) {
    settings.catches_shadows = has_ground;
    has_disc = false;
  }
  widgets::tooltip("Shows nothing but the model's shadow");
  std::vector<std::string> curves;
  curves.reserve(kToneCurves.size());
  for (const ToneCurveInfo& info : kToneCurves) curves.emplace_back(info.label);
  if (const auto chosen = widgets::choose_from("Tone", curves[static_cast<size_t>(settings.tone.curve)], curves))
    settings.tone.curve = kToneCurves[*chosen].curve;
  widgets::edit_number("Exposure", settings.tone.stops, -6, 6, "%+.1f stops");
  widgets::label("Background");
  if (vec3 colour = settings.background.top;
      ImGui::ColorEdit3("##background", &colour.x, ImGuiColorEditFlags_DisplayHex | ImGuiColorEditFlags_NoOptions)) {
    settings.background = {colour, colour};
    settings.hdr.is_backdrop = false;  // Otherwise the backdrop would hide the colour.
  }
  if (widgets::choice_button("Reset everything", false, 0, 1)) viewer.reset();
  widgets::tooltip("The view, mode, lights, material, section and hidden parts");
}

}  // namespace durer
