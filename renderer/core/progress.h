// The link between long work and whoever waits for it. Any thread may use it.
#pragma once

#include <atomic>
#include <cstddef>
#include <exception>

namespace durer {

class Cancelled : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "cancelled"; }
};

class Progress {
 public:
  /// Starts one of several equal items, each of which has its own stages.
  void begin_item(std::size_t index, std::size_t count) {
    items_done_ = static_cast<float>(index);
    item_count_ = static_cast<float>(count);
    stage_end_ = 0;
  }
  /// Starts a stage that ends when `until` (0..1) of the item is done. `name` must be a literal.
  void begin_stage(const char* name, float until) {
    stage_ = name;
    stage_start_ = stage_end_.load();
    stage_end_ = until;
    report(0);
  }
  /// Says how much (0..1) of the stage is done. Throws Cancelled once cancel() has been called.
  void report(double done) {
    fraction_ = (items_done_ + stage_start_ + (stage_end_ - stage_start_) * static_cast<float>(done)) / item_count_;
    throw_if_cancelled();
  }
  void throw_if_cancelled() const {
    if (cancelled_) throw Cancelled();
  }

  void cancel() { cancelled_ = true; }
  [[nodiscard]] bool cancelled() const { return cancelled_; }
  [[nodiscard]] float fraction() const { return fraction_; }
  [[nodiscard]] const char* stage() const { return stage_; }

 private:
  std::atomic<const char*> stage_{"Starting"};
  std::atomic<float> items_done_{0};
  std::atomic<float> item_count_{1};
  std::atomic<float> stage_start_{0};
  std::atomic<float> stage_end_{0};
  std::atomic<float> fraction_{0};
  std::atomic<bool> cancelled_{false};
};

}  // namespace durer
