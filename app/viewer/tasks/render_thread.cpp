#include "app/viewer/tasks/render_thread.h"

#include <algorithm>
#include <utility>

#include "engine/modes/table.h"
#include "platform/process.h"
#include "renderer/core/stopwatch.h"

namespace durer {
namespace {

using Milliseconds = std::chrono::duration<double, std::milli>;

/// This is longer than the gap between two frames of a drag, so that refinement does not start only to be interrupted.
constexpr Milliseconds kRestBeforeRefining{70};
constexpr double kMsBetweenPreviews = 120;
/// Above this many primitives, refining at full detail would take seconds and page in all of a mapped model. The still
/// image then uses LODs, with the tolerance below.
constexpr uint64_t kMaxRefinedInFull = 20'000'000;
constexpr float kRefinedTolerance = 0.4F;

}  // namespace

RenderThread::RenderThread(ThreadPool& pool, std::function<void()> on_frame)
    : renderer_(pool), on_frame_(std::move(on_frame)) {
  if (platform::has_threads()) thread_ = std::thread([this] { run(); });
}

RenderThread::~RenderThread() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
    interrupt_.set(true);
  }
  changed_.notify_all();
  if (thread_.joinable()) thread_.join();
}

void RenderThread::submit(const RenderRequest& request, double budget_ms) {
  budget_ms_ = budget_ms;
  {
    const std::lock_guard lock(mutex_);
    waiting_ = request;
    latest_is_drawn_ = false;
    interrupt_.set(true);
  }
  changed_.notify_all();
}

void RenderThread::hold_tracing(bool is_held) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(is_tracing_held_, is_held) && !is_held) changed_.notify_all();
}

bool RenderThread::take(RenderedFrame& frame, double patience_ms, bool wants_latest) {
  if (!thread_.joinable() &&
      (waiting_ || (refining_ && refining_->since_start.elapsed_ms() > kRestBeforeRefining.count())))
    step();
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, Milliseconds(patience_ms),
                    [&] { return latest_is_drawn_ || (has_finished_ && !wants_latest); });
  if (!has_finished_) return false;
  if (finished_.failure.empty()) {
    std::swap(frame, finished_);
    finished_.request = {};
  } else {
    frame.failure = finished_.failure;
  }
  has_finished_ = false;
  return true;
}

void RenderThread::run() {
  for (;;) {
    {
      std::unique_lock lock(mutex_);
      const auto has_news = [this] { return waiting_ || stopping_; };
      const bool can_hold = refining_ && refining_->passes_drawn > 0 && refining_->request.settings.mode->is_traced;
      changed_.wait(lock, [&] { return has_news() || (refining_ && !(can_hold && is_tracing_held_)); });
      if (refining_ && refining_->passes == 0) changed_.wait_for(lock, kRestBeforeRefining, has_news);
      if (stopping_) return;
    }
    step();
  }
}

void RenderThread::step() {
  std::unique_lock lock(mutex_);
  const std::optional<RenderRequest> fresh = std::exchange(waiting_, std::nullopt);
  if (fresh) interrupt_.set(stopping_);
  lock.unlock();
  const RenderRequest request = fresh ? *fresh : refining_->request;
  try {
    fresh ? draw_moving_frame(request) : refine(*refining_);
  } catch (const std::exception& error) {
    const bool is_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    drawing_.failure =
        std::string("The image could not be drawn: ") + (is_memory ? "there is not enough memory" : error.what());
    refining_.reset();
    publish(request, 1);
  }
}

/// A moving frame is never interrupted, because continuous input would then show no frame at all.
void RenderThread::draw_moving_frame(const RenderRequest& request) {
  RenderRequest quick = request;
  quick.settings.quality = quality_of(Preset::Interactive);
  Quality& quality = quick.settings.quality;
  quality.ssao = request.settings.quality.ssao;
  quality.tolerance = static_cast<float>(governor_.tolerance());
  quality.is_governed = true;
  if (request.settings.mode->is_traced) quick.precomputed.reset();
  quick.size = governor_.size_for(request.size);
  const Stopwatch watch;
  renderer_.start(quick);
  // This is the time of shadow maps and sorting, which fewer pixels would not shorten.
  const double fixed_ms = watch.elapsed_ms();
  renderer_.draw_pass(0, &drawing_.image);
  moving_ms_ = watch.elapsed_ms();
  moving_scale_ = governor_.scale();
  shows_only_back_faces_ = renderer_.shows_only_back_faces();
  const double left_ms = budget_ms_ - fixed_ms;
  const RasterStats& stats = renderer_.stats();
  const double lod_fraction =
      stats.has_lods ? (stats.cull_ms + stats.bin_ms + stats.scan_ms) / (moving_ms_ - fixed_ms) : 0;
  governor_.record(moving_ms_ - fixed_ms, std::max({left_ms, budget_ms_ / 2, left_ms < 0 ? fixed_ms / 2 : 0}),
                   lod_fraction);
  publish(request, quick == request ? 1 : 0);
  refining_ = quick == request ? std::nullopt : std::optional(Refinement{request});
}

void RenderThread::refine(Refinement& refinement) {
  const Mode& mode = *refinement.request.settings.mode;
  if (refinement.passes == 0) {
    // Unless a sample count is given, the window traces this many times more paths than a headless call.
    constexpr int kPatience = 8;
    RenderRequest patient = refinement.request;
    if (patient.settings.global.path_samples == 0)
      patient.settings.global.path_samples = kPatience * mode.default_paths;
    if (Quality& quality = patient.settings.quality;
        !quality.uses_lods && patient.scene->statistics().primitives() > kMaxRefinedInFull) {
      quality.uses_lods = true;
      quality.tolerance = kRefinedTolerance;
    }
    refinement.passes = renderer_.start(patient, &interrupt_);
    refinement.since_preview = {};
  }
  const int index = refinement.passes_drawn++;
  const bool is_last = refinement.passes_drawn == refinement.passes;
  // Denoising a preview takes time, so previews become less frequent as the image converges.
  const double ms_between = std::clamp(refinement.since_start.elapsed_ms() / 4, kMsBetweenPreviews, 4000.0);
  const bool is_shown = is_last || (index == 0 && mode.is_traced) || refinement.since_preview.elapsed_ms() > ms_between;
  if (!interrupt_.is_set()) renderer_.draw_pass(index, is_shown ? &drawing_.image : nullptr);
  if (is_shown && !interrupt_.is_set()) {
    publish(refinement.request, static_cast<float>(refinement.passes_drawn) / static_cast<float>(refinement.passes));
    refinement.since_preview = {};
  }
  if (is_last || interrupt_.is_set()) refining_.reset();
}

void RenderThread::publish(const RenderRequest& request, float refined) {
  drawing_.request = request;
  drawing_.moving_scale = moving_scale_;
  drawing_.moving_ms = moving_ms_;
  drawing_.refined = refined;
  drawing_.shows_only_back_faces = shows_only_back_faces_;
  {
    const std::lock_guard lock(mutex_);
    std::swap(drawing_, finished_);
    has_finished_ = true;
    latest_is_drawn_ = !waiting_;
  }
  drawing_.failure.clear();
  drawing_.request = {};  // A spare buffer must not keep a closed model alive.
  changed_.notify_all();
  on_frame_();
}

}  // namespace durer
