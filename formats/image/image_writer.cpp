#include "formats/image/image_writer.h"

#include <stb_image_write.h>

#include <algorithm>

namespace durer {
namespace {

struct Collector {
  std::string bytes;

  static void append(void* collector, void* data, int size) {
    static_cast<Collector*>(collector)->bytes.append(static_cast<const char*>(data), static_cast<size_t>(size));
  }

  /// With a valid size, stb_image_write fails only for lack of memory.
  std::string finish(int succeeded) && {
    if (succeeded == 0) throw std::bad_alloc();
    return std::move(bytes);
  }
};

Buffer<uint8_t> interleaved(View<const Rgba> image, int channels) {
  Buffer<uint8_t> bytes(static_cast<size_t>(image.width) * image.height * channels);
  uint8_t* next = bytes.data();
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x) {
      for (int c = 0; c < channels; ++c) *next++ = static_cast<uint8_t>(channel_of(image.at(x, y), c));
    }
  }
  return bytes;
}

bool is_opaque(View<const Rgba> image) {
  for (int y = 0; y < image.height; ++y) {
    if (std::any_of(image.row(y), image.row(y) + image.width, [](Rgba pixel) { return channel_of(pixel, 3) != 255; }))
      return false;
  }
  return true;
}

}  // namespace

std::string encode_png(View<const Rgba> image) {
  const int channels = is_opaque(image) ? 3 : 4;
  Collector file;
  const int succeeded = stbi_write_png_to_func(Collector::append, &file, image.width, image.height, channels,
                                               interleaved(image, channels).data(), 0);
  return std::move(file).finish(succeeded);
}

std::string encode_jpeg(View<const Rgba> image) {
  constexpr int kQuality = 95;
  Collector file;
  const int succeeded = stbi_write_jpg_to_func(Collector::append, &file, image.width, image.height, 3,
                                               interleaved(image, 3).data(), kQuality);
  return std::move(file).finish(succeeded);
}

std::string encode_hdr(const LinearImage& image) {
  const ivec2 size = image[0].size();
  Buffer<float> values(static_cast<size_t>(size.x) * size.y * 3);
  float* next = values.data();
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      for (size_t c = 0; c < 3; ++c) *next++ = image[c].at(x, y);
    }
  }
  Collector file;
  const int succeeded = stbi_write_hdr_to_func(Collector::append, &file, size.x, size.y, 3, values.data());
  return std::move(file).finish(succeeded);
}

}  // namespace durer
