#include "formats/gltf/gltf_materials.h"

#include "formats/image/image_reader.h"
#include "renderer/core/error.h"
#include "renderer/material/derived_maps.h"

namespace durer {
namespace {

enum class GltfSlot { Base, Emission, Normal };

struct GltfMapUse {
  GltfSlot slot;
  const tinygltf::Material* source;
  Material* material;
  bool clamp;
};

const tinygltf::Value& older_workflow(const tinygltf::Material& material) {
  return gltf_extension(material.extensions, "KHR_materials_pbrSpecularGlossiness");
}

vec3 unit_colour(const dvec4& colour) { return glm::clamp(dvec3(colour), 0.0, 1.0); }

Material material_from(const tinygltf::Material& source) {
  const tinygltf::Value& older = older_workflow(source);
  const auto extension_number = [&](const char* extension, const char* name, double fallback) {
    return static_cast<float>(gltf_number(gltf_member(gltf_extension(source.extensions, extension), name), fallback));
  };
  const dvec4 base = older.IsObject() ? gltf_vector(gltf_member(older, "diffuseFactor"), dvec4(1))
                                      : gltf_vector(source.pbrMetallicRoughness.baseColorFactor, dvec4(1));
  const double roughness = std::clamp(older.IsObject() ? 1 - gltf_number(gltf_member(older, "glossinessFactor"), 1)
                                                       : source.pbrMetallicRoughness.roughnessFactor,
                                      0.2, 1.0);
  Material material{.name = printable(source.name), .diffuse = unit_colour(base)};
  // The exponent whose highlight is as wide as GGX's (Walter et al., 2007); a narrower one is brighter.
  material.shininess = static_cast<float>(std::max(2 / std::pow(roughness, 4) - 2, 1.0));
  material.specular = vec3(std::min(0.004F * material.shininess, 0.4F));
  material.emission = unit_colour(gltf_vector(source.emissiveFactor, dvec4(0))) *
                      std::max(extension_number("KHR_materials_emissive_strength", "emissiveStrength", 1), 0.0F);
  material.bump_strength = static_cast<float>(std::clamp(source.normalTexture.scale, -100.0, 100.0));
  if (source.alphaMode == "BLEND") material.opacity = static_cast<float>(std::clamp(base.a, 0.0, 1.0));
  if (source.alphaMode == "MASK" && base.a < source.alphaCutoff) material.opacity = 0;
  if (const float clear = extension_number("KHR_materials_transmission", "transmissionFactor", 0); clear > 0) {
    material.illumination = 7;
    material.opacity *= std::max(1 - clear, Material::kClearGlassOpacity);
    material.transmission = material.diffuse;
    material.refractive_index = std::clamp(extension_number("KHR_materials_ior", "ior", 1.5), 1.0F, 10.0F);
  }
  return material;
}

/// Our cut-outs are cut at a half, so alpha is moved to put the material's own limit there.
Image mask_for(View<const Rgba> image, const tinygltf::Material& source) {
  const double factor = gltf_vector(source.pbrMetallicRoughness.baseColorFactor, dvec4(1)).a;
  Image mask(image.size());
  for (int y = 0; y < image.height; ++y) {
    for (int x = 0; x < image.width; ++x)
      mask.at(x, y) = channel_of(image.at(x, y), 3) * factor >= 255 * source.alphaCutoff ? ~0U : 0;
  }
  return mask;
}

void apply_image(View<const Rgba> image, std::span<const GltfMapUse> uses, ThreadPool& pool) {
  std::array<std::shared_ptr<const Texture>, 2> by_kind;
  for (const GltfMapUse& use : uses) {
    const TexelKind kind = use.slot == GltfSlot::Normal ? TexelKind::Data : TexelKind::Colour;
    auto& texture = by_kind[static_cast<size_t>(kind)];
    if (!texture) texture = std::make_shared<Texture>(image, kind, pool);
    const TextureMap map{.texture = texture, .clamp = use.clamp};
    Material& material = *use.material;
    (use.slot == GltfSlot::Base     ? material.diffuse_map
     : use.slot == GltfSlot::Normal ? material.normal_map
                                    : material.emission_map) = map;
    if (use.slot != GltfSlot::Base || use.source->alphaMode == "OPAQUE" || coverage_of(image, 3) == Coverage::Opaque)
      continue;
    material.opacity_map = map;
    material.opacity_map_coverage = coverage_of(image, 3);
    if (use.source->alphaMode != "MASK") continue;
    material.opacity_map.texture =
        std::make_shared<Texture>(mask_for(image, *use.source).view(), TexelKind::Data, pool);
    material.opacity_map_coverage = Coverage::CutOut;
  }
}

}  // namespace

GltfUvs gltf_uvs_of(const tinygltf::Material& material) {
  const tinygltf::TextureInfo& base = material.pbrMetallicRoughness.baseColorTexture;
  const tinygltf::Value& moved = gltf_extension(base.extensions, "KHR_texture_transform");
  const dvec2 scale = gltf_vector(gltf_member(moved, "scale"), dvec4(1));
  const double angle = gltf_number(gltf_member(moved, "rotation"), 0);
  return {static_cast<int>(gltf_number(gltf_member(moved, "texCoord"), base.texCoord)),
          {dvec2(std::cos(angle), -std::sin(angle)) * scale.x, dvec2(std::sin(angle), std::cos(angle)) * scale.y,
           dvec2(gltf_vector(gltf_member(moved, "offset"), dvec4(0)))}};
}

void read_gltf_materials(const GltfDocument& document, std::span<const int> used, Asset& asset, Warnings& warnings,
                         ThreadPool& pool, const Progress& progress) {
  const tinygltf::Model& root = document.root();
  asset.materials.resize(used.size());
  std::map<const tinygltf::Image*, std::vector<GltfMapUse>> uses;
  for (size_t i = 0; i < used.size(); ++i) {
    const tinygltf::Material* source = gltf_entry(root.materials, used[i]);
    if (source == nullptr) continue;
    ++asset.facts.materials;
    asset.materials[i] = material_from(*source);
    const auto use = [&](GltfSlot slot, int index) {
      const tinygltf::Texture* texture = gltf_entry(root.textures, index);
      if (texture == nullptr) return;
      const double webp =
          gltf_number(gltf_member(gltf_extension(texture->extensions, "EXT_texture_webp"), "source"), -1);
      const tinygltf::Image* image =
          gltf_entry(root.images, texture->source >= 0 ? texture->source : static_cast<int>(webp));
      const tinygltf::Sampler* sampler = gltf_entry(root.samplers, texture->sampler);
      const bool clamp = sampler != nullptr && sampler->wrapS == TINYGLTF_TEXTURE_WRAP_CLAMP_TO_EDGE &&
                         sampler->wrapT == sampler->wrapS;
      if (image != nullptr) uses[image].push_back({slot, source, &asset.materials[i], clamp});
    };
    const tinygltf::Value& older_map = gltf_member(gltf_member(older_workflow(*source), "diffuseTexture"), "index");
    use(GltfSlot::Base, static_cast<int>(gltf_number(older_map, source->pbrMetallicRoughness.baseColorTexture.index)));
    use(GltfSlot::Emission, source->emissiveTexture.index);
    use(GltfSlot::Normal, source->normalTexture.index);
  }

  const std::vector jobs(uses.begin(), uses.end());
  std::vector<std::string> failures(jobs.size());
  std::mutex finding;
  pool.for_each(jobs.size(), [&](size_t i, int /*worker*/) {
    try {
      std::unique_lock lock(finding);
      const std::unique_ptr<std::istream> stream = document.open_image(*jobs[i].first);
      lock.unlock();
      apply_image(read_image(*stream, document.file(), progress).view, jobs[i].second, pool);
    } catch (const FileError& error) {
      failures[i] = error.cause();
    }
  });
  for (size_t i = 0; i < jobs.size(); ++i) {
    asset.facts.textures += failures[i].empty() ? 1 : 0;
    if (failures[i].empty()) continue;
    const tinygltf::Image& image = *jobs[i].first;
    const std::string name = image.uri.empty() ? std::to_string(&image - root.images.data()) : in_quotes(image.uri);
    warnings.add("bad texture", document.file(), 0, "the image " + name + " is not used: " + failures[i], kFilesListed);
    // Without its map, a surface would glow all over.
    for (const GltfMapUse& use : jobs[i].second) use.material->emission *= use.slot == GltfSlot::Emission ? 0 : 1;
  }
}

}  // namespace durer
