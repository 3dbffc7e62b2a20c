#pragma once

#include <chrono>

namespace durer {

class Stopwatch {
 public:
  [[nodiscard]] double elapsed_ms() const {
    return std::chrono::duration<double, std::milli>(Clock::now() - start_).count();
  }
  /// Returns the elapsed time and restarts the stopwatch.
  double lap_ms() {
    const Clock::time_point previous = start_;
    start_ = Clock::now();
    return std::chrono::duration<double, std::milli>(start_ - previous).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

}  // namespace durer
