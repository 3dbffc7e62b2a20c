// The View tab: the camera, what is displayed, and the advanced drawing options.
#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "app/viewer/camera/camera_controls.h"
#include "engine/core/mode.h"
#include "engine/core/shadings.h"
#include "renderer/core/number_text.h"

namespace durer {
namespace {

void choose_file_camera(Viewer& viewer) {
  const std::vector<NamedCamera> cameras = file_cameras(viewer.scene());
  if (cameras.empty()) return;
  std::vector<std::string> names;
  std::string shown = "Free";
  for (const auto& [name, camera] : cameras) {
    names.push_back(name.empty() ? "Camera " + std::to_string(names.size()) : name);
    if (camera == viewer.model().navigator.camera) shown = names.back();
  }
  if (const auto chosen = widgets::choose_from("File camera", shown, names))
    viewer.model().navigator.look_through(cameras[*chosen].camera);
}

void saved_view_controls(Viewer& viewer) {
  constexpr int kViewsInRow = 8;
  const std::vector<SavedView> views = viewer.views.all();
  const auto current = std::find(views.begin(), views.end(), viewer.model().navigator.view());
  if (widgets::choice_button("Save view", false, 0, 3)) viewer.save_view();
  widgets::tooltip("Remember this view of the model (V)");
  ImGui::BeginDisabled(current == views.end());
  if (widgets::choice_button("Delete view", false, 1, 3)) viewer.views.remove(*current);
  ImGui::EndDisabled();
  ImGui::BeginDisabled(views.size() < 2);
  if (widgets::choice_button("Play tour", viewer.model().navigator.is_touring(), 2, 3)) viewer.toggle_tour();
  widgets::tooltip("Fly through the saved views in turn (P)");
  ImGui::EndDisabled();
  int index = 0;
  for (const SavedView& view : views) {
    if (widgets::choice_button(std::to_string(index + 1).c_str(), index == current - views.begin(), index, kViewsInRow))
      viewer.model().navigator.go_to(view);
    ++index;
  }
}

void up_axis_choice(Viewer& viewer) {
  const std::vector<std::string> names{"+X", "+Y", "+Z", "-X", "-Y", "-Z"};
  const auto axis_of = [](size_t index) { return dmat3(index < 3 ? 1 : -1)[static_cast<int>(index % 3)]; };
  std::string shown = "Custom";
  for (size_t i = 0; i < names.size(); ++i) {
    if (viewer.settings.up == axis_of(i)) shown = names[i];
  }
  if (const auto chosen = widgets::choose_from("Up axis", shown, names)) viewer.set_up_axis(axis_of(*chosen));
}

void camera_controls(Viewer& viewer) {
  Navigator& navigator = viewer.model().navigator;
  Camera& camera = navigator.camera;
  int index = 0;
  for (const auto& [name, side] : kNamedSides) {
    if (widgets::choice_button(name, false, index++, 3)) viewer.view_from(side);
  }
  choose_file_camera(viewer);
  up_axis_choice(viewer);
  if (dvec3 position = camera.position; widgets::edit_vector("Position", position, viewer.radius() / 200))
    translate(camera, position - camera.position);
  // While one component is being edited the others must hold still, which they would not if it were normalised.
  static dvec3 direction;
  static bool editing_direction = false;
  if (!editing_direction) direction = camera.forward();
  if (widgets::edit_vector("Direction", direction, 0.01)) aim(camera, direction);
  editing_direction = ImGui::IsItemActive();
  widgets::slider("Field of view", camera.view_angle, 1, 150, "%.0f\xC2\xB0");
  widgets::slider("Flying speed", navigator.fly_speed, viewer.radius() * kSlowestFlight,
                  viewer.radius() * kFastestFlight, navigator.fly_speed < 100 ? "%.2g/s" : "%.0f/s", true);
  if (bool is_on = camera.orthographic; widgets::checkbox("Orthographic", is_on, "Use a parallel projection (O)"))
    navigator.set_orthographic(is_on);
}

void display_controls(Viewer& viewer) {
  RenderSettings& settings = viewer.settings;
  SceneOverrides& overrides = viewer.model().state.overrides;
  std::vector<std::string> names;
  for (const MaterialOverrideInfo& info : all_material_overrides()) names.emplace_back(info.label);
  if (const auto chosen = widgets::choose_from("Material", names[static_cast<size_t>(overrides.material)], names))
    overrides.material = all_material_overrides()[*chosen].material;
  widgets::label("Background");
  const auto set_background = [&](const Background& background) {
    settings.background = background;
    settings.hdr.is_backdrop = false;  // Otherwise the backdrop would hide the colour.
  };
  int index = 0;
  for (const auto& [name, background] :
       {std::pair{"Dark", RenderSettings().background}, {"White", Background{vec3(1), vec3(1)}}}) {
    if (widgets::choice_button(name, settings.background == background, index++, 3)) set_background(background);
  }
  ImGui::SameLine();
  if (vec3 colour = settings.background.top; widgets::edit_colour("Background colour", colour))
    set_background({colour, colour});

  const auto second_column = [] { ImGui::SameLine(std::round(ImGui::GetWindowContentRegionMax().x * 0.53F)); };
  widgets::checkbox("Grid", settings.grid, "Show a grid under the model (G)");
  second_column();
  widgets::checkbox("Axes", viewer.panels.axes_shown, "Show the axes in the corner. Click one to look along it");
  if (bool has_ground = overrides.ground || settings.catches_shadows; widgets::checkbox("Ground shadow", has_ground)) {
    viewer.ground_shadow = settings.catches_shadows = has_ground;
    overrides.ground = false;
  }
  second_column();
  widgets::checkbox("SSAO", settings.quality.ssao, "Darken creases and corners with ambient occlusion");
  if (bool is_on = settings.feature_angle.has_value();
      widgets::checkbox("Feature edges", is_on, "Draw creases, boundaries and the edges of CAD faces")) {
    viewer.feature_edges = is_on;
    settings.feature_angle = is_on ? std::optional(viewer.crease_angle) : std::nullopt;
  }
  second_column();
  if (settings.mode->is_wireframe) {
    widgets::checkbox("Hidden lines", settings.hidden_lines_shown, "Show the edges that are behind surfaces");
  } else {
    widgets::checkbox("Polygon edges", settings.edges, "Draw the wireframe over the surfaces");
  }
}

void advanced_controls(Viewer& viewer, const FrameStatus& status) {
  RenderSettings& settings = viewer.settings;
  std::vector<std::string> names;
  for (const ShadingInfo& info : all_shadings()) names.emplace_back(info.label);
  if (const auto chosen = widgets::choose_from("Shading", info_of(settings.shading).label, names)) {
    settings.shading = all_shadings()[*chosen].shading;
    if (!settings.mode->uses_shading) settings.mode = &default_mode();
  }
  widgets::label("Back faces");
  int index = 0;
  for (const auto& [name, culling] :
       {std::pair{"Auto", Culling::Auto}, {"Show", Culling::None}, {"Cull", Culling::Back}}) {
    if (widgets::choice_button(name, settings.culling == culling, index++, 3)) settings.culling = culling;
  }
  if (widgets::slider("Crease angle", viewer.crease_angle, 1, 120, "%.0f\xC2\xB0") && settings.feature_angle)
    settings.feature_angle = viewer.crease_angle;
  widgets::checkbox("Vertex normals", settings.normal_vectors, "Draw a line along each normal (N)");
  ImGui::BeginDisabled(settings.mode->is_wireframe || settings.edges);
  widgets::checkbox("Painter's algorithm", settings.painter, "Sort and split polygons instead of testing depth");
  ImGui::EndDisabled();
  widgets::fact("Frame time", number_text(status.moving_ms, 3) + " ms at " +
                                  std::to_string(std::lround(100 * status.moving_scale)) + "% resolution");
  if (widgets::button("Reset everything", -FLT_MIN)) viewer.reset();
  widgets::tooltip("Reset the view, the mode, the lights, the material, the section and the hidden parts");
}

}  // namespace

void view_tab(Viewer& viewer, const FrameStatus& status) {
  display_controls(viewer);
  if (widgets::section("Camera", true)) camera_controls(viewer);
  if (widgets::section("Saved views", true)) saved_view_controls(viewer);
  if (widgets::section("Advanced")) advanced_controls(viewer, status);
}

}  // namespace durer
