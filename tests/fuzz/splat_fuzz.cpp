#include "formats/splat/splat_readers.h"
#include "tests/fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string_view bytes = durer::fuzz::as_text(data, size);
  // A SOG is its meta.json, and an image that follows a zero byte and stands for all of its images.
  const size_t end = std::min(bytes.find('\0'), bytes.size());
  if (bytes.starts_with('{')) {
    durer::fuzz::read_and_draw(durer::read_sog, bytes.substr(0, end),
                               {{"i", bytes.substr(std::min(end + 1, bytes.size()))}});
  } else {
    durer::fuzz::read_and_draw(bytes.starts_with("NGSP") ? durer::read_spz : durer::read_raw_splats, bytes);
  }
  return 0;
}
