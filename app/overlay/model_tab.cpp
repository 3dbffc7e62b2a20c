// The Model tab: what the file contains, its warnings, and where its models stand.
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "formats/files/files.h"
#include "renderer/core/number_text.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

void object_list(Viewer& viewer) {
  const std::vector<Model>& models = viewer.scene().models;
  const float height = static_cast<float>(std::min<size_t>(models.size(), 5)) * ImGui::GetTextLineHeightWithSpacing();
  ImGui::BeginChild("objects", {0, height});
  ImGuiListClipper rows;
  rows.Begin(static_cast<int>(models.size()));
  while (rows.Step()) {
    for (int row = rows.DisplayStart; row < rows.DisplayEnd; ++row) {
      if (widgets::list_row(row, models[row].asset->name, static_cast<size_t>(row) == viewer.model().selected_model))
        viewer.model().selected_model = row;
    }
  }
  ImGui::EndChild();
}

void transform_controls(Viewer& viewer) {
  if (viewer.scene().models.size() > 1) object_list(viewer);
  const Placement before = viewer.scene().models[viewer.model().selected_model].placement;
  Placement placement = before;
  widgets::edit_vector("Move", placement.translation, viewer.radius() / 200);
  widgets::edit_vector("Rotate", placement.rotation, 0.5);
  widgets::edit_vector("Scale", placement.scale, 0.005);
  const bool flattens = glm::any(glm::lessThan(glm::abs(placement.scale), dvec3(1e-30)));
  if (placement != before && !flattens) viewer.model().state.place(viewer.model().selected_model, placement);
}

void model_choice(Viewer& viewer) {
  constexpr size_t kMaxListed = 200;
  const ModelChoices& choices = viewer.scene().choices;
  if (choices.paths.empty()) return;
  std::vector<std::string> names(std::min(choices.paths.size(), kMaxListed));
  for (size_t i = 0; i < names.size(); ++i) names[i] = display_name(choices.paths[i].filename());
  if (const auto chosen = widgets::choose_from("File", display_name(choices.chosen.filename()), names))
    viewer.opener.open({.files = {choices.paths[*chosen]}, .choices = choices.paths});
}

void variant_set_choices(Viewer& viewer) {
  for (const Model& model : viewer.scene().models) {
    for (const VariantSet& set : model.asset->variant_sets) {
      ImGui::PushID(&set);
      if (const auto chosen =
              widgets::choose_from(set.name.c_str(), set.chosen.empty() ? "As in the file" : set.chosen, set.choices))
        viewer.opener.choose_variant(set, set.choices[*chosen]);
      ImGui::PopID();
    }
  }
}

void variant_choice(Viewer& viewer) {
  variant_set_choices(viewer);
  std::vector<std::string> names = variant_names(viewer.scene());
  if (names.empty()) return;
  names.insert(names.begin(), "Default");
  std::string& variant = viewer.model().state.overrides.variant;
  if (const auto chosen = widgets::choose_from("Variant", variant.empty() ? names.front() : variant, names))
    variant = *chosen == 0 ? "" : names[*chosen];
}

void whole_model_rows(Viewer& viewer) {
  // Measuring reads every triangle, which for a larger model would compete with drawing it.
  constexpr uint64_t kMaxMeasuredUnasked = 500'000;
  Inspector& inspector = viewer.model().inspector;
  const ModelStatistics statistics = viewer.scene().statistics();
  if (!viewer.is_previewing() && (inspector.measures_large_scene || statistics.primitives() <= kMaxMeasuredUnasked))
    return mass_properties_rows(viewer, inspector.whole_properties());
  MassProperties bounds_only;
  for (const Model& model : viewer.model().state.assembled()->models)
    bounds_only.bounds.add(transformed(model.asset->bounds, model.to_world()));
  mass_properties_rows(viewer, &bounds_only);
  if (statistics.triangles > 0 && widgets::button("Compute the area and volume", -FLT_MIN))
    inspector.measures_large_scene = true;
}

