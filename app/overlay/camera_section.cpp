#include "app/overlay/panels.h"
#include "app/overlay/widgets.h"
#include "app/viewer/camera/camera_controls.h"

namespace durer {
namespace {

void choose_file_camera(Viewer& viewer) {
  const std::vector<NamedCamera> cameras = file_cameras(viewer.scene());
  if (cameras.empty()) return;
  std::vector<std::string> names;
  std::string shown = "Your own";
  for (const auto& [name, camera] : cameras) {
    names.push_back(name.empty() ? "Camera " + std::to_string(names.size()) : name);
    if (camera == viewer.model().navigator.camera) shown = names.back();
  }
  if (const auto chosen = widgets::choose_from("Camera", shown, names))
    viewer.model().navigator.look_through(cameras[*chosen].camera);
}

void saved_views(Viewer& viewer) {
  constexpr int kViewsInRow = 8;
  const std::vector<SavedView> views = viewer.views.all();
  const auto current = std::find(views.begin(), views.end(), viewer.model().navigator.view());
  if (widgets::choice_button("Save view", false, 0, 4)) viewer.save_view();
  widgets::tooltip("Remember this view of the model (V)");
  ImGui::BeginDisabled(current == views.end());
  if (widgets::choice_button("Delete", false, 1, 4)) viewer.views.remove(*current);
  ImGui::EndDisabled();
  ImGui::BeginDisabled(views.size() < 2);
  if (widgets::choice_button("Play tour", viewer.model().navigator.is_touring(), 2, 4)) viewer.toggle_tour();
  widgets::tooltip("Through the saved views in turn (P)");
  ImGui::EndDisabled();
  ImGui::BeginDisabled(views.size() < 2 || viewer.exporter.progress() != nullptr);
  if (widgets::choice_button("Save tour", false, 3, 4)) viewer.save_tour();
  widgets::tooltip("Save it as a video, in the size and format that are set under Images");
  ImGui::EndDisabled();
  int index = 0;
  for (const SavedView& view : views) {
    const std::string name = std::to_string(index + 1);
    if (widgets::choice_button(name.c_str(), index == current - views.begin(), index, kViewsInRow))
      viewer.model().navigator.go_to(view);
    ++index;
  }
}

}  // namespace

void camera_section(Viewer& viewer) {
  Camera& camera = viewer.model().navigator.camera;
  int index = 0;
  for (const auto& [name, side] : {std::pair{"Front", Side::Front}, {"Side", Side::Right}, {"Top", Side::Top}}) {
    if (widgets::choice_button(name, false, index++, 3)) viewer.view_from(side);
  }
  saved_views(viewer);
  choose_file_camera(viewer);
  widgets::label("Up axis");
  index = 0;
  for (const char* name : {"+X", "+Y", "+Z", "-X", "-Y", "-Z"}) {
    const dvec3 axis = dmat3(index < 3 ? 1 : -1)[index % 3];
    if (widgets::choice_button(name, viewer.settings.up == axis, index++, 6)) viewer.set_up_axis(axis);
  }
  if (dvec3 position = camera.position; widgets::edit_vector("Position", position, viewer.radius() / 200)) {
    camera.focal_point += position - camera.position;
    camera.position = position;
  }
  // While one component is being edited the others must hold still, which they would not if it were normalised.
  static dvec3 direction;
  static bool editing_direction = false;
  if (!editing_direction) direction = camera.forward();
  if (widgets::edit_vector("Direction", direction, 0.005)) aim(camera, direction);
  editing_direction = ImGui::IsItemActive();

  widgets::edit_number("View angle", camera.view_angle, 1, 150, "%.1f\xC2\xB0");
  widgets::edit_number("Speed", viewer.model().navigator.fly_speed, viewer.radius() * kSlowestFlight,
                       viewer.radius() * kFastestFlight,
                       viewer.model().navigator.fly_speed < 100 ? "%.3g units/s" : "%.0f units/s", true);
  if (widgets::choice_button("Orthographic", camera.orthographic, 0, 1))
    viewer.model().navigator.set_orthographic(!camera.orthographic);
  widgets::text("Drag a number, or double-click to type.", theme::kMuted);
}

}  // namespace durer
