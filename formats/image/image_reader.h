// Decodes an image by its content, whatever its name says.
#pragma once

#include <istream>
#include <memory>
#include <string>

#include <filesystem>
#include "renderer/core/image.h"
#include "renderer/core/progress.h"
#include "renderer/material/texture.h"

namespace durer {

/// Decoded pixels, which stay in the decoder's own buffer because a large texture is expensive to copy.
template <class Pixel>
struct Decoded {
  std::shared_ptr<void> owner;
  View<const Pixel> view;
  /// See Texture::source_jpeg.
  std::shared_ptr<const std::string> source_jpeg;
  /// A linear image, such as OpenEXR, is encoded as sRGB in `view`. This holds its values without that curve.
  std::shared_ptr<const Plane<Pixel>> linear;
  /// See Texture::name. The caller of read_image() sets it.
  std::string name;

  /// Returns the pixels for a map that holds data, such as normals or roughness.
  [[nodiscard]] View<const Pixel> as_data() const { return linear ? linear->view() : view; }
};
using DecodedImage = Decoded<Rgba>;

/// Decodes an image. With `is_portable`, every build gives the same pixels. KTX2 is decoded in parallel if there is a
/// pool. Throws FileError, Cancelled or std::bad_alloc.
DecodedImage read_image(std::istream& stream, const std::string& file, const Progress& progress,
                        bool is_portable = false, ThreadPool* pool = nullptr);
class FileSource;
/// Opens and decodes an image, and names it after its file.
DecodedImage read_image_file(const std::filesystem::path& path, const FileSource& files, const Progress& progress,
                             bool is_portable = false, ThreadPool* pool = nullptr);

/// Decodes with stb_image, and returns an empty image on failure.
Image decode_with_stb(std::string_view bytes);

std::shared_ptr<const Texture> texture_from(const DecodedImage& image, TexelKind kind, ThreadPool& pool);

/// Reads the linear values of a Radiance .hdr or an OpenEXR file. Throws FileError, Cancelled or std::bad_alloc.
Decoded<vec3> read_hdr_image(std::istream& stream, const std::string& file, const Progress& progress);

/// Throws FileError if an image of this size is past the limits.
void check_image_size(int64_t width, int64_t height, const std::string& file);

/// Decodes with libjpeg-turbo. Returns nothing if the build lacks it or it rejects the image, which is then left to
/// stb_image.
std::optional<DecodedImage> read_jpeg_quickly(std::istream& stream, const std::string& file, const Progress& progress);

DecodedImage read_ktx2(std::istream& stream, const std::string& file, ThreadPool& pool);
/// Encodes linear light with premultiplied alpha as a texture.
DecodedImage texture_of_linear(const Decoded<vec4>& source);
/// These throw FileError in a build without their library.
DecodedImage read_tiff(std::istream& stream, const std::string& file);
DecodedImage read_webp(std::istream& stream, const std::string& file);
/// The result is linear, with premultiplied alpha.
Decoded<vec4> read_exr(std::istream& stream, const std::string& file);

}  // namespace durer
