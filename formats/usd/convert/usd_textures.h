// Decodes the images of a stage, each once and in parallel.
#pragma once

#include <map>
#include "formats/usd/convert/usd_surface.h"
#include "renderer/core/thread_pool.h"
#include "renderer/material/texture.h"

namespace durer {

class UsdTextures {
 public:
  /// The change that makes an image's values what a map of ours expects.
  enum class Recoding : uint8_t { None, ToSrgb, ToLinear, FlipGreen, GreyOfChannel };
  struct Form {
    TexelKind kind = TexelKind::Data;
    Recoding recoding = Recoding::None;
    int channel = 0;

    [[nodiscard]] int key() const { return static_cast<int>(kind) * 64 + static_cast<int>(recoding) * 4 + channel; }
  };

  UsdTextures(UsdFiles& files, const std::string& file, Warnings& warnings)
      : files_(files), file_(file), warnings_(warnings) {}

  /// Returns the texture if it has been decoded. Otherwise it returns null, and notes it for load().
  std::shared_ptr<const Texture> get(const UsdTexture& texture, const Form& form);
  /// Returns the number of images that were decoded.
  size_t load(ThreadPool& pool, const Progress& progress);

 private:
  struct Source {
    UsdLocation location;
    std::string asset;
    std::map<int, std::pair<Form, std::shared_ptr<const Texture>>> forms;
  };

  void warn(const std::string& asset, const std::string& cause);

  UsdFiles& files_;
  const std::string& file_;
  Warnings& warnings_;
  std::map<std::filesystem::path, Source> sources_;
  std::map<std::pair<const UsdFile*, std::string>, Source*> found_;
};

}  // namespace durer
