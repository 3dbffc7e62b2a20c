#include "tests/fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace durer::fuzz;
  const std::map<std::string, std::string_view> files{{"model.obj", as_text(data, size)},
                                                      {"a.mtl", "newmtl a\nKd 1 0 0\nnewmtl b c\nd 0.5\n"}};
  require(read_and_draw(files, 1 << 20) == read_and_draw(files, 13 + size / 3),
          "the model does not depend on where blocks are cut");
  return 0;
}
