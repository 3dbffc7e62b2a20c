#include "formats/files/files.h"
#include "formats/files/little_endian.h"
#include "formats/image/image_reader.h"
#include "renderer/core/error.h"
#include "tests/fuzz/fuzz.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace durer;
  const std::string_view bytes = fuzz::as_text(data, size);
  // Other formats are decoded by libraries. A few bytes of BasisLZ can describe a huge image, which would only make the
  // run slow.
  constexpr uint32_t kLargestSide = 1024;
  if (!bytes.starts_with("\xABKTX 20") || little_endian<uint32_t>(bytes, 20) > kLargestSide ||
      little_endian<uint32_t>(bytes, 24) > kLargestSide)
    return 0;
  try {
    ThreadPool pool(1);
    const DecodedImage image = read_image(*open_memory(bytes), "image", Progress());
    fuzz::require(texture_from(image, TexelKind::Colour, pool)->level(0).size() == image.view.size(),
                  "a texture has its image's size");
  } catch (const FileError& error) {
    fuzz::require(std::string_view(error.what()).starts_with("image: "), "an error names the file");
  }
  return 0;
}
