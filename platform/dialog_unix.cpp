// File dialogs on Linux and macOS. Another program shows the dialog, so that Durer needs no toolkit.
#if !defined(_WIN32) && !defined(__EMSCRIPTEN__)
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cctype>
#include <csignal>
#include <sstream>

#include "platform/dialog.h"

extern "C" char** environ;

namespace durer::platform {
namespace {

using Command = std::vector<std::string>;

/// Lists the commands to try. Each prints one path on each line, and exits with 1 if it is cancelled.
std::vector<Command> dialog_commands(const std::string& folder,
                                     [[maybe_unused]] const std::vector<std::string>& extensions) {
#ifdef __APPLE__
  return {{"osascript", "-e",
           "on run arguments\nactivate\nset chosen to choose file with prompt \"Open\" default location (POSIX file "
           "(item 1 of arguments)) "
           "with multiple selections allowed\nset paths to \"\"\nrepeat with one in chosen\n"
           "set paths to paths & POSIX path of one & linefeed\nend repeat\nreturn paths\nend run",
           folder}};
#else
  std::string models;
  for (const std::string& extension : extensions) {
    std::string upper = extension;
    for (char& c : upper) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
    models.append(models.empty() ? "*." : " *.").append(extension).append(" *.").append(upper);
  }
  std::vector<Command> commands{
      {"zenity", "--file-selection", "--title=Open", "--multiple", "--separator=\n", "--filename=" + folder + "/",
       "--file-filter=Models | " + models, "--file-filter=All files | *"},
      {"kdialog", "--multiple", "--separate-output", "--getopenfilename", folder,
       "Models (" + models + ")\nAll files (*)"}};
  if (std::getenv("KDE_FULL_SESSION") != nullptr) std::swap(commands[0], commands[1]);
  return commands;
#endif
}

/// None if it could not run.
std::optional<std::string> output_of(Command command, const std::function<bool()>& is_abandoned) {
  std::vector<char*> arguments;
  for (std::string& word : command) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) return std::nullopt;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
  for (const int end : ends) posix_spawn_file_actions_addclose(&actions, end);
  pid_t child = 0;
  const bool has_started = posix_spawnp(&child, arguments[0], &actions, nullptr, arguments.data(), environ) == 0;
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);

  std::string output;
  std::array<char, 4096> block{};
  for (pollfd readable{ends[0], POLLIN, 0}; has_started && !is_abandoned();) {
    if (poll(&readable, 1, 100) <= 0) continue;
    const ssize_t count = read(ends[0], block.data(), block.size());
    if (count <= 0) break;
    output.append(block.data(), static_cast<size_t>(count));
  }
  close(ends[0]);
  if (!has_started) return std::nullopt;
  if (is_abandoned()) kill(child, SIGKILL);
  int status = 0;
  waitpid(child, &status, 0);
  if (is_abandoned()) return "";
  return WIFEXITED(status) && WEXITSTATUS(status) <= 1 ? std::optional(output) : std::nullopt;
}

}  // namespace

std::optional<std::vector<std::filesystem::path>> choose_files(const std::filesystem::path& folder,
                                                               const std::vector<std::string>& extensions,
                                                               const std::function<bool()>& is_abandoned) {
  for (const Command& command : dialog_commands(std::filesystem::absolute(folder).string(), extensions)) {
    const std::optional<std::string> output = output_of(command, is_abandoned);
    if (!output) continue;
    std::vector<std::filesystem::path> files;
    std::istringstream lines(*output);
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with('/')) files.emplace_back(line);
    }
    return files;
  }
  return std::nullopt;
}

bool ask_page_for_files() { return false; }
void hand_to_user(const std::filesystem::path& /*file*/) {}

}  // namespace durer::platform
#endif
