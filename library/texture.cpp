#include <cstring>

#include "formats/files/files.h"
#include "formats/files/limits.h"
#include "formats/image/image_reader.h"
#include "formats/load.h"
#include "library/conversions.h"
#include "renderer/material/texel.h"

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
  texture.data_ = texture_data_of(read_image(*open_regular_file(path), display_name(path), durer::Progress()).view);
  return texture;
}

api::Vec4 api::Texture::sample(Vec2 uv) const {
  const vec4 texel = read_texture(*data_->texture, 0, {uv.x, uv.y});
  return {srgb_to_linear(texel.r), srgb_to_linear(texel.g), srgb_to_linear(texel.b), texel.a};
}

api::Vec4 api::Texture::sample(Vec2 uv, Vec2 uv_per_x, Vec2 uv_per_y) const {
  const durer::Texture& texture = *data_->texture;
  const vec2 size = texture.size();
  const float texels =
      std::max(glm::length(vec2(uv_per_x.x, uv_per_x.y) * size), glm::length(vec2(uv_per_y.x, uv_per_y.y) * size));
  const float level = texels > 1 ? std::min(std::log2(texels), static_cast<float>(texture.levels() - 1)) : 0;
  const auto finer = static_cast<int>(level);
  vec4 texel = read_texture(texture, finer, {uv.x, uv.y});
  if (const float fraction = level - static_cast<float>(finer); fraction > 0)
    texel = glm::mix(texel, read_texture(texture, finer + 1, {uv.x, uv.y}), fraction);
  return {srgb_to_linear(texel.r), srgb_to_linear(texel.g), srgb_to_linear(texel.b), texel.a};
}

api::Environment api::Environment::load(const std::filesystem::path& path) {
  durer::Progress progress;
  Environment environment;
  environment.data_ =
      std::make_shared<detail::EnvironmentData>(detail::EnvironmentData{load_environment(path, progress)});
  return environment;
}

}  // namespace durer
