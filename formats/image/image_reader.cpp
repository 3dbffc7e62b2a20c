#include "formats/image/image_reader.h"

#include <stb_image.h>
#include <algorithm>

#include "formats/files/file_source.h"
#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/text/sniff.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

using namespace std::string_view_literals;

/// Feeds stb_image, and ends the data early to cancel.
struct Feed {
  std::istream& stream;
  const Progress& progress;
  /// stb_image supplies zeros past the end of the data, on which its Radiance decoder would loop forever.
  bool is_radiance;
  bool ran_out = false;

  static Feed& of(void* pointer) { return *static_cast<Feed*>(pointer); }
  static int read(void* pointer, char* data, int size) {
    Feed& feed = of(pointer);
    const int count = feed.progress.cancelled() ? 0 : static_cast<int>(feed.stream.read(data, size).gcount());
    if (count > 0 || !feed.is_radiance) return count;
    feed.ran_out = true;
    std::fill_n(data, size, '\n');  // Line feeds end its header and advance its rows.
    return size;
  }
  static void skip(void* feed, int count) { of(feed).stream.seekg(count, std::ios::cur); }
  static int at_end(void* feed) { return of(feed).progress.cancelled() || of(feed).stream.peek() == EOF ? 1 : 0; }
};

[[noreturn]] void refuse(const std::string& file, std::string_view start) {
  const std::string_view reason = stbi_failure_reason() == nullptr ? "" : stbi_failure_reason();
  if (reason == "outofmem") throw std::bad_alloc();
  if (start.empty()) throw FileError(file, "the file is empty");
  if (reason == "too large")
    throw FileError(file, "it is larger than the limit of " + with_thousands(kMaxImagePixels) + " pixels");
  const std::optional<std::string> content = describe_content(start);
  const bool is_readable_kind = start.starts_with("\x89PNG") || start.starts_with("\xFF\xD8") ||
                                start.starts_with("BM") || start.starts_with("GIF8") || start.starts_with("#?");
  if (is_readable_kind)
    throw FileError(file, "the image is damaged, cut short, or of a rare variety (" + printable(reason) + ")");
  throw FileError(
      file, content ? "it is " + *content + ", not an image in a format that can be read" : "it is text, not an image");
}

template <class Pixel, class Load>
Decoded<Pixel> read_with_stb(std::istream& stream, const std::string& file, std::string_view start,
                             const Progress& progress, Load load, int wanted_channels) {
  const stbi_io_callbacks callbacks{Feed::read, Feed::skip, Feed::at_end};
  Feed feed{stream, progress, start.starts_with("#?")};
  int width = 0;
  int height = 0;
  int channels = 0;
  if (stbi_info_from_callbacks(&callbacks, &feed, &width, &height, &channels) != 0) {
    check_image_size(width, std::abs(int64_t{height}), file);  // A top-down BMP has a negative height.
  }
  stream.clear();
  stream.seekg(0);
  feed.ran_out = false;
  const std::shared_ptr<void> pixels(load(&callbacks, &feed, &width, &height, &channels, wanted_channels),
                                     stbi_image_free);
  progress.throw_if_cancelled();
  if (feed.ran_out) throw FileError(file, "the image is cut short");
  if (!pixels) refuse(file, start);
  check_image_size(width, height, file);
  return {pixels, {static_cast<const Pixel*>(pixels.get()), width, height, static_cast<size_t>(width)}};
}

constexpr std::string_view kExrSignature = "\x76\x2F\x31\x01";

/// `convert` is given no negative number, no infinity and no NaN.
template <class Pixel, class Convert>
std::shared_ptr<Plane<Pixel>> converted_exr(const Decoded<vec4>& linear, const Convert& convert) {
  constexpr float kBrightest = 1e9F;
  auto pixels = std::make_shared<Plane<Pixel>>(linear.view.size());
  for (int y = 0; y < pixels->height(); ++y) {
    for (int x = 0; x < pixels->width(); ++x)
      pixels->at(x, y) = convert(glm::min(
          glm::mix(vec4(0), linear.view.at(x, y), glm::greaterThan(linear.view.at(x, y), vec4(0))), kBrightest));
  }
  return pixels;
}

}  // namespace

