#include "app/viewer/input.h"

#include <utility>
#include "app/viewer/camera/camera_controls.h"
#include "app/viewer/light_editing.h"
#include "app/viewer/view_command.h"
#include "engine/annotate/axes.h"
#include "engine/modes/table.h"
#include "renderer/core/text.h"
#include "renderer/query/pick.h"

namespace durer {
namespace {

using platform::Button;
using platform::Event;
using platform::Key;
using platform::key_of;

constexpr double kOrbitPerHeight = 1.2 * kPi;
constexpr double kZoomPerNotch = 1.2;
constexpr double kFastFactor = 4;
constexpr double kClickPixels = 4;
constexpr double kSnapPixels = 10;

/// Keys are identified by physical position, so that they lie together in every keyboard layout.
dvec3 heading_of(Key place) {
  if (place == key_of('W') || place == Key::Up) return {0, 0, 1};
  if (place == key_of('S') || place == Key::Down) return {0, 0, -1};
  if (place == key_of('D') || place == Key::Right) return {1, 0, 0};
  if (place == key_of('A') || place == Key::Left) return {-1, 0, 0};
  if (place == key_of('E')) return {0, 1, 0};
  if (place == key_of('Q')) return {0, -1, 0};
  return dvec3(0);
}

std::optional<dvec3> surface_along(const RenderRequest& request, const Ray& ray) {
  return pick_point({*request.scene, request.cutaway}, ray, request.culling());
}

}  // namespace

void Input::handle(const Event& event) {
  has_shift_ = event.shift;
  switch (event.type) {
    case Event::Type::MouseDown: press(event); break;
    case Event::Type::MouseMove: drag_to({event.x, event.y}); break;
    case Event::Type::MouseUp: release(event); break;
    case Event::Type::Pinch: pinch(event); break;
    case Event::Type::Wheel: turn_wheel(event); break;
    case Event::Type::KeyDown: key_down(event); break;
    case Event::Type::KeyUp: held_.erase(event.place); break;
    case Event::Type::FocusLost: held_.clear(); break;
    case Event::Type::Drop: {
      std::vector<std::filesystem::path> files;
      for (const std::string& file : event.files) files.push_back(path_from_utf8(file));
      viewer_.open(std::move(files));
      break;
    }
    default: break;
  }
}

void Input::turn_wheel(const Event& event) {
  Navigator& navigator = viewer_.model().navigator;
  const double factor = std::pow(kZoomPerNotch, event.wheel);
  if (is_flying() || drag_ == Drag::Look) {
    navigator.fly_speed =
        std::clamp(navigator.fly_speed * factor, viewer_.radius() * kSlowestFlight, viewer_.radius() * kFastestFlight);
    return;
  }
  Camera& camera = navigator.camera;
  const dvec2 cursor(event.x, event.y);
  const std::optional<dvec3> beyond =
      factor > 1 && !camera.orthographic && !navigator.eye_height
          ? beyond_near_wall({viewer_.scene(), viewer_.model().state.cutaway},
                             camera.ray_through(cursor, navigator.size), viewer_.request().culling(), viewer_.radius())
          : std::nullopt;
  if (beyond) {
    // The focal point has converged on the wall, and would otherwise stay just in front of the eye.
    camera.focal_point = camera.position + camera.forward() * glm::dot(*beyond - camera.position, camera.forward());
  }
  zoom_toward(camera, beyond ? *beyond : point_under(cursor), factor, viewer_.radius());
}

void Input::advance(double seconds) {
  viewer_.model().player.advance(seconds);
  viewer_.model().navigator.advance(seconds);
  dvec3 heading(0);
  for (const Key place : held_) heading += heading_of(place);
  if (heading == dvec3(0)) return;
  Navigator& navigator = viewer_.model().navigator;
  Camera& camera = navigator.camera;
  const double distance = navigator.fly_speed * seconds * (has_shift_ ? kFastFactor : 1);
  if (!navigator.eye_height)
    return fly(camera, glm::sign(heading), distance * pace_.advance(viewer_.model().state, camera.position, seconds));
  const dvec3& up = viewer_.settings.up;
  const dvec3 level = camera.right() * glm::sign(heading.x) + glm::cross(up, camera.right()) * glm::sign(heading.z);
  const dvec3 eye = walked({viewer_.scene(), viewer_.model().state.cutaway}, camera.position,
                           normalize_or(level, dvec3(0)) * distance, up, *navigator.eye_height);
  translate(camera, eye - camera.position);
}

void Input::press(const Event& event) {
  pressed_at_ = cursor_ = {event.x, event.y};
  is_click_ = event.clicks == 1 || viewer_.model().inspector.is_measuring();
  drag_button_ = event.button;
  viewer_.notices.notice.clear();
  const Camera camera = viewer_.model().navigator.shown();
  if (event.button == Button::Right) {
    drag_ = Drag::Look;
  } else if (event.button == Button::Left && event.command) {
    drag_ = Drag::TurnLight;
  } else if (event.button == Button::Middle || event.shift) {
    drag_ = Drag::Pan;
    pan_distance_ = glm::dot(point_under(cursor_) - camera.position, camera.forward());
  } else {
    drag_ = Drag::Orbit;
    if (event.clicks != 2 || is_click_) return;
    if (const auto point =
            surface_along(viewer_.request(), camera.ray_through(cursor_, viewer_.model().navigator.size)))
      viewer_.model().navigator.focus_on(*point);
  }
}

void Input::release(const Event& event) {
  if (event.button != drag_button_) return;
  if (std::exchange(drag_, Drag::None) != Drag::Orbit || !is_click_) return;
  const Navigator& navigator = viewer_.model().navigator;
  const std::optional<int> axis =
      axis_at(cursor_, navigator.size.x, navigator.shown(), static_cast<float>(pixel_scale));
  if (axis && viewer_.panels.axes_shown && viewer_.panels.overlay_shown) return viewer_.look_along(*axis);
  viewer_.model().inspector.click(navigator.shown(), cursor_, navigator.size, kSnapPixels * pixel_scale);
}

void Input::pinch(const Event& event) {
  drag_ = Drag::None;  // The first finger started a drag.
  Camera& camera = viewer_.model().navigator.camera;
  const dvec3 target = point_under({event.x, event.y});
  pan(camera, dvec2(event.slide_x, event.slide_y) / static_cast<double>(viewer_.model().navigator.size.y),
      glm::dot(target - camera.position, camera.forward()));
  zoom_toward(camera, target, event.spread, viewer_.radius());
}

void Input::drag_to(const dvec2& cursor) {
  if (drag_ == Drag::None)
    viewer_.model().inspector.hover(viewer_.model().navigator.shown(), cursor, viewer_.model().navigator.size,
                                    kSnapPixels * pixel_scale);
  // A hand shakes a little in a click, which must not turn the model.
  is_click_ &= glm::distance(cursor, pressed_at_) < kClickPixels * pixel_scale;
  if (drag_ == Drag::Orbit && is_click_) return;
  const dvec2 shift = (cursor - cursor_) / static_cast<double>(viewer_.model().navigator.size.y);
  cursor_ = cursor;
  if (shift == dvec2(0)) return;
  Camera& camera = viewer_.model().navigator.camera;
  switch (drag_) {
    case Drag::Orbit:
      if (!viewer_.model().navigator.eye_height) return orbit(camera, dvec2(-shift.x, shift.y) * kOrbitPerHeight);
      [[fallthrough]];
    case Drag::Look: look_around(camera, shift * 2.0 * glm::radians(camera.view_angle)); break;
    case Drag::Pan: pan(camera, shift, pan_distance_); break;
    case Drag::TurnLight: turn_selected_light(viewer_, shift * kOrbitPerHeight); break;
    case Drag::None: break;
  }
}

void Input::key_down(const Event& event) {
  if (event.place == key_of(',') || event.place == key_of('.'))
    return viewer_.model().player.step(event.place == key_of('.') ? 1 : -1);
  if (event.repeat || (event.key == Key::None && event.place == Key::None)) return;
  viewer_.notices.notice.clear();
  if (event.command) {
    if (event.key == key_of('O')) viewer_.ask_for_files();
    if (event.key == key_of('R')) viewer_.opener.reload();
    if (event.key == key_of('C')) copy_view(viewer_);
    if (event.key == key_of('Z') && !event.shift) viewer_.undo();
    if ((event.key == key_of('Z') && event.shift) || event.key == key_of('Y')) viewer_.redo();
    return;
  }
  if (heading_of(event.place) != dvec3(0)) {
    held_.insert(event.place);
    return;
  }
  const Mode*& mode = viewer_.settings.mode;
  if (event.key == key_of('F')) viewer_.frame_selection();
  if (event.key == key_of('O'))
    viewer_.model().navigator.set_orthographic(!viewer_.model().navigator.camera.orthographic);
  if (event.key == key_of('T')) mode = &shading_mode(!(mode->uses_shading && mode->textures));
  if (event.key == key_of('N')) viewer_.settings.normal_vectors = !viewer_.settings.normal_vectors;
  if (event.key == key_of('L')) viewer_.settings.light_vectors = !viewer_.settings.light_vectors;
  if (event.key >= key_of('1') && event.key <= key_of('8')) select_light(viewer_, static_cast<size_t>(event.key) - '1');
  if (event.key == key_of('H')) viewer_.panels.help_shown = !viewer_.panels.help_shown;
  if (event.key == Key::F1) {
    if (!mode->uses_shading) mode = &default_mode();
    viewer_.settings.shading = Shading::Auto;
  }
  for (const Mode* other : all_modes()) {
    if (other->function_key == (event.key == Key::F2 ? 2 : event.key == Key::F3 ? 3 : -1)) mode = other;
  }
  if (event.key == Key::Tab) viewer_.panels.overlay_shown = !viewer_.panels.overlay_shown;
  if (event.key == Key::Escape) escape();
  use_tool(event.key);
}

void Input::use_tool(Key key) {
  Inspector& inspector = viewer_.model().inspector;
  if (key == key_of('G')) viewer_.settings.grid = !viewer_.settings.grid;
  if (key == key_of('M')) inspector.set_measuring(!inspector.is_measuring());
  if (key == key_of('V')) viewer_.save_view();
  if (key == key_of('P')) viewer_.toggle_tour();
  if (key == key_of('X')) viewer_.toggle_section();
  if (key == key_of('I') && inspector.selected) inspector.isolate(*inspector.selected);
  if (key == key_of('U')) viewer_.model().state.cutaway.hidden.reset();
  if ((key == Key::Delete || key == Key::Backspace) && inspector.selected)
    inspector.set_hidden(*std::exchange(inspector.selected, std::nullopt), true);
  if (key == Key::PageUp || key == Key::PageDown) viewer_.opener.step_in_folder(key == Key::PageUp ? -1 : 1);
  if (key == Key::Space) viewer_.model().player.toggle();
  if (key == Key::F5) viewer_.opener.reload();
  if (key == Key::F12 && has_shift_) viewer_.render_image();
  if (key == Key::F12 && !has_shift_) viewer_.panels.wants_screenshot = true;
}

/// Closes or cancels one thing at a time, starting with the frontmost.
void Input::escape() {
  if (viewer_.loading() != nullptr) {
    viewer_.cancel_loading();
  } else if (viewer_.model().inspector.texture_viewer.choice || viewer_.panels.help_shown ||
             viewer_.chooser.is_listing() || !viewer_.notices.error.empty()) {
    viewer_.panels.help_shown = false;
    viewer_.model().inspector.texture_viewer.choice.reset();
    viewer_.chooser.close();
    viewer_.notices.error.clear();
  } else if (viewer_.exporter.progress() != nullptr) {
    viewer_.exporter.cancel();
  } else if (viewer_.lighting.progress() != nullptr) {
    viewer_.cancel_lighting();
  } else if (viewer_.model().navigator.is_touring()) {
    viewer_.model().navigator.stop_tour();
  } else if (viewer_.model().inspector.ruler.is_under_way()) {
    viewer_.model().inspector.ruler.restart();
  } else if (viewer_.model().inspector.is_measuring() || viewer_.model().inspector.selected ||
             viewer_.model().inspector.point) {
    viewer_.model().inspector.set_measuring(false);
  } else {
    viewer_.panels.wants_windowed = true;
  }
}

dvec3 Input::point_under(const dvec2& cursor) const {
  const Camera& camera = viewer_.model().navigator.camera;
  const Ray ray = camera.ray_through(cursor, viewer_.model().navigator.size);
  return surface_along(viewer_.request(), ray)
      .value_or(ray.origin + ray.direction * (camera.focal_distance() / glm::dot(ray.direction, camera.forward())));
}

}  // namespace durer
