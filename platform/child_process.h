// Another program, started with no shell, and fed through its standard input.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace durer::platform {

/// Among the folders of PATH that are absolute, so never in the current one.
std::optional<std::filesystem::path> find_program(const std::string& name);

class ChildProcess {
 public:
  /// Is asked several times a second during any wait, and may throw to end it.
  using Poll = std::function<void()>;

  /// Arguments are UTF-8. What it prints goes to the file `log`. Null if it cannot be started.
  static std::unique_ptr<ChildProcess> start(const std::filesystem::path& program,
                                             const std::vector<std::string>& arguments,
                                             const std::filesystem::path& log);
  /// Kills it, if it still runs.
  virtual ~ChildProcess() = default;

  /// Returns false if it has stopped reading.
  virtual bool write(std::string_view bytes, const Poll& poll) = 0;
  /// Closes its input and waits. Returns whether it ended well.
  virtual bool finish(const Poll& poll) = 0;
};

}  // namespace durer::platform
