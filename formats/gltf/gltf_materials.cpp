#include "formats/gltf/gltf_materials.h"

#include <set>

#include "formats/files/limits.h"

namespace durer {

GltfMaterials::Choices GltfMaterials::choices_of(GltfValue primitive) const {
  const auto existing = [&](GltfValue index) { return source_of(index.index()) ? index.index() : std::nullopt; };
  Choices choices{{kDefault, existing(primitive["material"])}};
  for (const GltfValue mapping : primitive.extension("KHR_materials_variants")["mappings"].entries()) {
    for (const GltfValue variant : mapping["variants"].entries())
      choices.try_emplace(variant.index().value_or(kDefault), existing(mapping["material"]));
  }
  return choices;
}

const GltfMaterials::Demands& GltfMaterials::demands_of(GltfValue primitive) {
  const auto [number, is_new] = numbers_.try_emplace(choices_of(primitive), entries_.size());
  if (!is_new) return entries_[number->second].demands;
  const Choices& choices = number->first;
  const GltfUvLayout layout(source_of(choices.at(kDefault))["pbrMetallicRoughness"]["baseColorTexture"]);
  Entry& entry = entries_.emplace_back(Entry{choices, {static_cast<uint32_t>(number->second), layout}});
  for (const auto& [variant, index] : choices) {
    const auto [made, is_unread] = entry.materials.try_emplace(index);
    if (!is_unread) continue;
    const GltfValue source = source_of(index);
    read_gltf_material(source, textures_, entry.demands.uvs, made->second);
    const PbrMaterial& pbr = *made->second.pbr;
    entry.demands.tangents |= source["normalTexture"] || pbr.anisotropy || pbr.clearcoat;
    entry.demands.own_units |= pbr.volume.has_value();
  }
  return entry.demands;
}

std::vector<Material> GltfMaterials::materials_in(size_t variant) const {
  std::vector<Material> materials;
  materials.reserve(entries_.size());
  for (const Entry& entry : entries_)
    materials.push_back(entry.materials.at(entry.choices.at(entry.choices.count(variant) > 0 ? variant : kDefault)));
  return materials;
}

void GltfMaterials::finish(Asset& asset, Preview* preview, ThreadPool& pool, const Progress& progress) {
  std::map<const Texture*, Coverage> coverages;
  const auto show = [&] {
    Asset so_far = asset;
    so_far.materials = unshared(materials_in(kDefault));
    for (size_t i = 0; i < entries_.size(); ++i)
      finish_gltf_material(source_of(entries_[i].choices.at(kDefault)), coverages, so_far.materials[i]);
    preview->offer({std::make_shared<const Asset>(std::move(so_far))});
  };
  asset.statistics.textures = textures_.load(pool, progress, preview != nullptr ? show : std::function<void()>());
  std::set<size_t> shown;
  for (Entry& entry : entries_) {
    if (const std::optional<size_t> index = entry.choices.at(kDefault)) shown.insert(*index);
    for (auto& [index, material] : entry.materials) {
      finish_gltf_material(source_of(index), coverages, material);
      if (!index && has_colours_without_material) material.diffuse = vec3(1);
    }
  }
  asset.statistics.materials = shown.size();
  asset.materials = materials_in(kDefault);

  const GltfValue variants = document_.root().extension("KHR_materials_variants")["variants"];
  if (uint64_t{variants.size()} * entries_.size() > kMaxVariantMaterials) {
    return warnings_.add("variants", document_.file(), 0,
                         "its variants are left out: they have more materials in all than the limit of " +
                             with_thousands(kMaxVariantMaterials));
  }
  for (size_t i = 0; i < variants.size(); ++i) {
    const std::string_view name = variants[i]["name"].text();
    asset.variants.push_back({name.empty() ? "Variant " + std::to_string(i) : printable(name), materials_in(i)});
  }
}

}  // namespace durer
