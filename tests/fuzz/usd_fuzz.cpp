#include "formats/usd/usd_reader.h"
#include "tests/fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  durer::fuzz::read_and_draw(durer::read_usd, durer::fuzz::as_text(data, size));
  return 0;
}
