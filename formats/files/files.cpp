#include "formats/files/files.h"

#include <cerrno>
#include <fstream>
#include <random>

#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

namespace fs = std::filesystem;

std::string last_system_error() { return errno == 0 ? "unknown error" : std::generic_category().message(errno); }

class MemoryStream : private std::streambuf, public std::istream {
 public:
  explicit MemoryStream(std::string_view bytes) : std::istream(this) {
    char* begin = const_cast<char*>(bytes.data());  // The get area is never written to.
    setg(begin, begin, begin + bytes.size());
  }

 private:
  std::streampos seekoff(std::streamoff offset, seekdir from, openmode which) override {
    const std::streamoff base = from == beg ? 0 : (from == cur ? gptr() : egptr()) - eback();
    return seekpos(base + offset, which);
  }
  std::streampos seekpos(std::streampos position, openmode /*which*/) override {
    if (position < 0 || position > egptr() - eback()) return -1;
    setg(eback(), eback() + static_cast<std::streamoff>(position), egptr());
    return position;
  }
};

bool write_directly(const fs::path& path, std::string_view bytes) {
  errno = 0;
  std::ofstream file(path, std::ios::binary);
  file.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  file.close();
  return !file.fail();
}

}  // namespace

std::string display_name(const fs::path& path) { return printable(utf8_of(path), 1000); }

std::unique_ptr<std::istream> open_regular_file(const fs::path& path) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found) throw FileError(display_name(path), "there is no such file");
  if (error) throw FileError(display_name(path), "it cannot be opened: " + error.message());
  if (fs::is_directory(status)) throw FileError(display_name(path), "it is a folder, not a file");
  if (!fs::is_regular_file(status)) throw FileError(display_name(path), "it is a device or a pipe, not a regular file");
  errno = 0;
  auto file = std::make_unique<std::ifstream>(path, std::ios::binary);
  if (!*file) throw FileError(display_name(path), "it cannot be opened: " + last_system_error());
  return file;
}

std::unique_ptr<std::istream> open_memory(std::string_view bytes) { return std::make_unique<MemoryStream>(bytes); }

std::unique_ptr<std::istream> open_own_memory(std::string bytes) {
  struct Kept {
    std::string own;
  };
  struct OwnStream final : Kept, MemoryStream {
    explicit OwnStream(std::string given) : Kept{std::move(given)}, MemoryStream(own) {}
  };
  return std::make_unique<OwnStream>(std::move(bytes));
}

std::uint64_t size_of(std::istream& stream) {
  stream.clear();
  const std::streamoff size = stream.seekg(0, std::ios::end).tellg();
  stream.seekg(0);
  return size < 0 ? 0 : static_cast<std::uint64_t>(size);
}

std::string first_bytes(std::istream& stream, size_t max_value) {
  std::string bytes(static_cast<size_t>(std::min<std::uint64_t>(max_value, size_of(stream))), '\0');
  stream.read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
  bytes.resize(static_cast<size_t>(stream.gcount()));
  stream.clear();
  stream.seekg(0);
  return bytes;
}

std::string read_whole_file(const std::filesystem::path& path) {
  const std::unique_ptr<std::istream> stream = open_regular_file(path);
  return first_bytes(*stream, static_cast<size_t>(size_of(*stream)));
}

void check_writable(const fs::path& path) {
  std::error_code error;
  if (fs::is_directory(path, error)) throw FileError(display_name(path), "it cannot be written: it is a folder");
  if (path.has_parent_path() && !fs::is_directory(path.parent_path(), error))
    throw FileError(display_name(path), "it cannot be written: there is no such folder");
}

std::string numbered_name(const std::string& stem, int number, size_t digits) {
  const std::string text = std::to_string(number);
  return stem + "_" + std::string(digits - std::min(digits, text.size()), '0') + text;
}

fs::path write_new_file(const fs::path& folder, const std::string& stem, const std::string& extension,
                        std::string_view bytes) {
  const fs::path whole = folder / (".durer-" + std::to_string(std::random_device()()) + ".new");
  write_file(whole, bytes);
  for (int number = 1;; ++number) {
    fs::path path = folder / path_from_utf8(numbered_name(stem, number, 3) + extension);
    std::error_code error;
    if (fs::exists(fs::symlink_status(path, error))) continue;
    // Unlike a rename, a hard link fails if another program has just taken the name. Not every file system has hard
    // links.
    fs::create_hard_link(whole, path, error);
    if (error == std::errc::file_exists) continue;
    if (error) fs::rename(whole, path, error);
    std::error_code ignored;
    fs::remove(whole, ignored);
    if (error) throw FileError(display_name(path), "it cannot be written: " + error.message());
    return path;
  }
}

void write_file(const fs::path& path, std::string_view bytes) {
  check_writable(path);
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  if (fs::is_other(status)) {
    // Renaming would replace the pipe or device itself.
    if (!write_directly(path, bytes))
      throw FileError(display_name(path), "it cannot be written: " + last_system_error());
    return;
  }
  const fs::path target = fs::exists(status) && fs::is_symlink(path, error) ? fs::canonical(path, error) : path;
  const fs::path temporary = target.parent_path() / (".durer-" + std::to_string(std::random_device()()) + ".part");
  std::string failure;
  if (write_directly(temporary, bytes)) {
    fs::rename(temporary, target, error);
    if (!error) return;
    failure = error.message();
  } else {
    failure = last_system_error();
  }
  fs::remove(temporary, error);
  throw FileError(display_name(path), "it cannot be written: " + failure);
}

}  // namespace durer
