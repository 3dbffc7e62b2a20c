#include <cstring>

#include "library/conversions.h"
#include "renderer/io/files.h"
#include "renderer/io/image_reader.h"
#include "renderer/io/limits.h"
#include "renderer/scene/texel.h"

namespace durer {
namespace {

std::shared_ptr<const api::detail::TextureData> texture_data_of(View<const Rgba> image) {
  ThreadPool pool(threads_for(static_cast<size_t>(image.width) * image.height));
  return std::make_shared<api::detail::TextureData>(
      api::detail::TextureData{std::make_shared<Texture>(image, TexelKind::Colour, pool), coverage_of(image, 3)});
}

}  // namespace

api::Texture::Texture(int width, int height, std::span<const std::uint8_t> rgba) {
  require(width > 0 && height > 0 && static_cast<uint64_t>(std::max(width, height)) <= kLargestImageSide,
          "a texture's sides must be 1 to 65535");
  require(rgba.size() == size_t{4} * width * height, "a texture needs four bytes for each pixel");
  Buffer<Rgba> pixels(rgba.size() / 4);
  std::memcpy(pixels.data(), rgba.data(), rgba.size());
  data_ = texture_data_of({pixels.data(), width, height, static_cast<size_t>(width)});
}

api::Texture api::Texture::load(const std::filesystem::path& path) {
  Texture texture;
  texture.data_ = texture_data_of(read_image(*open_regular_file(path), display_name(path), Progress()).view);
  return texture;
}

api::Vec4 api::Texture::sample(Vec2 uv) const {
  const vec4 texel = read_texture(*data_->texture, 0, {uv.x, uv.y}, false);
  return {srgb_to_linear(texel.r), srgb_to_linear(texel.g), srgb_to_linear(texel.b), texel.a};
}

}  // namespace durer
