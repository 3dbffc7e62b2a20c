// A child process that is started without a shell, and communicates through its standard input and output.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace durer::platform {

#ifdef _WIN32
inline constexpr const char* kProgramEnding = ".exe";
#else
inline constexpr const char* kProgramEnding = "";
#endif

/// Finds a program in the absolute folders of PATH, and therefore never in the current folder.
std::optional<std::filesystem::path> find_program(const std::string& name);

/// Returns the folder of the program or library that contains this code, or an empty path if there is none.
std::filesystem::path own_folder();

class ChildProcess {
 public:
  /// Is called several times a second during any wait, and may throw to end it.
  using Poll = std::function<void()>;

  /// Starts a program with UTF-8 arguments. Its standard error goes to the file `log`, or is discarded if that is
  /// empty. Returns null if it cannot be started. It inherits no handle but its three standard streams.
  static std::unique_ptr<ChildProcess> start(const std::filesystem::path& program,
                                             const std::vector<std::string>& arguments,
                                             const std::filesystem::path& log);
  /// Kills the process if it is still running.
  virtual ~ChildProcess() = default;

  /// Writes to the process. Returns false if it has stopped reading.
  virtual bool write(std::string_view bytes, const Poll& poll) = 0;
  /// Reads exactly `count` bytes. Returns false if the output ends first.
  bool read(char* bytes, size_t count, const Poll& poll);
  /// Reads everything up to the end of the output.
  std::string read_to_end(const Poll& poll);
  /// Closes the process's input and waits. Returns its exit status, or nothing if a signal ended it.
  virtual std::optional<int> wait(const Poll& poll) = 0;
  /// Waits in the same way, and returns true if the process succeeded.
  bool finish(const Poll& poll) { return wait(poll) == 0; }

 private:
  /// Waits for output, and reads at most `count` bytes of it. Returns 0 at the end of the output.
  virtual size_t read_some(char* bytes, size_t count, const Poll& poll) = 0;
};

}  // namespace durer::platform