void warnings_section(const Viewer& viewer) {
  if (viewer.model().warnings.empty()) return;
  ImGui::PushStyleColor(ImGuiCol_Text, theme::kWarning);
  const bool open = widgets::section(counted(viewer.model().warnings.size(), "warning").c_str(), true);
  ImGui::PopStyleColor();
  if (!open) return;
  if (!viewer.scene().missing_files.empty()) widgets::wrapped_text("Drop the missing files on the window to add them.");
  for (const std::string& warning : viewer.model().warnings) {
    // The folder is nearly always the model's own, and would crowd out the message.
    const size_t folder_end = warning.find_last_of("/\\", warning.find(": "));
    widgets::wrapped_text(std::string_view(warning).substr(folder_end == std::string::npos ? 0 : folder_end + 1),
                          theme::kMuted);
  }
}

}  // namespace

void mass_properties_rows(const Viewer& viewer, const MassProperties* properties) {
  const UnitFormat units = viewer.units();
  widgets::fact("Size", properties == nullptr ? "" : units.size(properties->bounds.size()));
  if (properties != nullptr && properties->triangles == 0) return;
  const double extent = properties == nullptr ? 0 : properties->bounds.size()[properties->bounds.longest_axis()];
  widgets::fact("Area", properties == nullptr ? "" : units.area(properties->area, extent));
  widgets::fact("Volume", properties == nullptr   ? ""
                          : properties->volume    ? units.volume(*properties->volume, extent)
                          : properties->is_closed ? "Unknown (flipped faces)"
                                                  : "None (not closed)");
}

void unit_controls(Viewer& viewer) {
  const auto choose_units = [](const char* caption, const char* none, const std::string& units) {
    std::vector<std::string> names{none};
    names.insert(names.end(), kCommonUnits.begin(), kCommonUnits.end());
    const std::optional<size_t> chosen = widgets::choose_from(caption, units.empty() ? none : units, names);
    return !chosen ? units : *chosen == 0 ? "" : names[*chosen];
  };
  const std::vector<Model>& models = viewer.scene().models;
  if (std::any_of(models.begin(), models.end(), [](const Model& model) { return model.asset->units.empty(); }))
    viewer.model().state.assume_units(choose_units("File units", "Unknown", viewer.scene().assumed_units));
  ImGui::BeginDisabled(viewer.scene().units().empty());
  viewer.shown_units = choose_units("Convert to", "Automatic", viewer.shown_units);
  widgets::tooltip("The units of measurements, and of exported OBJ, STL and PLY files");
  ImGui::EndDisabled();
}

void dropped_image_row(Viewer& viewer) {
  if (!viewer.document().amendments.texture) return;
  widgets::fact("Image", display_name(viewer.document().amendments.texture->filename()));
  if (widgets::button("Remove the image", -FLT_MIN)) viewer.set_texture(std::nullopt);
}

void model_tab(Viewer& viewer) {
  model_choice(viewer);
  variant_choice(viewer);
  colouring_controls(viewer);
  dropped_image_row(viewer);
  const ModelStatistics statistics = viewer.scene().statistics();
  if (const std::string& format = viewer.scene().models.front().asset->format;
      viewer.scene().models.size() == 1 && !format.empty())
    widgets::fact("Format", format);
  whole_model_rows(viewer);
  widgets::fact("Vertices", with_thousands(statistics.vertices));
  widgets::fact("Objects", with_thousands(statistics.objects));
  widgets::fact("Materials", with_thousands(statistics.materials));
  widgets::fact("Textures", with_thousands(statistics.textures));
  unit_controls(viewer);
  if (viewer.opener.page())
    widgets::checkbox("Keep the camera when paging", viewer.keeps_camera,
                      "Show the next model from the same place, to compare versions");
  points_section(viewer);
  if (widgets::section("Transform")) transform_controls(viewer);
  warnings_section(viewer);
}

}  // namespace durer
