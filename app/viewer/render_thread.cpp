#include "app/viewer/render_thread.h"

#include <algorithm>
#include <utility>

#include "renderer/core/stopwatch.h"

namespace durer {
namespace {

using Milliseconds = std::chrono::duration<double, std::milli>;

/// Longer than the gap between two frames of a drag, so that refinement does not start only to be interrupted.
constexpr Milliseconds kRestBeforeRefining{70};
constexpr double kMsBetweenPreviews = 120;

}  // namespace

RenderThread::RenderThread(ThreadPool& pool, std::function<void()> on_frame)
    : renderer_(pool), on_frame_(std::move(on_frame)), thread_([this] { run(); }) {}

RenderThread::~RenderThread() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    interrupt_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

void RenderThread::submit(const Shot& shot, double budget_ms) {
  budget_ms_ = budget_ms;
  {
    const std::lock_guard lock(mutex_);
    waiting_ = shot;
    latest_is_drawn_ = false;
    interrupt_ = true;
  }
  changed_.notify_all();
}

bool RenderThread::take(RenderedFrame& frame, double patience_ms) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, Milliseconds(patience_ms), [this] { return latest_is_drawn_; });
  if (!has_finished_) return false;
  if (finished_.failure.empty()) {
    std::swap(frame, finished_);
    finished_.shot.scene.reset();
  } else {
    frame.failure = finished_.failure;
  }
  has_finished_ = false;
  return true;
}

void RenderThread::run() {
  for (;;) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [this] { return waiting_ || stopping_; });
    if (stopping_) return;
    const Shot shot = *std::exchange(waiting_, std::nullopt);
    interrupt_ = false;
    lock.unlock();
    try {
      drawing_.failure.clear();
      if (!draw_quick_frame(shot) && rests()) refine(shot);
    } catch (const std::exception& error) {
      const bool is_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
      drawing_.failure =
          std::string("The picture could not be drawn: ") + (is_memory ? "there is not enough memory" : error.what());
      publish(shot, 1);
    }
  }
}

/// Never interrupted, or steady input would show no frame at all. Returns whether it is already the final picture.
bool RenderThread::draw_quick_frame(const Shot& shot) {
  Shot quick = shot;
  quick.settings.quality = quality_of(Preset::Interactive);
  if (info_of(shot.settings.mode).method == Method::Traced) quick.prepared.reset();
  quick.size = governor_.size_for(shot.size);
  const Stopwatch watch;
  renderer_.start(quick);
  const double fixed_ms = watch.elapsed_ms();  // shadow maps and sorting, which fewer pixels would not shorten
  renderer_.draw_pass(0, &drawing_.picture);
  quick_ms_ = watch.elapsed_ms();
  quick_scale_ = governor_.scale();
  const double left_ms = budget_ms_ - fixed_ms;
  governor_.record(quick_ms_ - fixed_ms, std::max({left_ms, budget_ms_ / 2, left_ms < 0 ? fixed_ms / 2 : 0}));
  publish(shot, quick == shot ? 1 : 0);
  return quick == shot;
}

bool RenderThread::rests() {
  std::unique_lock lock(mutex_);
  return !changed_.wait_for(lock, kRestBeforeRefining, [this] { return waiting_ || stopping_; });
}

void RenderThread::refine(const Shot& shot) {
  // Unless it is told how many, the window goes on with paths for longer than a headless call does.
  constexpr int kPatience = 8;
  Shot patient = shot;
  if (shot.settings.global.path_samples == 0)
    patient.settings.global.path_samples = kPatience * info_of(shot.settings.mode).path_samples;
  const int passes = renderer_.start(patient, &interrupt_);
  const Stopwatch since_start;
  Stopwatch since_preview;
  for (int index = 0; index < passes && !interrupt_; ++index) {
    // Denoising a preview takes time, so they thin out as the picture changes less.
    const bool is_first_trace = index == 0 && info_of(shot.settings.mode).method == Method::Traced;
    const bool shown =
        index + 1 == passes || is_first_trace ||
        since_preview.elapsed_ms() > std::clamp(since_start.elapsed_ms() / 4, kMsBetweenPreviews, 4000.0);
    renderer_.draw_pass(index, shown ? &drawing_.picture : nullptr);
    if (!shown || interrupt_) continue;
    publish(shot, static_cast<float>(index + 1) / static_cast<float>(passes));
    since_preview = {};
  }
}

void RenderThread::publish(const Shot& shot, float refined) {
  drawing_.shot = shot;
  drawing_.quick_scale = quick_scale_;
  drawing_.quick_ms = quick_ms_;
  drawing_.refined = refined;
  {
    const std::lock_guard lock(mutex_);
    std::swap(drawing_, finished_);
    has_finished_ = true;
    latest_is_drawn_ = !waiting_;
  }
  drawing_.failure.clear();
  drawing_.shot.scene.reset();  // a spare buffer must not keep a closed model alive
  changed_.notify_all();
  on_frame_();
}

}  // namespace durer
