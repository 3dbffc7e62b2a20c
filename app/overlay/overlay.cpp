#include "app/overlay/overlay.h"

#include <imgui_internal.h>

#include "app/overlay/control_list.h"
#include "app/overlay/imgui_input.h"
#include "app/overlay/painter.h"
#include "app/overlay/theme.h"
#include "app/overlay/widgets.h"
#include "engine/modes/table.h"
#include "formats/files/files.h"

namespace durer {
namespace {

using platform::Event;
using platform::Key;

}  // namespace

Overlay::Overlay(Clipboard clipboard, std::optional<std::filesystem::path> controls_file)
    : context_(ImGui::CreateContext()), clipboard_(std::move(clipboard)), controls_file_(std::move(controls_file)) {
  if (controls_file_) check_writable(*controls_file_);
  ImGuiIO& io = context_->IO;
  io.IniFilename = nullptr;
  io.ConfigInputTextCursorBlink = false;  // Blinking would keep the window awake.
  io.ConfigMacOSXBehaviors = false;       // The platform layer already reports Cmd as Ctrl.
  io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
  imgui_input::set_up(io);
  io.ClipboardUserData = this;
  io.SetClipboardTextFn = [](void* self, const char* text) { static_cast<Overlay*>(self)->clipboard_.set(text); };
  io.GetClipboardTextFn = [](void* self) {
    auto& overlay = *static_cast<Overlay*>(self);
    return (overlay.pasted_ = overlay.clipboard_.get()).c_str();
  };
}

Overlay::~Overlay() { ImGui::DestroyContext(context_); }

/// Tests whether the overlay covers a point. ImGui's own answer is one frame old, which is too old for a touch or a
/// quick click.
bool Overlay::covers(float x, float y) const {
  for (const ImGuiWindow* window : context_->Windows) {
    if (window->Active && (window->Flags & ImGuiWindowFlags_NoMouseInputs) == 0 &&
        window->Rect().Contains(ImVec2(x, y)))
      return true;
  }
  return !context_->OpenPopupStack.empty();
}

bool Overlay::is_typing() const { return context_->WantTextInputNextFrame == 1; }

bool Overlay::is_editing() const { return context_->ActiveId != 0; }

bool Overlay::handle(const Event& event, bool model_is_dragged) {
  switch (event.type) {
    case Event::Type::MouseDown:
    case Event::Type::Wheel: queue_.push_back(event); return !model_is_dragged && covers(event.x, event.y);
    case Event::Type::Pinch: return false;
    case Event::Type::KeyDown:
      if (event.key == Key::Escape && !is_typing() && !context_->OpenPopupStack.empty()) {
        ImGui::ClosePopupToLevel(0, true);
        return true;
      }
      // Outside a text field, Tab hides the overlay and must not also move ImGui's focus.
      if (is_typing() || event.key == Key::None) queue_.push_back(event);
      return is_typing();
    default: queue_.push_back(event); return false;
  }
}

/// ImGui samples its input once a frame, so a press and its release must arrive in different frames.
void Overlay::feed_queued_events() {
  ImGuiIO& io = context_->IO;
  bool fed_text = false;
  for (bool frame_is_full = false; !queue_.empty() && !frame_is_full; queue_.pop_front()) {
    const Event& event = queue_.front();
    const bool is_key = event.type == Event::Type::KeyDown || event.type == Event::Type::KeyUp;
    const bool is_editing_key = is_key && (event.key >= Key::Up || event.command);
    if (is_editing_key && fed_text) return;
    imgui_input::feed(io, event);
    frame_is_full = is_editing_key || event.type == Event::Type::MouseDown || event.type == Event::Type::MouseUp;
    fed_text |= event.type == Event::Type::Text;
  }
}

void Overlay::set_scale(float scale) {
  if (scale == scale_ && !theme::lacks_glyphs()) return;
  theme::apply(scale_ = scale);
  painter_.clear();
}

void Overlay::lay_out(Viewer& viewer, const FrameStatus& status) {
  ImGuiIO& io = context_->IO;
  const bool had_input = !queue_.empty();
  feed_queued_events();
  const vec2 window_size = viewer.panels.layout.window;
  io.DisplaySize = {window_size.x, window_size.y};
  io.DeltaTime = static_cast<float>(std::max(since_last_frame_.lap_ms(), 0.01) / 1000);
  ImGui::NewFrame();
  widgets::begin_frame();
  control_list::begin_frame(controls_file_.has_value());
  if (viewer.panels.overlay_shown) {
    marks(viewer);
    toolbar(viewer);
    side_panel(viewer, status);
    timeline(viewer);
    status_line(viewer, status);
  }
  texture_card(viewer);
  notices(viewer);
  file_list_card(viewer);
  help_card(viewer);
  ImGui::Render();
  if (controls_file_) write_controls(viewer.panels.layout);

  // A card is measured in one frame and shown in the next.
  bool unsettled = had_input || theme::lacks_glyphs();
  for (const ImGuiWindow* window : context_->Windows) {
    unsettled |= window->Active && !window->IsFallbackWindow && (window->Hidden || window->Appearing);
  }
  settling_frames_ = unsettled ? 2 : std::max(settling_frames_ - 1, 0);
}

void Overlay::write_controls(const Layout& layout) {
  const auto [first, end] = layout.viewport;
  std::string lines;
  for (const int number : {first.x, first.y, end.x - first.x, end.y - first.y}) lines += std::to_string(number) + ' ';
  lines += "Viewport\n" + control_list::lines();
  if (lines != listed_controls_) write_file(*controls_file_, listed_controls_ = lines);
}

std::vector<PixelRect> Overlay::areas() { return painted_areas(*ImGui::GetDrawData()); }

void Overlay::draw(View<Rgba> screen) {
  const ImFontAtlas& atlas = *context_->IO.Fonts;
  painter_.paint(*ImGui::GetDrawData(),
                 {atlas.TexPixelsAlpha8, atlas.TexWidth, atlas.TexHeight, static_cast<size_t>(atlas.TexWidth)}, screen);
}

}  // namespace durer
