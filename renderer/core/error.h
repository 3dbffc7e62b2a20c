// Bad data is a FileError, whose text is fit to show to a user. Misuse of an interface is a std::logic_error.
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace durer {

/// "file:line", or the file alone where the line is 0.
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
  std::runtime_error cause_;  // unlike a string, copies without throwing
};

/// A method will not take on this scene or view. The text says why.
class Declined : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace durer
