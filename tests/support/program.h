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
  int status = -1;  ///< 128 plus the signal, for a program that was killed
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
  /// What it has printed so far.
  [[nodiscard]] std::string out() const { return streams_.read("out"); }
  [[nodiscard]] std::string err() const { return streams_.read("err"); }
  [[nodiscard]] int id() const { return id_; }

 private:
  void reap(bool waits);

  Folder streams_;
  int id_ = 0;
  std::optional<int> status_;
};

/// With no display.
Outcome run_durer(std::vector<std::string> arguments);

}  // namespace durer::test
