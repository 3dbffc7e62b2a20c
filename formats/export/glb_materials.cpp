#include "formats/export/glb_materials.h"

#include "formats/image/image_writer.h"

namespace durer {
namespace {

nlohmann::json sampler_json(const TextureSampler& sampler) {
  // The rows are in the order of Wrap.
  constexpr std::array kWrapCodes{10497, 33071, 33648};
  constexpr int kNearest = 9728;
  constexpr int kLinear = 9729;
  return {{"wrapS", kWrapCodes[static_cast<size_t>(sampler.wrap[0])]},
          {"wrapT", kWrapCodes[static_cast<size_t>(sampler.wrap[1])]},
          {"magFilter", sampler.magnifies_nearest ? kNearest : kLinear}};
}

}  // namespace

size_t GlbMaterials::image_of(const Channels& channels) {
  const Texture* whole = nullptr;
  bool is_unchanged = true;
  ivec2 size(1);
  decltype(images_)::key_type key{};
  for (int c = 0; c < 4; ++c) {
    const Channel& channel = channels[c];
    if (channel.map == nullptr) continue;
    const Texture* texture = channel.map->texture.get();
    is_unchanged &=
        channel.index == c && channel.scale == 1 && channel.offset == 0 && (whole == nullptr || whole == texture);
    whole = texture;
    size = glm::max(size, texture->size());
    key[c] = {texture, channel.index, channel.scale, channel.offset};
  }
  if (is_unchanged) key = {{{whole, -1, 0, 0}}};
  if (const auto known = images_.find(key); known != images_.end()) return known->second;

  Image packed(is_unchanged ? ivec2(0) : size, pack_rgba(255, 255, 255));
  for (int c = 0; c < 4 && !is_unchanged; ++c) {
    const Channel& channel = channels[c];
    for (int y = 0; channel.map != nullptr && y < size.y; ++y) {
      const View<const Rgba> source = channel.map->texture->level(0);
      for (int x = 0; x < size.x; ++x) {
        const float value =
            unpack_rgba(source.at(x * source.width / size.x, y * source.height / size.y))[channel.index];
        packed.at(x, y) ^= (255 - to_byte(channel.offset + channel.scale * value)) << (8 * c);
      }
    }
  }
  const bool is_jpeg = is_unchanged && !whole->source_jpeg.empty();
  const size_t view = document_.add_view(is_unchanged ? encoded_texture(*whole) : encode_png(packed.view()));
  return images_[key] = document_.add(
             "images",
             {{"bufferView", view}, {"mimeType", is_jpeg ? "image/jpeg" : "image/png"}, {"name", whole->name}});
}

void GlbMaterials::add_texture(nlohmann::json& owner, const char* slot, Channels channels, const ExportPart& part,
                               Written& written) {
  const TextureMap* first = nullptr;
  for (Channel& channel : channels) {
    if (channel.map != nullptr && !part.shows(*channel.map)) channel.map = nullptr;
    if (first == nullptr) first = channel.map;
  }
  if (first == nullptr) return;
  std::vector<TextureMap>& sets = written.uv_sets;
  const auto has_its_uvs = [&](const TextureMap& other) {
    return other.uv_set == first->uv_set && other.transform == first->transform;
  };
  const auto set = static_cast<size_t>(std::find_if(sets.begin(), sets.end(), has_its_uvs) - sets.begin());
  if (set == sets.size()) sets.push_back(*first);
  const size_t image = image_of(channels);
  const size_t sampler = document_.add("samplers", sampler_json(first->sampler));
  owner[slot] = {{"index", document_.add("textures", {{"source", image}, {"sampler", sampler}})}, {"texCoord", set}};
}

void GlbMaterials::add_extensions(const Material& material, const PbrMaterial& pbr, nlohmann::json& json) {
  const auto extend = [&](const char* name, nlohmann::json values) {
    json["extensions"][name] = std::move(values);
    nlohmann::json& used = document_.root["extensionsUsed"];
    if (std::find(used.begin(), used.end(), name) == used.end()) used.push_back(name);
  };
  if (material.is_unlit) extend("KHR_materials_unlit", nlohmann::json::object());
  if (brightest(material.emission) > 1)
    extend("KHR_materials_emissive_strength", {{"emissiveStrength", brightest(material.emission)}});
  if (pbr.ior >= 1 && pbr.ior != PbrMaterial().ior) extend("KHR_materials_ior", {{"ior", pbr.ior}});
  if (pbr.transmission) extend("KHR_materials_transmission", {{"transmissionFactor", pbr.transmission->factor}});
  if (pbr.clearcoat)
    extend("KHR_materials_clearcoat", {{"clearcoatFactor", pbr.clearcoat->weight.factor},
                                       {"clearcoatRoughnessFactor", pbr.clearcoat->roughness.factor}});
  const bool has_layer_maps =
      (pbr.transmission && pbr.transmission->map) ||
      (pbr.clearcoat && (pbr.clearcoat->weight.map || pbr.clearcoat->roughness.map || pbr.clearcoat->normal_map));
  if (has_layer_maps || pbr.specular || pbr.sheen || pbr.volume || pbr.iridescence || pbr.anisotropy ||
      material.specular_map)
    files_.losses.insert("specular, sheen, volume, iridescence and anisotropy layers, and the maps of coats and glass");
}

const GlbMaterials::Written& GlbMaterials::of(const ExportPart& part) {
  const Material& material = *part.material;
  const auto [entry, is_new] =
      materials_.try_emplace({&material, part.submesh->has_uvs, part.submesh->further_uv_sets});
  Written& written = entry->second;
  if (!is_new) return written;
  const PbrMaterial pbr = material.pbr ? *material.pbr : pbr_from_classic(material);
  const vec3 emission = material.emission / std::max(brightest(material.emission), 1.0F);
  const vec4 base = glm::clamp(vec4(pbr.base, pbr.opacity), 0.0F, 1.0F);
  nlohmann::json json{{"name", material.name},
                      {"doubleSided", material.is_double_sided},
                      {"emissiveFactor", {emission.r, emission.g, emission.b}}};
  // A factor stays a factor, unless it has an offset that must be baked into the texture.
  const auto factor_of = [&](const ScalarMap& value) {
    return value.offset != 0 && part.shows(value.map) ? 1 : std::clamp(value.offset + value.factor, 0.0F, 1.0F);
  };
  const auto channel_for = [](const ScalarMap& value) {
    return Channel{&value.map, value.channel, value.offset != 0 ? value.factor : 1, value.offset};
  };
  const auto colour_of = [](const TextureMap& map) { return Channels{{{&map, 0}, {&map, 1}, {&map, 2}, {}}}; };
  nlohmann::json& surface = json["pbrMetallicRoughness"] = {{"baseColorFactor", {base.r, base.g, base.b, base.a}},
                                                            {"metallicFactor", factor_of(pbr.metallic)},
                                                            {"roughnessFactor", factor_of(pbr.roughness)}};
  const Coverage coverage = material.opacity_map ? material.opacity_map_coverage : Coverage::Opaque;
  Channels base_channels = colour_of(material.diffuse_map);
  if (coverage != Coverage::Opaque) base_channels[3] = {&material.opacity_map, material.opacity_channel};
  add_texture(surface, "baseColorTexture", base_channels, part, written);
  add_texture(surface, "metallicRoughnessTexture", {{{}, channel_for(pbr.roughness), channel_for(pbr.metallic), {}}},
              part, written);
  add_texture(json, "normalTexture", colour_of(material.normal_map), part, written);
  add_texture(json, "emissiveTexture", colour_of(material.emission_map), part, written);
  add_texture(json, "occlusionTexture", {{{&pbr.occlusion.map, pbr.occlusion.channel}}}, part, written);
  if (json.contains("normalTexture")) json["normalTexture"]["scale"] = material.bump_strength;
  if (json.contains("occlusionTexture"))
    json["occlusionTexture"]["strength"] = std::clamp(pbr.occlusion.factor, 0.0F, 1.0F);
  if (material.alpha_cutoff || (coverage == Coverage::CutOut && base.a == 1)) {
    json.update({{"alphaMode", "MASK"}, {"alphaCutoff", material.alpha_cutoff.value_or(0.5F)}});
  } else if (base.a < 1 || coverage != Coverage::Opaque || material.uses_vertex_alpha) {
    json["alphaMode"] = "BLEND";
  }
  add_extensions(material, pbr, json);
  written.index = document_.add("materials", std::move(json));
  return written;
}

}  // namespace durer
