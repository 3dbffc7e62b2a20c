#include "renderer/lighting/fingerprint.h"

#include <algorithm>
#include <map>

#include "renderer/core/hash.h"

namespace durer {
namespace {

class MaterialHasher {
 public:
  explicit MaterialHasher(DecodeJpeg* decode) : decode_(decode) {}

  uint64_t operator()(const Material& material) {
    hash_ = hash_with(0, static_cast<uint64_t>(material.illumination));
    for (const vec3& colour : {material.diffuse, material.specular, material.emission, material.transmission})
      add({colour.r, colour.g, colour.b});
    add({material.opacity, material.translucency.value_or(-1)});
    for (const TextureMap* map : {&material.diffuse_map, &material.emission_map, &material.opacity_map}) {
      hash_ = hash_with(
          hash_,
          *map ? hash_of(*map->texture, map == &material.opacity_map ? material.alpha_cutoff : std::nullopt) : 0);
      // The file format cannot express rotation, mirroring, or the transforms of further UV sets.
      const glm::mat3x2 moved = map->uv_set == 0 ? map->transform : glm::mat3x2(1);
      const bool clamps = map->sampler.wrap == TextureSampler::clamped().wrap;
      add({moved[0].x, moved[1].y, moved[2].x, moved[2].y, map->base, map->gain, clamps ? 1.0F : 0.0F});
    }
    return hash_;
  }

 private:
  /// Hashes values rounded to 12 bits, because pow() differs in the last bit between libraries.
  void add(std::initializer_list<float> values) {
    for (const float value : values) hash_ = hash_with(hash_, (glm::floatBitsToUint(value + 0.0F) + 0x400) >> 11);
  }

  /// Hashes a texture's texels after alpha bleeding or, if `cutoff` is given, its alpha mask.
  uint64_t hash_of(const Texture& texture, std::optional<float> cutoff) {
    const auto [entry, is_new] = textures_.try_emplace({&texture, cutoff}, 0);
    const Image decoded = is_new && !texture.source_jpeg.empty() ? decode_(texture.source_jpeg) : Image();
    const View<const Rgba> image = decoded.width() > 0 ? decoded.view() : texture.level(0);
    std::vector<Rgba> row;
    for (int y = 0; is_new && y < image.height; ++y) {
      row.assign(image.row(y), image.row(y) + image.width);
      if (texture.kind() == TexelKind::OpaqueColour) copy_row_without_fringes(image, row.data(), y);
      for (size_t x = 0; cutoff && x < row.size(); ++x)
        row[x] = static_cast<float>(channel_of(row[x], 3)) >= 255 * *cutoff ? ~0U : 0;
      entry->second = hash_with(entry->second, bytes_of(row.data(), row.size()));
    }
    return entry->second;
  }

  DecodeJpeg* decode_;
  uint64_t hash_ = 0;
  std::map<std::pair<const Texture*, std::optional<float>>, uint64_t> textures_;
};

uint64_t hash_of_place(const Model& model, const Normalisation& normalisation) {
  const uint64_t placed = hash_with(0, bytes_of(&model.placement));
  return hash_with(hash_with(placed, bytes_of(&normalisation.centre)), bytes_of(&normalisation.scale));
}

}  // namespace

Fingerprint fingerprint_of(const Surfaces& surfaces, DecodeJpeg* decode, Progress& progress) {
  Fingerprint print;
  MaterialHasher hash_material(decode);
  std::vector<std::pair<uint64_t, uint32_t>> hashes;
  hashes.reserve(surfaces.count());
  double normals = 0;
  for (const Surfaces::Span& span : surfaces.spans()) {
    const Geometry& geometry = surfaces.geometry_of(span);
    const uint64_t place =
        hash_of_place(surfaces.scene().models[surfaces.meshes()[span.mesh].shown.model], geometry.normalisation);
    const uint64_t material = hash_material(*span.material);
    for (uint32_t triangle = span.first; triangle < span.first + span.count; ++triangle) {
      progress.throw_if_cancelled();
      uint64_t shape = place;
      uint64_t attributes = material;
      for (int k = 0; k < 3; ++k) {
        const uint32_t vertex = surfaces.primitive_of(span, triangle).vertex(k);
        shape = hash_with(shape, bytes_of(&geometry.vertices[vertex].position));
        if (span.submesh->has_uvs) attributes = hash_with(attributes, bytes_of(&geometry.attributes[vertex].uv));
        if (span.submesh->has_colours)
          attributes = hash_with(attributes, geometry.attributes[vertex].colour | pack_rgba(0, 0, 0));
        const vec3 signs = vec3(shape & 2, shape >> 1 & 2, shape >> 2 & 2) - 1.0F;
        normals += glm::dot(unpack_normal(geometry.vertices[vertex].normal), signs);
      }
      print.geometry += shape;
      print.materials += hash_with(shape, attributes);
      hashes.emplace_back(shape, triangle);
    }
  }
  print.normals = static_cast<float>(normals / std::sqrt(9.0 * surfaces.count() + 1));
  std::sort(hashes.begin(), hashes.end());
  for (const auto& entry : hashes) print.order.push_back(entry.second);
  return print;
}

}  // namespace durer
