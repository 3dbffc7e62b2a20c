#include "tests/support/folder.h"

#include <random>

#include "formats/files/files.h"
#include "renderer/core/text.h"

namespace durer::test {

namespace fs = std::filesystem;

Folder::Folder()
    : root_(fs::temp_directory_path() / ("durer-test-" + std::to_string(std::random_device()())) / "files") {
  fs::create_directories(root_);
}

Folder::~Folder() {
  std::error_code ignored;
  fs::remove_all(root_.parent_path(), ignored);
}

fs::path Folder::path(std::string_view name) const { return root_ / path_from_utf8(name); }

std::string Folder::name(std::string_view name) const { return utf8_of(path(name)); }

std::string Folder::write(std::string_view name, std::string_view bytes) const {
  fs::create_directories(path(name).parent_path());
  write_file(path(name), bytes);
  return utf8_of(path(name));
}

std::string Folder::read(std::string_view name) const { return read_file(path(name)); }

std::string read_file(const fs::path& path) { return first_bytes(*open_regular_file(path), size_t{1} << 30); }

}  // namespace durer::test
