#include "app/window/main_loop.h"

#include <iostream>
#include <utility>

#include "app/overlay/layout.h"
#include "app/overlay/overlay.h"
#include "app/overlay/theme.h"
#include "app/viewer/input.h"
#include "app/viewer/tasks/render_thread.h"
#include "app/window/presenter.h"
#include "app/window/session.h"
#include "app/window/window_benchmark.h"
#include "assets/embedded.h"
#include "engine/annotate/axes.h"
#include "formats/files/files.h"
#include "formats/image/image_reader.h"
#include "formats/image/image_writer.h"
#include "platform/window.h"
#include "renderer/core/stopwatch.h"

namespace durer {
namespace {

using platform::Event;
using platform::Window;

constexpr double kTickMs = 1000.0 / 60;
/// If presenting takes longer than this, it overlaps with rendering the next frame, which adds one tick of latency.
constexpr double kMaxPresentedInTurnMs = 4;
/// This time is reserved for events, the overlay and waking up.
constexpr double kSpareMs = 1.5;
/// If posing takes most of a tick, a lower resolution would still not reach 60 Hz.
constexpr double kMinBudgetMs = 7;
/// ImGui settles a layout, a hover or a click over a few frames.
constexpr int kTicksAfterInput = 3;
constexpr int kQuietLoadMs = 100;
/// An image waits this long for its outline, which would otherwise trail it.
constexpr int kMsForOutline = 3;

std::optional<platform::Size> platform_size(const std::optional<ivec2>& size) {
  return size ? std::optional(platform::Size{size->x, size->y}) : std::nullopt;
}

bool asks_to_quit(const Event& event) {
  return event.type == Event::Type::Quit ||
         (event.type == Event::Type::KeyDown && event.command && event.key == platform::key_of('Q'));
}

class MainLoop {
 public:
  MainLoop(const Options& options, int threads)
      : pool_(threads),
        viewer_(pool_, options.settings,
                {options.camera,
                 options.parts,
                 {.cutaway = options.cutaway,
                  .overrides = options.overrides,
                  .spread = options.spread,
                  .units = options.units},
                 options.playback},
                {1, 1}, std::cerr),
        session_(options, viewer_),  // The session starts loading while the window is being created.
        benchmark_(options.window_benchmark_ticks > 0
                       ? std::optional(WindowBenchmark(options.window_benchmark_ticks, options.drags_section))
                       : std::nullopt),
        moving_frame_path_(options.moving_frame),
        ui_scale_(options.ui_scale),
        line_width_(options.settings.line_width),
        window_("Durer", platform_size(options.resolution), platform_size(session_.remembered_window_size())),
        presenter_(window_, pool_),
        input_(viewer_),
        overlay_({Window::clipboard, Window::set_clipboard}, options.controls_file),
        render_thread_(pool_, Window::wake) {
    const DecodedImage icon = read_image(*open_memory(embedded::icon_png()), "icon", Progress());
    window_.set_icon(icon.view.pixels, {icon.view.width, icon.view.height});
    fit_to_window();
    // A small model goes straight on screen, with no flash of a progress bar.
    viewer_.opener.wait(kQuietLoadMs);
  }

  /// Runs one iteration, for a web page, which owns the loop.
  void take_one_turn() {
    while (const std::optional<Event> event = window_.next_event(0)) handle(*event);
    if (has_work()) tick();
  }

  void run() {
    while (wait_for_tick()) {
      tick();
      if (!benchmark_) continue;
      if (!viewer_.notices.error.empty()) throw std::runtime_error("there is nothing to measure");
      if (!benchmark_->finished()) continue;
      if (moving_frame_path_)
        write_file(*moving_frame_path_, encode_png(as_shown(benchmark_->last_moving_frame()).view()));
      std::cout << window_json(benchmark_->result());
      return;
    }
    remember(true);
  }

 private:
  void remember(bool is_ending) {
    const platform::Size size = window_.ordinary_size();
    session_.remember({size.width, size.height}, is_ending);
  }

  void fit_to_window() {
    const platform::Size pixels = window_.pixel_size();
    const float scale = ui_scale_.value_or(window_.content_scale());
    lay_out_window(viewer_, glm::min(ivec2(pixels.width, pixels.height), kMaxImageSide), scale);
    viewer_.settings.line_width = std::max(line_width_, static_cast<int>(std::lround(scale)));
    overlay_.set_scale(scale);
    input_.pixel_scale = scale;
  }

  [[nodiscard]] bool has_work() const {
    return ticks_owed_ > 0 || input_.is_flying() || viewer_.is_busy() || benchmark_ || overlay_.is_busy() ||
           render_thread_.needs_turns();
  }

