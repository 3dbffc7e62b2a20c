#include "formats/retexture.h"

#include <map>

#include "formats/files/disk_files.h"
#include "formats/image/colour_texture.h"
#include "renderer/geometry/box_mapping.h"
#include "renderer/geometry/geometry_kind.h"

namespace durer {

Scene with_texture(Scene scene, const std::filesystem::path& image, ThreadPool& pool, Progress& progress) {
  const ColourTexture texture(image, DiskFiles(image), pool, progress);
  std::map<std::shared_ptr<const Asset>, std::shared_ptr<Asset>> made;
  for (Model& model : scene.models) {
    std::shared_ptr<Asset>& asset = made[model.asset];
    const bool has_uvs = model.asset->has_uvs();
    if (!asset) {
      asset = std::make_shared<Asset>(*model.asset);
      for (auto& mesh : asset->meshes) {
        if (std::optional<Geometry> clusters = mesh->kind().to_clusters(*mesh, pool, progress))
          mesh = std::make_shared<Geometry>(std::move(*clusters));
        if (!has_uvs) mesh = std::make_shared<Geometry>(box_mapped(*mesh, progress));
      }
      if (!has_uvs && std::exchange(asset->animation, nullptr))
        asset->warnings.push_back(
            asset->name + ": it has no texture coordinates, so with the image laid on it its clips are left out");
      asset->for_each_material([&](Material& material) { texture.apply_to(material); });
      asset->statistics.textures = 1;
      asset->sources.push_back(image);
    }
    model.asset = asset;
    model.pose.reset();
    if (!has_uvs) model.lods.reset();
  }
  return scene;
}

}  // namespace durer
