#pragma once

#include "formats/files/file_source.h"
#include "formats/image/image_reader.h"
#include "renderer/core/progress.h"
#include "renderer/material/material.h"

namespace durer {

/// An image that replaces a material's colour, with its alpha as the opacity.
class ColourTexture {
 public:
  /// Loads the image. Throws FileError.
  ColourTexture(const std::filesystem::path& path, const FileSource& files, ThreadPool& pool, const Progress& progress);

  ColourTexture(const DecodedImage& image, ThreadPool& pool);

  void apply_to(Material& material) const;

 private:
  TextureMap map_;
  Coverage coverage_;
};

}  // namespace durer