  /// Handles events until a tick is both due and needed. With nothing to do, it sleeps. Returns false to quit.
  bool wait_for_tick() {
    for (;;) {
      const double remaining_ms = next_tick_ms_ - clock_.elapsed_ms();
      const int idle_ms = viewer_.is_waiting() ? FileWatch::kMsBetweenLooks + 10 : -1;
      const bool is_idle = !has_work();
      const std::optional<Event> event =
          window_.next_event(is_idle ? idle_ms : std::max(0, static_cast<int>(std::lround(remaining_ms))));
      if (event && asks_to_quit(*event)) return false;
      if (event) {
        handle(*event);
      } else if (is_idle && viewer_.is_waiting()) {
        const bool was_asking = viewer_.chooser.waits_for_system();
        const std::string notice = viewer_.notices.notice;
        viewer_.update();
        if (was_asking != viewer_.chooser.waits_for_system() || notice != viewer_.notices.notice ||
            viewer_.request() != submitted_)
          ticks_owed_ = 1;
      } else if (remaining_ms < 0.5 && has_work()) {
        return true;
      }
    }
  }

  void handle(const Event& event) {
    input_.advance(flight_clock_.lap_ms() / 1000);
    const bool is_input = event.type != Event::Type::Redraw;
    ticks_owed_ = std::max(ticks_owed_, is_input ? kTicksAfterInput : 1);
    if (event.type == Event::Type::KeyDown && event.key == platform::Key::F11 && !event.repeat)
      window_.toggle_full_screen();
    if (!is_input || overlay_.handle(event, input_.is_dragging())) return;
    Event in_viewport = event;
    in_viewport.x -= static_cast<float>(viewer_.panels.layout.viewport.first.x);
    in_viewport.y -= static_cast<float>(viewer_.panels.layout.viewport.first.y);
    input_.handle(in_viewport);
  }

  void tick() {
    // Ticks keep to a grid. After a delay they catch up by at most half a tick.
    next_tick_ms_ = std::max(next_tick_ms_, clock_.elapsed_ms() - kTickMs / 2) + kTickMs;
    ticks_owed_ = std::max(ticks_owed_ - 1, 0);
    input_.advance(flight_clock_.lap_ms() / 1000);
    fit_to_window();
    if (viewer_.is_busy()) ticks_owed_ = std::max(ticks_owed_, 1);  // One more tick is needed to show the result.
    viewer_.is_mid_edit = input_.is_dragging() || overlay_.is_editing();
    const Stopwatch updating;
    viewer_.update();
    const double posing_ms = viewer_.model().player.is_playing() ? updating.elapsed_ms() : 0;
    fit_to_window();  // A model that has just opened may have a timeline.
    remember(false);
    if (benchmark_) benchmark_->before_tick(viewer_);
    overlay_.lay_out(viewer_, {frame_.moving_ms, frame_.moving_scale, frame_.refined});
    if (!viewer_.notices.copied.empty()) Window::set_clipboard(std::exchange(viewer_.notices.copied, {}));
    if (std::exchange(viewer_.panels.wants_windowed, false)) window_.leave_full_screen();
    if (std::exchange(viewer_.panels.wants_screenshot, false)) save_screenshot();
    render_thread_.hold_tracing(viewer_.exporter.progress() != nullptr);

    viewer_.update_outline();
    const RenderRequest request = viewer_.request();
    const bool is_new = request != submitted_;
    // The two thresholds give hysteresis, because switching back and forth would show as a stutter.
    overlaps_ = present_ms_ > kMaxPresentedInTurnMs * (overlaps_ ? 0.7 : 1);
    const double budget_ms = std::max(kTickMs - (overlaps_ ? 0 : present_ms_ + kSpareMs) - posing_ms, kMinBudgetMs);
    if (is_new) {
      render_thread_.submit(submitted_ = request, budget_ms);
      ticks_owed_ = std::max(ticks_owed_, 1);
    }
    // A tick waits a little for a late frame, which would otherwise be replaced before the next tick could show it.
    const double patience_ms = overlaps_ ? std::max(kTickMs - present_ms_, kTickMs / 2) : budget_ms + kTickMs / 4;
    const bool is_fresh = render_thread_.take(frame_, is_new ? patience_ms : 0, !overlaps_);
    if (is_fresh) {
      if (!frame_.failure.empty()) viewer_.give_up_drawing(std::exchange(frame_.failure, {}));
      viewer_.notices.shows_only_back_faces = frame_.shows_only_back_faces;
      keep_thumbnail();
      ticks_owed_ = std::max(ticks_owed_, 2);  // The overlay reports on the frame.
    }
    viewer_.outline.wait(std::chrono::milliseconds(is_fresh ? kMsForOutline : 0));
    const Stopwatch watch;
    present(is_fresh);
    if (is_fresh) present_ms_ += (std::min(watch.elapsed_ms(), kTickMs) - present_ms_) / 8;
    if (benchmark_) benchmark_->after_tick(viewer_, is_fresh ? &frame_ : nullptr, watch.elapsed_ms());
  }

