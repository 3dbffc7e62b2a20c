#include "formats/vrml/vrml_materials.h"

#include <algorithm>
#include <utility>

#include "formats/files/data_uri.h"
#include "formats/files/limits.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

Material material_from(const VrmlNode& source, bool has_faces) {
  constexpr double kExponentScale = 128;
  Material material;
  if (!source) return material;
  const auto colour = [&](const char* field, const dvec4& fallback) {
    return srgb_to_linear(vec3(glm::clamp(source.vector(field, fallback), 0.0, 1.0)));
  };
  material.name = printable(source.name);
  material.diffuse =
      colour("diffuseColor", source.vector("baseColor", dvec4(source.type == "PhysicalMaterial" ? 1 : 0.8)));
  material.specular = colour("specularColor", dvec4(0));
  material.emission = colour("emissiveColor", dvec4(0));
  material.shininess =
      static_cast<float>(std::clamp(source.number("shininess", 0.2) * kExponentScale, 1.0, kExponentScale));
  material.opacity = static_cast<float>(1 - std::clamp(source.number("transparency", 0), 0.0, 1.0));
  if (source.type == "UnlitMaterial") {
    material.diffuse = colour("emissiveColor", dvec4(1));
    material.emission = vec3(0);
    material.is_unlit = true;
  }
  // Lines and points are not lit, and have the emissive colour.
  if (!has_faces && material.emission != vec3(0)) material.diffuse = std::exchange(material.emission, vec3(0));
  return material;
}

void add_physical_values(const VrmlNode& source, Material& material) {
  const auto fraction = [&](const char* field) {
    return static_cast<float>(std::clamp(source.number(field, 1), 0.0, 1.0));
  };
  const auto pbr = std::make_shared<PbrMaterial>();
  pbr->base = material.diffuse;
  pbr->opacity = material.opacity;
  pbr->metallic.factor = fraction("metallic");
  pbr->roughness.factor = fraction("roughness");
  material.pbr = pbr;
}

/// Returns the colour texture that an X3D 4 material holds itself. The node has no type if there is none.
const VrmlNode& own_texture_of(const VrmlNode& material) {
  return material.child(material.type == "UnlitMaterial"      ? "emissiveTexture"
                        : material.type == "PhysicalMaterial" ? "baseTexture"
                                                              : "diffuseTexture");
}

/// An SFImage has its width, its height, its number of channels, and then a number for each pixel from the bottom row
/// up.
std::optional<DecodedImage> pixels_of(std::span<const double> image) {
  const auto is_count = [](double value) { return value >= 1 && value <= kLargestImageSide; };
  if (image.size() < 4 || !is_count(image[0]) || !is_count(image[1]) ||
      image[0] * image[1] > static_cast<double>(image.size() - 3))
    return std::nullopt;
  const bool has_alpha = image[2] == 2 || image[2] == 4;
  const auto pixels = std::make_shared<Image>(ivec2(image[0], image[1]));
  size_t at = 3;
  for (int y = pixels->height(); y-- > 0;) {
    for (int x = 0; x < pixels->width(); ++x, ++at) {
      const auto value = std::abs(image[at]) <= UINT32_MAX ? static_cast<uint32_t>(static_cast<int64_t>(image[at])) : 0;
      const uint32_t colour = has_alpha ? value >> 8 : value;
      const uint32_t rgb = image[2] < 3 ? (colour & 255) * 0x010101 : colour;
      pixels->at(x, y) = pack_rgba(rgb >> 16 & 255, rgb >> 8 & 255, rgb & 255, has_alpha ? value & 255 : 255);
    }
  }
  return DecodedImage{pixels, pixels->view()};
}

}  // namespace

