// Decodes an image by its content, whatever its name says.
#pragma once

#include <istream>
#include <memory>
#include <string>

#include "renderer/core/image.h"
#include "renderer/core/progress.h"
#include "renderer/material/texture.h"

namespace durer {

/// The decoder's own buffer, which for a large texture is too big to copy lightly.
template <class Pixel>
struct Decoded {
  std::shared_ptr<void> owner;
  View<const Pixel> view;
  /// As in Texture.
  std::shared_ptr<const std::string> source_jpeg;
};
using DecodedImage = Decoded<Rgba>;

/// Throws FileError, Cancelled or std::bad_alloc. With `is_portable`, every build gives the same pixels.
DecodedImage read_image(std::istream& stream, const std::string& file, const Progress& progress,
                        bool is_portable = false);
/// Empty if it cannot be.
Image decode_with_stb(std::string_view bytes);

std::shared_ptr<const Texture> texture_from(const DecodedImage& image, TexelKind kind, ThreadPool& pool);

/// The linear values of a Radiance .hdr or an OpenEXR file. Throws the same.
Decoded<vec3> read_hdr_image(std::istream& stream, const std::string& file, const Progress& progress);

/// Throws FileError if an image of this size is past the limits.
void check_image_size(int64_t width, int64_t height, const std::string& file);

/// Through libjpeg-turbo. None in a build without it, and for an image that it finds fault with, which is left to
/// stb_image.
std::optional<DecodedImage> read_jpeg_quickly(std::istream& stream, const std::string& file, const Progress& progress);

/// These throw FileError in a build without their library.
DecodedImage read_tiff(std::istream& stream, const std::string& file);
DecodedImage read_webp(std::istream& stream, const std::string& file);
/// Linear, and multiplied by its alpha.
Decoded<vec4> read_exr(std::istream& stream, const std::string& file);

}  // namespace durer
