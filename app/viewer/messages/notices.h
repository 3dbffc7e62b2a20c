// The messages for the user. Errors and warnings are also written to a stream.
#pragma once

#include <ostream>
#include <string>

#include "renderer/core/stopwatch.h"

namespace durer {

class Notices {
 public:
  explicit Notices(std::ostream& messages) : messages_(messages) {}

  void report(const std::string& failure) {
    error = failure;
    messages_ << "durer: " << error << '\n';
  }
  /// Reports a problem that did not stop anything.
  void tell(const std::string& problem) {
    notice = problem;
    messages_ << "durer: warning: " << problem << '\n';
  }
  /// Shows a notice with an Undo button.
  void offer_undo(const std::string& change) { notice = undoable_ = change; }
  [[nodiscard]] bool offers_undo() const { return !notice.empty() && notice == undoable_; }
  /// Writes a warning to the stream only.
  void log_warning(const std::string& warning) { messages_ << "durer: warning: " << warning << '\n'; }

  /// Clears a notice that has stood long enough to be read.
  void expire() {
    constexpr double kMsShown = 6000;
    if (notice != timed_) shown_for_ = {};
    if (shown_for_.elapsed_ms() > kMsShown) notice.clear();
    timed_ = notice;
  }

  /// The reason for the last failure. It is empty once it has been dismissed.
  std::string error;
  /// A confirmation, which disappears with the next key or click, or after a few seconds.
  std::string notice;

  /// True if the image is empty because single-sided surfaces are seen from behind.
  bool shows_only_back_faces = false;
  /// Text that the window should put on the clipboard.
  std::string copied;

 private:
  std::ostream& messages_;
  std::string timed_;
  std::string undoable_;
  Stopwatch shown_for_;
};

}  // namespace durer