  /// Returns a frame at the viewport's size, without the overlay.
  Image as_shown(const Image& frame) {
    Image image(viewer_.model().navigator.size);
    resample(frame, image.view(), {.end = image.size()}, ByteOrder::RedFirst, pool_);
    return image;
  }

  /// Stores the first frame of each file, and then its first refined frame.
  void keep_thumbnail() {
    const std::vector<std::filesystem::path>& files = viewer_.document().files;
    const std::pair stage(viewer_.opener.load_number(), frame_.refined == 1);
    if (benchmark_ || files.empty() || viewer_.loading() != nullptr || stage <= thumbnail_stage_ ||
        !frame_.request.scene || frame_.request.scene->models.empty() ||
        frame_.request.scene->models.front().asset != viewer_.scene().models.front().asset)
      return;
    thumbnail_stage_ = stage;
    if (!stage.second || viewer_.model().navigator.is_as_framed())
      viewer_.thumbnails.store(files.front(), frame_.image, viewer_.opener.recent_files);
  }

  void save_screenshot() {
    if (frame_.image.width() == 0 || viewer_.scene().models.empty()) return;
    Image image = as_shown(frame_.image);
    Canvas canvas(image.view(), image.size());
    viewer_.annotations().draw(canvas, frame_.request.camera, static_cast<float>(input_.pixel_scale));
    viewer_.exporter.screenshot(std::move(image), viewer_.document().stem());
  }

  void present(bool is_fresh) {
    if (frame_.image.width() == 0) return;
    const Layout& layout = viewer_.panels.layout;
    const PixelRect& stage = layout.stage;
    const auto scale = static_cast<float>(input_.pixel_scale);
    const bool has_axes = viewer_.panels.axes_shown && viewer_.panels.overlay_shown;
    std::vector<PixelRect> areas = Overlay::areas();
    const int side = static_cast<int>(kAxesPixels * scale);
    if (has_axes) areas.push_back({{stage.end.x - side, stage.first.y}, {stage.end.x, stage.first.y + side}});
    const auto line_width = static_cast<int>(std::lround(2 * scale));
    const Annotations annotations = shown_annotations(viewer_);
    const Camera camera = viewer_.model().navigator.shown();
    const ivec2 size = size_of(layout.viewport);
    const auto add_area = [&](const PixelRect& area) {
      areas.push_back({area.first + layout.viewport.first, area.end + layout.viewport.first});
    };
    add_area(viewer_.outline.area(line_width));
    for (const Annotations& part : {Annotations{annotations.dimensions}, Annotations{.legend = annotations.legend}}) {
      Canvas dry_run({}, size);
      part.draw(dry_run, camera, scale);
      add_area(dry_run.touched());
    }
    const auto paint = [&](View<Rgba> screen) {
      viewer_.outline.paint(cropped(screen, layout.viewport), theme::kAccent, line_width);
      Canvas canvas(cropped(screen, layout.viewport), size);
      annotations.draw(canvas, camera, scale);
      if (has_axes) draw_axes(cropped(screen, stage), camera, scale);
      overlay_.draw(screen);
    };
    presenter_.present(frame_.image, is_fresh, layout.window, layout.viewport, {std::move(areas), paint});
    window_.set_title(viewer_.name().empty() ? "Durer" : viewer_.name() + " - Durer");
    Window::set_typing(overlay_.is_typing());
  }

  ThreadPool pool_;
  Viewer viewer_;
  Session session_;
  std::optional<WindowBenchmark> benchmark_;
  std::optional<std::filesystem::path> moving_frame_path_;
  std::optional<float> ui_scale_;
  int line_width_;
  Window window_;
  Presenter presenter_;
  Input input_;
  Overlay overlay_;
  RenderThread render_thread_;
  RenderRequest submitted_;
  RenderedFrame frame_;
  /// The load whose thumbnail was stored last, and whether its frame was refined.
  std::pair<uint64_t, bool> thumbnail_stage_{0, false};
  Stopwatch clock_;
  Stopwatch flight_clock_;
  double next_tick_ms_ = 0;
  double present_ms_ = 2;  ///< This is a running mean.
  bool overlaps_ = false;
  int ticks_owed_ = kTicksAfterInput;
};

}  // namespace

void run_viewer(const Options& options, int threads) {
  if (options.moving_frame) check_writable(*options.moving_frame);
  const auto loop = std::make_shared<MainLoop>(options, threads);
  if (!Window::hand_loop_to_page([loop] { loop->take_one_turn(); })) loop->run();
}

}  // namespace durer
