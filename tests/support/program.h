// Runs programs as a user would, with no shell in between.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "tests/support/folder.h"

namespace durer::test {

std::string durer_program();
std::filesystem::path source_folder();

struct Outcome {
  int status = -1;  ///< For a program that was killed, this is 128 plus the signal.
  std::string out;
  std::string err;
};

class Process {
 public:
  /// Each of `environment` is NAME=value, or NAME alone to remove it.
  explicit Process(const std::vector<std::string>& command, const std::vector<std::string>& environment = {});
  /// Ends the process if it still runs.
  ~Process();
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  Outcome wait();
  Outcome terminate();
  bool is_running();
  /// Returns what the process has printed so far.
  [[nodiscard]] std::string out() const { return streams_.read("out"); }
  [[nodiscard]] std::string err() const { return streams_.read("err"); }
  [[nodiscard]] int id() const { return id_; }

 private:
  void reap(bool waits);

  Folder streams_;
  int id_ = 0;
  std::optional<int> status_;
};

/// Runs the program without a display.
Outcome run_durer(std::vector<std::string> arguments);

}  // namespace durer::test
