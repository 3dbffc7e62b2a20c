// Another program, started with no shell, and spoken to through its standard input and output.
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

/// Among the folders of PATH that are absolute, so never in the current one.
std::optional<std::filesystem::path> find_program(const std::string& name);

/// Of the program or the library that this code is part of. Empty where there is none.
std::filesystem::path own_folder();

class ChildProcess {
 public:
  /// Is asked several times a second during any wait, and may throw to end it.
  using Poll = std::function<void()>;

  /// Arguments are UTF-8. Its standard error goes to the file `log`, or nowhere if that is empty. Null if it cannot be
  /// started.
  static std::unique_ptr<ChildProcess> start(const std::filesystem::path& program,
                                             const std::vector<std::string>& arguments,
                                             const std::filesystem::path& log);
  /// Kills it, if it still runs.
  virtual ~ChildProcess() = default;

  /// Returns false if it has stopped reading.
  virtual bool write(std::string_view bytes, const Poll& poll) = 0;
  /// Returns false if it ends first.
  virtual bool read(char* bytes, size_t count, const Poll& poll) = 0;
  /// Closes its input and waits. Returns whether it ended well.
  virtual bool finish(const Poll& poll) = 0;
};

}  // namespace durer::platform
