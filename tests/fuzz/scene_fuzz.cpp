#include "formats/files/files.h"
#include "formats/scene_list/scene_list.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "tests/fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace durer;
  try {
    for (const SceneListEntry& entry : parse_scene_list(*open_memory(fuzz::as_text(data, size)), "a.scene")) {
      const double volume = glm::determinant(dmat3(entry.placement.matrix()));
      fuzz::require(std::isfinite(volume) && volume != 0 && !entry.model.empty(),
                    "each entry has a name and an invertible placement");
    }
  } catch (const FileError& error) {
    fuzz::require(is_utf8(error.what()), "errors are UTF-8");
  }
  return 0;
}
