#include "formats/usd/convert/usd_textures.h"

#include "formats/image/image_reader.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

DecodedImage recoded(const DecodedImage& image, const UsdTextures::Form& form) {
  using Recoding = UsdTextures::Recoding;
  // An image of linear light already has both encodings.
  if (form.recoding == Recoding::None ||
      (image.linear && (form.recoding == Recoding::ToSrgb || form.recoding == Recoding::ToLinear)))
    return image;
  std::array<uint32_t, 256> curve{};
  for (size_t i = 0; i < curve.size(); ++i) {
    const float value = static_cast<float>(i) / 255;
    curve[i] = to_byte(form.recoding == Recoding::ToSrgb ? linear_to_srgb(value) : srgb_to_linear(value));
  }
  const View<const Rgba> source = form.kind == TexelKind::Data ? image.as_data() : image.view;
  const auto pixels = std::make_shared<Image>(source.size());
  for (int y = 0; y < source.height; ++y) {
    std::transform(source.row(y), source.row(y) + source.width, pixels->row(y), [&](Rgba texel) {
      if (form.recoding == Recoding::FlipGreen) return texel ^ 0xFF00;
      if (form.recoding == Recoding::GreyOfChannel)
        return channel_of(texel, form.channel) * 0x010101 | (texel & 0xFF000000);
      return pack_rgba(curve[channel_of(texel, 0)], curve[channel_of(texel, 1)], curve[channel_of(texel, 2)],
                       channel_of(texel, 3));
    });
  }
  return {.owner = pixels, .view = pixels->view(), .name = image.name};
}

}  // namespace

void UsdTextures::warn(const std::string& asset, const std::string& cause) {
  warnings_.add("bad texture", file_, 0, "the texture " + in_quotes(asset) + " is not used: " + cause, kFilesListed);
}

std::shared_ptr<const Texture> UsdTextures::get(const UsdTexture& texture, const Form& form) {
  const auto [found, is_new] = found_.try_emplace({texture.named_in, texture.asset});
  if (is_new) {
    try {
      const UsdLocation location = files_.find(texture.asset, *texture.named_in);
      found->second =
          &sources_.try_emplace(location.path.lexically_normal(), Source{location, texture.asset}).first->second;
    } catch (const FileError& error) {
      warn(texture.asset, error.cause());
    }
  }
  return found->second == nullptr ? nullptr
                                  : found->second->forms.try_emplace(form.key(), form, nullptr).first->second.second;
}

size_t UsdTextures::load(ThreadPool& pool, const Progress& progress) {
  std::vector<Source*> jobs;
  jobs.reserve(sources_.size());
  for (auto& [path, source] : sources_) jobs.push_back(&source);
  std::vector<std::string> failures(jobs.size());
  pool.for_each(jobs.size(), [&](size_t i, int /*worker*/) {
    try {
      const DecodedImage image =
          read_image_file(jobs[i]->location.path, *jobs[i]->location.files, progress, false, &pool);
      for (auto& [key, use] : jobs[i]->forms)
        use.second = texture_from(recoded(image, use.first), use.first.kind, pool);
    } catch (const FileError& error) {
      failures[i] = error.cause();
    }
  });
  for (size_t i = 0; i < jobs.size(); ++i) {
    if (!failures[i].empty()) warn(jobs[i]->asset, failures[i]);
  }
  return static_cast<size_t>(std::count(failures.begin(), failures.end(), ""));
}

}  // namespace durer
