// Owns the ImGui context: feeds it input, lays out the panels and paints them.
#pragma once

#include <deque>

#include "app/overlay/painter.h"
#include "app/overlay/panels.h"
#include "platform/event.h"
#include "renderer/core/stopwatch.h"
#include "renderer/post/resample.h"

struct ImGuiContext;

namespace durer {

class Overlay {
 public:
  struct Clipboard {
    std::function<std::string()> get;
    std::function<void(const std::string&)> set;
  };

  /// If `controls_file` is given, it is kept up to date with control_list::lines().
  Overlay(Clipboard clipboard, std::optional<std::filesystem::path> controls_file);
  ~Overlay();
  Overlay(const Overlay&) = delete;
  Overlay& operator=(const Overlay&) = delete;

  /// Returns whether the event was the overlay's alone. A drag that began on the model stays the model's.
  bool handle(const platform::Event& event, bool model_is_dragged);
  /// Rebuilds the fonts if the scale is new.
  void set_scale(float scale);
  void lay_out(Viewer& viewer, const FrameStatus& status);
  void draw(View<Rgba> screen);
  /// Returns the rectangles that draw() paints.
  [[nodiscard]] static std::vector<PixelRect> areas();

  /// Returns true if the overlay needs more frames even without input.
  [[nodiscard]] bool is_busy() const { return !queue_.empty() || settling_frames_ > 0; }
  [[nodiscard]] bool is_typing() const;
  /// Returns true while a control is being dragged or typed into.
  [[nodiscard]] bool is_editing() const;

 private:
  void feed_queued_events();
  void write_controls(const Layout& layout);
  [[nodiscard]] bool covers(float x, float y) const;

  ImGuiContext* context_;
  Clipboard clipboard_;
  OverlayPainter painter_;
  std::string pasted_;
  std::optional<std::filesystem::path> controls_file_;
  std::string listed_controls_;
  std::deque<platform::Event> queue_;
  Stopwatch since_last_frame_;
  float scale_ = 0;
  int settling_frames_ = 0;
};

}  // namespace durer
