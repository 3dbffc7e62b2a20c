// The input is the model's XML, since few changes to an archive would pass its checksum.
#include "formats/threemf/threemf_reader.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/zip_builder.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  durer::fuzz::read_and_draw(
      durer::read_3mf, durer::test::zip_of({{"3D/3dmodel.model", std::string(durer::fuzz::as_text(data, size))}}));
  return 0;
}
