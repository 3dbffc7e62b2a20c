#include "tests/support/program.h"

namespace durer::test {

std::string durer_program() { return DURER_PROGRAM; }
std::filesystem::path source_folder() { return DURER_SOURCE_FOLDER; }

bool Process::is_running() {
  reap(false);
  return !status_;
}

Outcome Process::wait() {
  reap(true);
  return {status_.value_or(-1), out(), err()};
}

Outcome run_durer(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), durer_program());
  return Process(arguments, {"DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR", "SDL_VIDEODRIVER"}).wait();
}

}  // namespace durer::test