DecodedImage texture_of_linear(const Decoded<vec4>& source) {
  const auto encoded = [&](bool as_srgb) {
    return converted_exr<Rgba>(source, [=](const vec4& light) {
      const float alpha = std::min(light.a, 1.0F);
      const vec3 straight = glm::min(vec3(light) / (alpha > 0 ? alpha : 1), 1.0F);
      return (pack_rgba(as_srgb ? linear_to_srgb(straight) : straight) & 0x00FFFFFF) | to_byte(alpha) << 24;
    });
  };
  const std::shared_ptr<Image> colours = encoded(true);
  return {.owner = colours, .view = colours->view(), .linear = encoded(false)};
}

void check_image_size(int64_t width, int64_t height, const std::string& file) {
  if (width < 1 || height < 1) throw FileError(file, "the image has no pixels");
  if (std::max(width, height) > int64_t{kLargestImageSide} || width * height > int64_t{kMaxImagePixels}) {
    throw FileError(file, "it is " + with_thousands(width) + " by " + with_thousands(height) +
                              " pixels; the limits are " + with_thousands(kLargestImageSide) + " a side and " +
                              with_thousands(kMaxImagePixels) + " in all");
  }
}

Image decode_with_stb(std::string_view bytes) {
  try {
    const DecodedImage decoded = read_image(*open_memory(bytes), "", Progress(), true);
    Image image(decoded.view.size());
    for (int y = 0; y < image.height(); ++y) std::copy_n(decoded.view.row(y), image.width(), image.row(y));
    return image;
  } catch (const FileError&) {
    return {};
  }
}

DecodedImage read_image_file(const std::filesystem::path& path, const FileSource& files, const Progress& progress,
                             bool is_portable, ThreadPool* pool) {
  DecodedImage image = read_image(*files.open(path), display_name(path), progress, is_portable, pool);
  image.name = display_name(path.filename());
  return image;
}

std::shared_ptr<const Texture> texture_from(const DecodedImage& image, TexelKind kind, ThreadPool& pool) {
  const auto texture = std::make_shared<Texture>(kind == TexelKind::Data ? image.as_data() : image.view, kind, pool);
  texture->name = image.name;
  if (image.source_jpeg) texture->source_jpeg = *image.source_jpeg;
  return texture;
}

DecodedImage read_image(std::istream& stream, const std::string& file, const Progress& progress, bool is_portable,
                        ThreadPool* pool) {
  const std::string start = first_bytes(stream, 256);
  for (const std::string_view signature : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (start.starts_with(signature)) return read_tiff(stream, file);
  }
  // A smaller file takes a few milliseconds with either decoder.
  constexpr uint64_t kMinQuickJpegBytes = 1 << 18;
  if (!is_portable && start.starts_with("\xFF\xD8") && size_of(stream) >= kMinQuickJpegBytes) {
    if (std::optional<DecodedImage> image = read_jpeg_quickly(stream, file, progress)) return *image;
  }
  if (start.starts_with("RIFF") && start.find("WEBP") == 8) return read_webp(stream, file);
  if (start.starts_with(kExrSignature)) return texture_of_linear(read_exr(stream, file));
  if (start.starts_with("\xABKTX 20")) {
    ThreadPool alone(1);
    return read_ktx2(stream, file, pool != nullptr ? *pool : alone);
  }
  return read_with_stb<Rgba>(stream, file, start, progress, stbi_load_from_callbacks, 4);
}

Decoded<vec3> read_hdr_image(std::istream& stream, const std::string& file, const Progress& progress) {
  const std::string start = first_bytes(stream, 256);
  if (start.empty()) throw FileError(file, "the file is empty");
  if (start.starts_with(kExrSignature)) {
    const auto pixels = converted_exr<vec3>(read_exr(stream, file), [](const vec4& light) { return vec3(light); });
    return {pixels, pixels->view()};
  }
  if (!start.starts_with("#?"))
    throw FileError(file,
                    "it is " + describe_content(start).value_or("text") + ", not a Radiance HDR or OpenEXR image");
  return read_with_stb<vec3>(stream, file, start, progress, stbi_loadf_from_callbacks, 3);
}

}  // namespace durer
