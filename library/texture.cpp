#include <cstring>

#include "library/conversions.h"
#include "renderer/io/files.h"
#include "renderer/io/image_reader.h"
#include "renderer/io/limits.h"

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
  const View<const Rgba> image = data_->texture->level(0);
  const vec2 size = image.size();
  const vec2 wrapped = glm::fract(vec2(uv.x, -uv.y) - 0.5F / size) * size;
  const vec2 at = glm::any(glm::isnan(wrapped)) ? vec2(0) : wrapped;
  const ivec2 first = glm::min(ivec2(at), image.size() - 1);
  const vec2 share = at - vec2(first);
  const auto row = [&](int y) {
    return glm::mix(unpack_rgba(image.at(first.x, y)), unpack_rgba(image.at(first.x + 1, y)), share.x);
  };
  const vec4 texel = glm::mix(row(first.y), row(first.y + 1), share.y);
  return {srgb_to_linear(texel.r), srgb_to_linear(texel.g), srgb_to_linear(texel.b), texel.a};
}

}  // namespace durer
