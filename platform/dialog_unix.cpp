// File dialogs on Linux and macOS. Another program shows the dialog, so that Durer needs no toolkit.
#if !defined(_WIN32) && !defined(__EMSCRIPTEN__)

#include <cctype>
#include <sstream>

#include "platform/child_process.h"
#include "platform/dialog.h"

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

/// Runs a dialog and returns its output, which is empty if it is abandoned. Returns nothing if it could not run.
std::optional<std::string> output_of(const Command& command, const std::function<bool()>& is_abandoned) {
  const std::optional<std::filesystem::path> program = find_program(command.front());
  const std::unique_ptr<ChildProcess> child =
      program ? ChildProcess::start(*program, {command.begin() + 1, command.end()}, {}) : nullptr;
  if (!child) return std::nullopt;
  struct Abandoned : std::exception {};
  const auto poll = [&] {
    if (is_abandoned()) throw Abandoned();
  };
  try {
    std::string output = child->read_to_end(poll);
    const std::optional<int> status = child->wait(poll);
    return status && *status <= 1 ? std::optional(std::move(output)) : std::nullopt;
  } catch (const Abandoned&) {
    return "";
  }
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
