#include "formats/image/colour_texture.h"

#include "formats/image/image_reader.h"
#include "renderer/material/derived_maps.h"

namespace durer {

ColourTexture::ColourTexture(const std::filesystem::path& path, const FileSource& files, ThreadPool& pool,
                             const Progress& progress)
    : ColourTexture(read_image_file(path, files, progress, false, &pool), pool) {}

ColourTexture::ColourTexture(const DecodedImage& image, ThreadPool& pool) {
  map_.texture = texture_from(image, TexelKind::Colour, pool);
  coverage_ = is_wholly_clear(image.view) ? Coverage::Opaque : coverage_of(image.view, 3);
}

void ColourTexture::apply_to(Material& material) const {
  material.diffuse = vec3(1);
  material.diffuse_map = map_;
  material.opacity_map = coverage_ == Coverage::Opaque ? TextureMap{} : map_;
  material.opacity_map_coverage = coverage_;
  material.alpha_cutoff.reset();
  if (!material.pbr) return;
  const auto pbr = std::make_shared<PbrMaterial>(*material.pbr);
  pbr->base = vec3(1);
  material.pbr = pbr;
}

}  // namespace durer
