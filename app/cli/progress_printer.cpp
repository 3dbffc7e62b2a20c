#include "app/cli/progress_printer.h"

#include <cmath>

#include "renderer/core/text.h"

namespace durer {

ProgressPrinter::ProgressPrinter(const char* work, std::ostream& stream) : work_(work), stream_(stream) {
  thread_ = std::thread([this] {
    std::unique_lock lock(mutex_);
    // The interval grows, so that a long job does not fill a log.
    const auto pause = [&] { return std::chrono::duration<double, std::milli>(1000 + since_start_.elapsed_ms() / 10); };
    while (!ended_.wait_for(lock, pause(), [this] { return has_ended_; })) {
      stream_ << "durer: " << work_ << ' ' << static_cast<int>(progress.fraction() * 100) << '%';
      if (const auto seconds = progress.seconds_left()) stream_ << ", " << time_left_text(*seconds);
      stream_ << std::endl;
    }
  });
}

ProgressPrinter::~ProgressPrinter() {
  {
    const std::lock_guard lock(mutex_);
    has_ended_ = true;
  }
  ended_.notify_all();
  thread_.join();
  if (std::uncaught_exceptions() == 0)
    stream_ << "durer: " << work_ << " 100%, in " << std::round(since_start_.elapsed_ms() / 10) / 100 << " s\n";
}

}  // namespace durer
