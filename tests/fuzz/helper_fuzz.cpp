// The parsers of our own that run in the helper programs.
#include "helpers/assimp/fbx_records.h"
#include "helpers/cad/comments.h"
#include "tests/fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string text(durer::fuzz::as_text(data, size));
  durer::fuzz::require(durer::helper::read_fbx_records(text).children.size() <= size,
                       "there are more records than bytes");
  durer::fuzz::require(durer::helper::without_step_comments(text).size() == size, "STEP comments do not become blanks");
  durer::fuzz::require(durer::helper::without_iges_comments(text).size() <= size + size / 80, "an IGES file grew");
  return 0;
}
