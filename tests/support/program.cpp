#include "tests/support/program.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <stdexcept>

#ifdef __APPLE__
extern char** environ;
#endif

namespace durer::test {
namespace {

std::vector<char*> pointers_to(std::vector<std::string>& words) {
  std::vector<char*> pointers;
  pointers.reserve(words.size() + 1);
  for (std::string& word : words) pointers.push_back(word.data());
  pointers.push_back(nullptr);
  return pointers;
}

std::vector<std::string> environment_with(const std::vector<std::string>& changes) {
  std::vector<std::string> variables;
  for (char** variable = environ; *variable != nullptr; ++variable) variables.emplace_back(*variable);
  for (const std::string& change : changes) {
    const std::string prefix = change.substr(0, change.find('=')) + '=';
    std::erase_if(variables, [&](const std::string& variable) { return variable.starts_with(prefix); });
    if (change.starts_with(prefix)) variables.push_back(change);
  }
  return variables;
}

}  // namespace

std::string durer_program() { return DURER_PROGRAM; }
std::filesystem::path source_folder() { return DURER_SOURCE_FOLDER; }

Process::Process(const std::vector<std::string>& command, const std::vector<std::string>& environment) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  const std::string out_name = streams_.write("out", "");
  const std::string err_name = streams_.write("err", "");
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, out_name.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, err_name.c_str(), O_WRONLY, 0);
  std::vector<std::string> words = command;
  std::vector<std::string> variables = environment_with(environment);
  const int error =
      posix_spawnp(&id_, words[0].c_str(), &actions, nullptr, pointers_to(words).data(), pointers_to(variables).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw std::runtime_error("cannot start " + words[0]);
}

Process::~Process() {
  if (!is_running()) return;
  kill(id_, SIGTERM);
  reap(0);
}

void Process::reap(int options) {
  int status = 0;
  if (!status_ && waitpid(id_, &status, options) == id_)
    status_ = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

bool Process::is_running() {
  reap(WNOHANG);
  return !status_;
}

Outcome Process::wait() {
  reap(0);
  return {status_.value_or(-1), out(), err()};
}

Outcome Process::terminate() {
  if (is_running()) kill(id_, SIGTERM);
  return wait();
}

Outcome run_durer(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), durer_program());
  return Process(arguments, {"DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR", "SDL_VIDEODRIVER"}).wait();
}

}  // namespace durer::test