uint32_t VrmlMaterials::index_for(const VrmlNode& shape) {
  const VrmlNode& source = shape.child("appearance").child("material");
  const VrmlNode& own_texture = own_texture_of(source);
  const VrmlNode& given = own_texture ? own_texture : shape.child("appearance").child("texture");
  const VrmlNode& texture = given.type == "MultiTexture" ? given.child("texture") : given;
  const VrmlNode& geometry = shape.child("geometry");
  const VrmlNode& colours = geometry.child("color");
  const bool has_faces = !geometry.type.ends_with("LineSet") && geometry.type != "PointSet";
  const auto [known, is_new] =
      indices_.try_emplace({&source, &texture, colours.type, has_faces}, static_cast<uint32_t>(all.size()));
  if (!is_new) return known->second;
  Material& material = all.emplace_back(material_from(source, has_faces));
  if (colours) material.diffuse = vec3(1);
  material.uses_vertex_alpha = colours.type == "ColorRGBA";
  warn_of_skipped_maps(source);
  if (given["texture"].nodes.size() > 1)
    warnings_.add("layers", given.file->name, given.line, "only the first image of a MultiTexture is used");
  // VRML 1.0 turns texturing off with an empty Texture2.
  const bool is_off =
      texture.type == "Texture2" && texture.word("filename").empty() && texture["image"].numbers.size() < 4;
  if (const ColourTexture* image = texture && !is_off ? image_of(texture) : nullptr) {
    const vec3 tint = material.diffuse;
    image->apply_to(material);
    // A material's own texture multiplies its colour, and an Appearance's replaces it.
    if (own_texture) material.diffuse = tint;
    const auto wrap = [&](const char* field) { return texture.flag(field) ? Wrap::Repeat : Wrap::Clamp; };
    material.diffuse_map.sampler.wrap = material.opacity_map.sampler.wrap = {wrap("repeatS"), wrap("repeatT")};
  }
  if (source.type == "PhysicalMaterial") add_physical_values(source, material);
  return known->second;
}

void VrmlMaterials::warn_of_skipped_maps(const VrmlNode& material) {
  for (const auto& [name, field] : material.fields) {
    if (name.ends_with("Texture") && !field.nodes.empty() && field.nodes.front() != &own_texture_of(material))
      warnings_.add("map", material.file->name, material.line,
                    "a material's " + in_quotes(name) + " is not supported, and is ignored");
  }
}

const ColourTexture* VrmlMaterials::image_of(const VrmlNode& texture) {
  if (const auto known = embedded_.find(&texture); known != embedded_.end()) return &known->second;
  if (const std::optional<DecodedImage> pixels = pixels_of(texture["image"].numbers))
    return &embedded_.try_emplace(&texture, *pixels, pool_).first->second;
  const std::vector<std::string>& names = texture[texture.type == "Texture2" ? "filename" : "url"].words;
  std::string cause = names.empty() ? "it has no image" : in_quotes(names.front()) + " is not found";
  for (const std::string& name : names) {
    try {
      if (is_data_uri(name)) {
        const DecodedImage image = read_image(*open_own_memory(data_of_uri(name).value_or("")), "its data", progress_);
        return &embedded_.try_emplace(&texture, image, pool_).first->second;
      }
      const std::optional<std::filesystem::path> found = files_.find(name, texture.file->path);
      if (!found) continue;
      const auto [image, is_new] = images_.try_emplace(*found);
      if (is_new) image->second.emplace(*found, files_, pool_, progress_);
      return image->second ? &*image->second : nullptr;
    } catch (const FileError& error) {
      cause = error.what();
    }
  }
  warnings_.add("texture", texture.file->name, texture.line, "a texture is not used: " + cause, kFilesListed);
  return nullptr;
}

size_t VrmlMaterials::texture_count() const {
  return embedded_.size() + static_cast<size_t>(std::count_if(images_.begin(), images_.end(), [](const auto& image) {
           return image.second.has_value();
         }));
}

glm::dmat3x2 uv_transform_of(const VrmlNode& node) {
  const dvec2 centre = node.vector("center", dvec4(0));
  const dvec2 scale = node.vector("scale", dvec4(1));
  const double angle = node.number("rotation", 0) * node.radians_per_unit();
  const glm::dmat2 linear(scale * dvec2(std::cos(angle), std::sin(angle)),
                          scale * dvec2(-std::sin(angle), std::cos(angle)));
  return {linear[0], linear[1], linear * (dvec2(node.vector("translation", dvec4(0))) + centre) - centre};
}

}  // namespace durer
