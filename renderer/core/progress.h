// Progress reporting and cancellation for long-running work. Any thread may use it.
#pragma once

#include <atomic>
#include <cstddef>
#include <exception>
#include <optional>

#include "renderer/core/cancel_flag.h"
#include "renderer/core/stopwatch.h"

namespace durer {

class Cancelled : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

class Progress {
 public:
  Progress() = default;
  /// Creates the progress of a subtask whose stages are not shown. Cancelling `parent` cancels it too.
  explicit Progress(const Progress* parent) : cancelled_(parent != nullptr ? parent->cancel_flag() : nullptr) {}

  /// Starts an item, which has stages of its own and covers the range from `start` to `end` of the whole work.
  void begin_part(double start, double end) {
    item_start_ = static_cast<float>(start);
    item_fraction_ = static_cast<float>(end - start);
    stage_end_ = 0;
  }
  /// Starts item `index` of `count` equal items.
  void begin_item(std::size_t index, std::size_t count) {
    begin_part(static_cast<double>(index) / static_cast<double>(count),
               static_cast<double>(index + 1) / static_cast<double>(count));
  }
  /// Starts a stage that ends when `until` (0..1) of the item is done. `name` must be a literal.
  void begin_stage(const char* name, float until) {
    stage_ = name;
    stage_start_ = stage_end_.load();
    stage_end_ = until;
    report(0);
  }
  /// Reports the completed fraction (0..1) of the stage. Throws Cancelled once cancel() has been called.
  void report(double done) {
    fraction_ = item_start_ + item_fraction_ * (stage_start_ + (stage_end_ - stage_start_) * static_cast<float>(done));
    throw_if_cancelled();
  }
  void finish() { fraction_ = 1; }

  void throw_if_cancelled() const {
    if (cancelled()) throw Cancelled();
  }

  void cancel() { cancelled_.set(); }
  [[nodiscard]] bool cancelled() const { return cancelled_.is_set(); }
  /// Returns a flag for loops that stop early without throwing.
  [[nodiscard]] const CancelFlag* cancel_flag() const { return &cancelled_; }
  [[nodiscard]] float fraction() const { return fraction_; }
  [[nodiscard]] const char* stage() const { return stage_; }
  /// Estimates the remaining time from the rate so far. Returns nothing until there is enough data.
  [[nodiscard]] std::optional<double> seconds_left() const {
    const double done = fraction_;
    const double seconds = since_start_.elapsed_ms() / 1000;
    if (done < 0.02 || seconds < 0.5) return std::nullopt;
    return seconds * (1 - done) / done;
  }

 private:
  Stopwatch since_start_;
  std::atomic<const char*> stage_{"Starting"};
  std::atomic<float> item_start_{0};
  std::atomic<float> item_fraction_{1};
  std::atomic<float> stage_start_{0};
  std::atomic<float> stage_end_{0};
  std::atomic<float> fraction_{0};
  CancelFlag cancelled_;
};

}  // namespace durer
