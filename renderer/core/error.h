// Error types. Bad input throws FileError, whose text can be shown to a user. Misuse of an interface throws
// std::logic_error.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace durer {

/// Returns "file:line", or only the file if the line is 0.
inline std::string place_in_file(const std::string& file, std::uint64_t line) {
  return line == 0 ? file : file + ":" + std::to_string(line);
}

class FileError : public std::runtime_error {
 public:
  FileError(const std::string& file, const std::string& cause) : FileError(file, 0, cause) {}
  FileError(const std::string& file, std::uint64_t line, const std::string& cause)
      : std::runtime_error(place_in_file(file, line) + ": " + cause), cause_(cause) {}

  [[nodiscard]] const char* cause() const { return cause_.what(); }

 private:
  std::runtime_error cause_;  // Unlike a string, this can be copied without throwing.
};

/// The scene or view exceeds a limit of the rendering method. The text says which.
class LimitExceeded : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace durer
