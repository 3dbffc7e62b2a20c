// Resolves names on a real disk, in a private folder.
#include <filesystem>
#include <random>

#include "formats/files/disk_files.h"
#include "formats/files/names.h"
#include "tests/fuzz/fuzz.h"

namespace {

namespace fs = std::filesystem;

struct Tree {
  fs::path root = fs::temp_directory_path() / ("durer-fuzz-" + std::to_string(std::random_device()()));
  fs::path model = root / "source" / "model.obj";

  Tree() {
    fs::create_directories(root / "source" / "Maps");
    for (const char* name : {"a b.png", "Maps/t\xC3\xBCr.png"})
      durer::write_file(root / "source" / durer::path_from_utf8(name), "");
  }
  ~Tree() {
    std::error_code ignored;
    fs::remove_all(root, ignored);
  }
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;
};

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace durer;
  static const Tree kTree;
  const std::string_view text = fuzz::as_text(data, size);
  for (const std::string& reading : readings_of(text)) fuzz::require(is_utf8(folded(reading)), "readings are UTF-8");
  // The prefix and the ban on dots and escapes keep every look-up inside the tree.
  if (text.find("..") != std::string_view::npos || to_lower(text).find("%2e") != std::string::npos) return 0;
  const auto found = DiskFiles(kTree.model).find("./" + std::string(text), kTree.model);
  fuzz::require(!found || fs::is_regular_file(*found), "only regular files are found");
  return 0;
}
