#include "app/viewer/tools/texture_viewer.h"

namespace durer {
namespace {

/// Returns the smallest mip level that still has a texel for each pixel.
View<const Rgba> level_for(const Texture& texture, ivec2 size) {
  int level = 0;
  while (level + 1 < texture.levels() && texture.size(level + 1).x >= size.x) ++level;
  return texture.level(level);
}

/// Marks the pixels of a line, which wraps around the mask's sides like a repeating texture.
void mark_uv_edge(const vec2& from, const vec2& to, Plane<uint8_t>& mask) {
  // An edge that crosses the texture more often than this says nothing about the layout.
  constexpr float kMaxRepeats = 8;
  const vec2 size = mask.size();
  if (!(glm::length(to - from) < kMaxRepeats) || !(glm::length(from) < 1e6F)) return;
  const int steps = static_cast<int>(glm::length((to - from) * size)) + 1;
  for (int i = 0; i <= steps; ++i) {
    const vec2 uv = glm::fract(glm::mix(from, to, static_cast<float>(i) / static_cast<float>(steps)));
    const ivec2 pixel = glm::min(ivec2(vec2(uv.x, 1 - uv.y) * size), mask.size() - 1);
    mask.at(pixel.x, pixel.y) = 1;
  }
}

Plane<uint8_t> uv_layout(const TextureMap& map, ivec2 size, const Asset& asset, uint32_t material,
                         const Progress& progress) {
  Plane<uint8_t> mask(size, 0);
  for (const std::shared_ptr<const Geometry>& mesh : asset.meshes) {
    for (const Cluster& cluster : mesh->clusters) {
      progress.throw_if_cancelled();
      const Submesh& submesh = mesh->submeshes[cluster.submesh];
      if (submesh.material != material || submesh.primitive != Primitive::Triangle || !submesh.has_uv_set(map.uv_set))
        continue;
      for (const ClusterPrimitive& triangle : mesh->primitives_of(cluster)) {
        const auto uv = [&](int k) { return map.transform * vec3(mesh->uv_of(triangle.vertex(k % 3), map.uv_set), 1); };
        for (int k = 0; k < 3; ++k) {
          if ((triangle.edges >> k & 1) != 0) mark_uv_edge(uv(k), uv(k + 1), mask);
        }
      }
    }
  }
  return mask;
}

}  // namespace

Image texture_sheet(const TextureMap& map, ivec2 size, const Scene& scene, const std::optional<PartId>& material,
                    const Progress& progress) {
  constexpr int kCheckerPixels = 12;
  constexpr vec3 kLineColour(0.1F, 1, 0.9F);
  // The lines are translucent, so that a dense layout leaves the texture visible.
  constexpr float kLineOpacity = 0.55F;
  const Plane<uint8_t> lines =
      material ? uv_layout(map, size, *scene.models[material->model].asset, material->index, progress)
               : Plane<uint8_t>(size, 0);
  const View<const Rgba> texels = level_for(*map.texture, size);
  const bool has_alpha = map.texture->kind() == TexelKind::Colour;
  Image sheet(size);
  for (int y = 0; y < size.y; ++y) {
    for (int x = 0; x < size.x; ++x) {
      const ivec2 at = (vec2(x, y) + 0.5F) * vec2(texels.size()) / vec2(size);
      const vec4 texel = unpack_rgba(texels.at(std::min(at.x, texels.width - 1), std::min(at.y, texels.height - 1)));
      const vec3 checker((x / kCheckerPixels + y / kCheckerPixels) % 2 == 0 ? 0.3F : 0.4F);
      const vec3 colour = glm::mix(checker, vec3(texel), has_alpha ? texel.a : 1);
      sheet.at(x, y) = pack_rgba(
          lines.at(x, y) != 0 ? glm::mix(colour, kLineColour * (colour.g > 0.6F ? 0.3F : 1), kLineOpacity) : colour);
    }
  }
  return sheet;
}

std::shared_ptr<const Image> TextureViewer::sheet(const std::shared_ptr<const Scene>& scene, ivec2 size) {
  if (choice != started_ || size != size_) {
    if (!started_ || started_->map != choice->map) sheet_.reset();
    started_ = choice;
    size_ = size;
    task_.start([scene, size, chosen = *choice](Progress& progress) {
      return texture_sheet(chosen.map, size, *scene, chosen.shows_uvs ? std::optional(chosen.material) : std::nullopt,
                           progress);
    });
  }
  if (task_.has_finished()) sheet_ = std::make_shared<const Image>(task_.take());
  return sheet_;
}

}  // namespace durer
