#include "formats/image/image_reader.h"
#include "renderer/core/error.h"

#ifdef DURER_HAVE_WEBP
#include <webp/decode.h>

#include "formats/files/files.h"

namespace durer {

DecodedImage read_webp(std::istream& stream, const std::string& file) {
  const std::string bytes = first_bytes(stream, size_t{1} << 31);
  const auto* data = reinterpret_cast<const uint8_t*>(bytes.data());
  int width = 0;
  int height = 0;
  if (WebPGetInfo(data, bytes.size(), &width, &height) == 0) throw FileError(file, "the WebP image is damaged");
  check_image_size(width, height, file);
  const auto pixels = std::make_shared<Buffer<Rgba>>(static_cast<size_t>(width) * height);
  if (WebPDecodeRGBAInto(data, bytes.size(), reinterpret_cast<uint8_t*>(pixels->data()), pixels->size() * sizeof(Rgba),
                         width * 4) == nullptr) {
    throw FileError(file, "the WebP image is damaged, cut short or animated");
  }
  return {pixels, {pixels->data(), width, height, static_cast<size_t>(width)}};
}

}  // namespace durer

#else

durer::DecodedImage durer::read_webp(std::istream& /*stream*/, const std::string& file) {
  throw FileError(file, "it is a WebP image, and this build of Durer has no libwebp");
}

#endif
