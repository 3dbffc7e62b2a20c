#include "helpers/assimp/materials.h"

#include <algorithm>
#include <cmath>

#include "formats/gltf/separate_maps.h"
#include "helpers/channel.h"
#include "renderer/core/colour.h"
#include "renderer/core/text.h"

namespace durer::helper {
namespace {

template <class T>
T value_of(const aiMaterial& material, const char* key, unsigned type, unsigned index, T fallback) {
  material.Get(key, type, index, fallback);
  return fallback;
}

int wrap_of(aiTextureMapMode mode) {
  constexpr int kRepeat = 10497;
  constexpr int kClampToEdge = 33071;
  constexpr int kMirroredRepeat = 33648;
  return mode == aiTextureMapMode_Clamp ? kClampToEdge : mode == aiTextureMapMode_Mirror ? kMirroredRepeat : kRepeat;
}

/// Wraps an embedded texture as a TGA. Its texels already have that layout: blue, green, red and alpha, from the top.
std::string as_tga(const aiTexture& texture) {
  const std::array<uint16_t, 9> header{
      0, 2, 0, 0, 0, 0, static_cast<uint16_t>(texture.mWidth), static_cast<uint16_t>(texture.mHeight), 0x2820};
  return std::string(reinterpret_cast<const char*>(header.data()), sizeof header)
      .append(reinterpret_cast<const char*>(texture.pcData), sizeof(aiTexel) * texture.mWidth * texture.mHeight);
}

/// A name in a legacy code page is percent-encoded, so that Durer gets its bytes and can try each code page.
std::string uri_of(const std::string& name) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  if (is_utf8(name)) return name;
  std::string uri;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    uri += byte < 128 && c != '%' ? std::string{c} : std::string{'%', kDigits[byte / 16], kDigits[byte % 16]};
  }
  return uri;
}

}  // namespace

std::string as_valid_utf8(const std::string& name) {
  if (is_utf8(name)) return name;
  std::string text;
  for (const char c : name) append_utf8(text, static_cast<unsigned char>(c));
  return text;
}

size_t Materials::index_for(const Use& use) {
  const auto [known, is_new] = materials_.try_emplace(use);
  if (is_new) known->second = glb_.add("materials", convert(*scene_.mMaterials[use.material], use));
  return known->second;
}

/// Writers use an opacity of 0, and a transparency factor of 1, to mean that there is no transparency.
float Materials::opacity_of(const aiMaterial& source) const {
  const float stated = value_of(source, AI_MATKEY_OPACITY, 1.0F);
  const float factor = is_fbx_ ? value_of(source, AI_MATKEY_TRANSPARENCYFACTOR, 0.0F) : 0;
  return stated > 0 && stated < 1 ? stated : factor > 0 && factor < 1 ? 1 - factor : 1;
}

size_t Materials::image_for(const aiString& name) {
  const auto [known, is_new] = images_.try_emplace(name.C_Str());
  if (!is_new) return known->second;
  const aiTexture* own = scene_.GetEmbeddedTexture(name.C_Str());
  if (own == nullptr) return known->second = glb_.add("images", {{"uri", uri_of(name.C_Str())}});
  const std::string bytes =
      own->mHeight == 0 ? std::string(reinterpret_cast<const char*>(own->pcData), own->mWidth) : as_tga(*own);
  return known->second = glb_.add("images", {{"bufferView", glb_.add_view(bytes.data(), bytes.size())}});
}

