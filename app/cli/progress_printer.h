#pragma once

#include <condition_variable>
#include <mutex>
#include <ostream>
#include <thread>

#include "renderer/core/progress.h"

namespace durer {

/// Prints the state of `progress` at intervals for as long as it exists. Nothing else may use the stream meanwhile.
class ProgressPrinter {
 public:
  ProgressPrinter(const char* work, std::ostream& stream);
  ~ProgressPrinter();
  ProgressPrinter(const ProgressPrinter&) = delete;
  ProgressPrinter& operator=(const ProgressPrinter&) = delete;

  Progress progress;

 private:
  const char* work_;
  std::ostream& stream_;
  Stopwatch since_start_;
  std::mutex mutex_;
  std::condition_variable ended_;
  bool has_ended_ = false;
  std::thread thread_;
};

}  // namespace durer
