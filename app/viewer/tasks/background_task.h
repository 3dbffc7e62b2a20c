// Runs long work on its own thread, with progress and cancellation.
#pragma once

#include <chrono>
#include <functional>
#include <future>
#include <memory>
#include <vector>

#include "platform/process.h"
#include "renderer/core/progress.h"

namespace durer {

/// Runs one piece of work at a time; starting another cancels the last.
template <class Result>
class BackgroundTask {
 public:
  BackgroundTask() = default;
  /// Waits for all work to notice that it is cancelled.
  ~BackgroundTask() { cancel(); }
  BackgroundTask(const BackgroundTask&) = delete;
  BackgroundTask& operator=(const BackgroundTask&) = delete;

  void start(std::function<Result(Progress&)> work) {
    cancel();
    const auto progress = std::make_shared<Progress>();
    // In a page with no threads, the work is done when its result is taken.
    result_ = std::async(platform::has_threads() ? std::launch::async : std::launch::deferred,
                         [task = std::move(work), progress] { return task(*progress); });
    progress_ = progress;
  }

  /// Cancels the work and returns immediately. The work stops on its own.
  void cancel() {
    std::erase_if(abandoned_, is_ready);
    if (!is_running()) return;
    progress_->cancel();
    abandoned_.push_back(std::move(result_));
  }

  /// Returns true from start() until cancel() or take().
  [[nodiscard]] bool is_running() const { return result_.valid(); }
  [[nodiscard]] bool has_finished() const { return is_running() && is_ready(result_); }
  [[nodiscard]] const Progress& progress() const { return *progress_; }

  void wait(std::chrono::milliseconds max_value) const {
    if (is_running()) result_.wait_for(max_value);
  }

  /// Waits for the result, and throws what the work threw.
  Result take() { return result_.get(); }

 private:
  static bool is_ready(const std::future<Result>& future) {
    return future.wait_for(std::chrono::seconds(0)) != std::future_status::timeout;
  }

  std::shared_ptr<Progress> progress_;
  std::future<Result> result_;
  std::vector<std::future<Result>> abandoned_;
};

}  // namespace durer
