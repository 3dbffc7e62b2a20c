// What the viewer has to tell the user. Errors and warnings are also written to a stream.
#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "renderer/core/stopwatch.h"

namespace durer {

class Notices {
 public:
  explicit Notices(std::ostream& messages) : messages_(messages) {}

  void report(const std::string& failure) {
    error = failure;
    messages_ << "durer: " << error << '\n';
  }
  /// Of something that went wrong without stopping anything.
  void tell(const std::string& problem) {
    notice = problem;
    messages_ << "durer: warning: " << problem << '\n';
  }
  void warn(const std::string& warning) {
    warnings.push_back(warning);
    messages_ << "durer: warning: " << warning << '\n';
  }

  /// Clears a notice that has stood long enough to be read.
  void expire() {
    constexpr double kMsShown = 6000;
    if (notice != timed_) shown_for_ = {};
    if (shown_for_.elapsed_ms() > kMsShown) notice.clear();
    timed_ = notice;
  }

  /// Why the last thing failed; empty once dismissed.
  std::string error;
  /// Says that something was done; it goes with the next key or click, or after a few seconds.
  std::string notice;
  /// Of what is open.
  std::vector<std::string> warnings;
  /// The picture is empty because single-sided surfaces are seen from behind.
  bool shows_only_back_faces = false;
  /// For the window to put on the clipboard.
  std::string copied;

 private:
  std::ostream& messages_;
  std::string timed_;
  Stopwatch shown_for_;
};

}  // namespace durer
