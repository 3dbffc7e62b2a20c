#include "formats/image/image_reader.h"
#include "renderer/core/error.h"

#ifdef DURER_HAVE_TIFF
#include <tiffio.h>

#include <algorithm>
#include <mutex>

#include "formats/files/files.h"

namespace durer {
namespace {

std::istream& stream_of(thandle_t handle) {
  auto& stream = *static_cast<std::istream*>(handle);
  stream.clear();
  return stream;
}

TIFF* open_tiff(std::istream& stream) {
  static std::once_flag silenced;
  std::call_once(silenced, [] {
    TIFFSetErrorHandler(nullptr);
    TIFFSetWarningHandler(nullptr);
  });
  const auto read = [](thandle_t h, void* data, tmsize_t size) -> tmsize_t {
    return stream_of(h).read(static_cast<char*>(data), size).gcount();
  };
  const auto write = [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; };
  const auto seek = [](thandle_t h, toff_t offset, int from) -> toff_t {
    const auto direction = from == SEEK_SET ? std::ios::beg : from == SEEK_CUR ? std::ios::cur : std::ios::end;
    return static_cast<toff_t>(
        std::streamoff{stream_of(h).seekg(static_cast<std::streamoff>(offset), direction).tellg()});
  };
  const auto size = [](thandle_t h) -> toff_t {
    const std::streampos position = stream_of(h).tellg();
    const toff_t bytes = size_of(stream_of(h));
    stream_of(h).seekg(position);
    return bytes;
  };
  return TIFFClientOpen(
      "texture", "rm", &stream, read, write, seek, [](thandle_t) { return 0; }, size, nullptr, nullptr);
}

/// libtiff multiplies colours by alpha, but gives greys as the file has them.
Rgba straightened(Rgba texel) {
  const uint32_t alpha = channel_of(texel, 3);
  if (alpha == 0 || alpha == 255) return texel;
  const auto channel = [&](int c) { return std::min(255U, (channel_of(texel, c) * 255 + alpha / 2) / alpha); };
  return pack_rgba(channel(0), channel(1), channel(2), alpha);
}

}  // namespace

DecodedImage read_tiff(std::istream& stream, const std::string& file) {
  const std::unique_ptr<TIFF, void (*)(TIFF*)> tiff(open_tiff(stream), TIFFClose);
  if (!tiff) throw FileError(file, "the TIFF image is damaged or cut short");
  uint32_t width = 0;
  uint32_t height = 0;
  TIFFGetField(tiff.get(), TIFFTAG_IMAGEWIDTH, &width);
  TIFFGetField(tiff.get(), TIFFTAG_IMAGELENGTH, &height);
  check_image_size(width, height, file);
  std::array<char, 1024> reason{};
  if (TIFFRGBAImageOK(tiff.get(), reason.data()) == 0)
    throw FileError(file, std::string("this kind of TIFF is not read: ") + reason.data());

  const auto pixels = std::make_shared<Buffer<Rgba>>(size_t{width} * height);
  if (TIFFReadRGBAImageOriented(tiff.get(), width, height, pixels->data(), ORIENTATION_TOPLEFT, 1) == 0) {
    throw FileError(file, "the TIFF image is damaged or cut short");
  }
  uint16_t channels = 0;
  uint16_t planar = 0;
  uint16_t extra_count = 0;
  const uint16_t* extras = nullptr;
  TIFFGetFieldDefaulted(tiff.get(), TIFFTAG_SAMPLESPERPIXEL, &channels);
  TIFFGetFieldDefaulted(tiff.get(), TIFFTAG_PLANARCONFIG, &planar);
  TIFFGetFieldDefaulted(tiff.get(), TIFFTAG_EXTRASAMPLES, &extra_count, &extras);
  const bool is_straight =
      channels == 2 && planar == PLANARCONFIG_CONTIG && !(extra_count > 0 && extras[0] == EXTRASAMPLE_ASSOCALPHA);
  if (extra_count > 0 && extras[0] == EXTRASAMPLE_UNSPECIFIED) {
    // libtiff takes such a channel for alpha, but TIFF 6.0 gives it no meaning.
    for (Rgba& texel : *pixels) texel |= pack_rgba(0, 0, 0);
  } else if (!is_straight) {
    std::transform(pixels->begin(), pixels->end(), pixels->begin(), straightened);
  }
  return {pixels, {pixels->data(), static_cast<int>(width), static_cast<int>(height), width}};
}

}  // namespace durer

#else

durer::DecodedImage durer::read_tiff(std::istream& /*stream*/, const std::string& file) {
  throw FileError(file, "it is a TIFF image, and this build of Durer has no libtiff");
}

#endif
