// Stands in for libFuzzer in ordinary builds: runs a target on each file of a folder.
#include <iostream>

#include "formats/files/files.h"
#include "tests/fuzz/fuzz.h"

int main(int argc, char** argv) try {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(argc > 1 ? argv[1] : ".")) {
    const std::string bytes = durer::first_bytes(*durer::open_regular_file(entry.path()), size_t{1} << 24);
    LLVMFuzzerTestOneInput(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size());
    ++count;
  }
  std::cout << count << " inputs replayed\n";
  return count > 0 ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