json Materials::texture_of(const aiMaterial& source, std::initializer_list<aiTextureType> types) {
  for (const aiTextureType type : types) {
    aiString name;
    unsigned set = 0;
    std::array modes{aiTextureMapMode_Wrap, aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    if (source.GetTexture(type, 0, &name, nullptr, &set, nullptr, nullptr, modes.data()) != aiReturn_SUCCESS ||
        name.length == 0)
      continue;
    const size_t sampler = glb_.add("samplers", {{"wrapS", wrap_of(modes[0])}, {"wrapT", wrap_of(modes[1])}});
    return {{"index", glb_.add("textures", {{"source", image_for(name)}, {"sampler", sampler}})},
            {"texCoord", set < AI_MAX_NUMBER_OF_TEXTURECOORDS ? set : 0}};
  }
  return nullptr;
}

json Materials::convert(const aiMaterial& source, const Use& use) {
  const auto linear = [&](const aiColor3D& colour) {
    const auto channel = [&](float value) { return is_fbx_ ? value : srgb_to_linear(value); };
    return json{channel(colour.r), channel(colour.g), channel(colour.b)};
  };
  const json base_map = texture_of(source, {aiTextureType_BASE_COLOR, aiTextureType_DIFFUSE});
  const json emission_map = texture_of(source, {aiTextureType_EMISSION_COLOR, aiTextureType_EMISSIVE});
  // In these formats a map replaces its colour, and does not tint it.
  json base = linear(!base_map.is_null() || use.has_vertex_colours
                         ? aiColor3D(1)
                         : value_of(source, AI_MATKEY_COLOR_DIFFUSE, aiColor3D(0.8F)));
  const float opacity = opacity_of(source);
  base.push_back(opacity);
  // The GGX lobe that is as wide as the Phong one (Walter et al., 2007).
  const bool has_highlight = !value_of(source, AI_MATKEY_COLOR_SPECULAR, aiColor3D(0)).IsBlack();
  const float roughness =
      has_highlight ? std::pow(2 / (std::max(value_of(source, AI_MATKEY_SHININESS, 0.0F), 0.0F) + 2), 0.25F) : 0.9F;
  json opacity_map = texture_of(source, {aiTextureType_OPACITY});
  // If the colour map is also the opacity map, only its alpha is meant, and not its brightness.
  const auto image_of = [&](const json& map) { return glb_.root["textures"][map["index"].get<size_t>()]["source"]; };
  if (!opacity_map.is_null() && !base_map.is_null() && image_of(opacity_map) == image_of(base_map))
    opacity_map = nullptr;
  const json metal_map = texture_of(source, {aiTextureType_METALNESS});
  // FBX has no slot for roughness, so Blender writes that map as the exponent's.
  const json rough_map = texture_of(
      source, {aiTextureType_DIFFUSE_ROUGHNESS, is_fbx_ ? aiTextureType_SHININESS : aiTextureType_DIFFUSE_ROUGHNESS});
  if (source.GetTextureCount(aiTextureType_HEIGHT) + source.GetTextureCount(aiTextureType_DISPLACEMENT) > 0)
    warn(std::string("the height map of the material \"") + source.GetName().C_Str() +
         "\" is not supported, and is ignored");
  return {{"name", as_valid_utf8(source.GetName().C_Str())},
          {"doubleSided", use.is_double_sided},
          {"alphaMode", opacity < 1 || !opacity_map.is_null() ? "BLEND" : "OPAQUE"},
          {"pbrMetallicRoughness",
           {{"baseColorFactor", base},
            {"baseColorTexture", base_map},
            {"metallicFactor", metal_map.is_null() ? value_of(source, AI_MATKEY_METALLIC_FACTOR, 0.0F) : 1},
            {"roughnessFactor", rough_map.is_null() ? roughness : 1}}},
          {"extensions",
           {{kSeparateMaps,
             {{"metallic", metal_map}, {"roughness", rough_map}, {"opacity", opacity_map}, {"judgeAlpha", true}}},
            {"KHR_materials_specular", {{"specularColorTexture", texture_of(source, {aiTextureType_SPECULAR})}}}}},
          {"occlusionTexture", texture_of(source, {aiTextureType_AMBIENT_OCCLUSION})},
          {"normalTexture", texture_of(source, {aiTextureType_NORMALS, aiTextureType_NORMAL_CAMERA})},
          {"emissiveTexture", emission_map},
          {"emissiveFactor",
           linear(!emission_map.is_null() ? aiColor3D(1) : value_of(source, AI_MATKEY_COLOR_EMISSIVE, aiColor3D(0)))}};
}

}  // namespace durer::helper
