#include "formats/vrml/vrml_materials.h"

#include <algorithm>
#include <utility>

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
  material.diffuse = colour("diffuseColor", source.vector("baseColor", dvec4(0.8)));
  material.specular = colour("specularColor", dvec4(0));
  material.emission = colour("emissiveColor", dvec4(0));
  material.shininess =
      static_cast<float>(std::clamp(source.number("shininess", 0.2) * kExponentScale, 1.0, kExponentScale));
  material.opacity = static_cast<float>(1 - std::clamp(source.number("transparency", 0), 0.0, 1.0));
  // Lines and points are not lit, and have the emissive colour.
  if (!has_faces && material.emission != vec3(0)) material.diffuse = std::exchange(material.emission, vec3(0));
  return material;
}

}  // namespace

uint32_t VrmlMaterials::index_for(const VrmlNode& shape) {
  const VrmlNode& source = shape.child("appearance").child("material");
  const VrmlNode& texture = shape.child("appearance").child("texture");
  const VrmlNode& geometry = shape.child("geometry");
  const bool has_colours = static_cast<bool>(geometry.child("color"));
  const bool has_faces = geometry.type != "IndexedLineSet" && geometry.type != "PointSet";
  const auto [known, is_new] =
      indices_.try_emplace({&source, &texture, has_colours, has_faces}, static_cast<uint32_t>(all.size()));
  if (!is_new) return known->second;
  Material& material = all.emplace_back(material_from(source, has_faces));
  if (has_colours) material.diffuse = vec3(1);
  if (const ColourTexture* image = texture ? image_of(texture) : nullptr) {
    image->apply_to(material);
    const auto wrap = [&](const char* field) { return texture.flag(field) ? Wrap::Repeat : Wrap::Clamp; };
    material.diffuse_map.sampler.wrap = material.opacity_map.sampler.wrap = {wrap("repeatS"), wrap("repeatT")};
  }
  return known->second;
}

const ColourTexture* VrmlMaterials::image_of(const VrmlNode& texture) {
  const std::vector<std::string>& names = texture[texture.type == "Texture2" ? "filename" : "url"].words;
  std::string cause = names.empty() ? "only images in files are read" : in_quotes(names.front()) + " is not found";
  for (const std::string& name : names) {
    const std::optional<std::filesystem::path> found = files_.find(name, path_);
    if (!found) continue;
    const auto [image, is_new] = images_.try_emplace(*found);
    try {
      if (is_new) image->second.emplace(*found, files_, pool_, progress_);
      return image->second ? &*image->second : nullptr;
    } catch (const FileError& error) {
      cause = error.what();
    }
  }
  warnings_.add("texture", display_name(path_), texture.line, "a texture is not used: " + cause, kFilesListed);
  return nullptr;
}

size_t VrmlMaterials::texture_count() const {
  return static_cast<size_t>(
      std::count_if(images_.begin(), images_.end(), [](const auto& image) { return image.second.has_value(); }));
}

glm::dmat3x2 uv_transform_of(const VrmlNode& node) {
  const dvec2 centre = node.vector("center", dvec4(0));
  const dvec2 scale = node.vector("scale", dvec4(1));
  const double angle = node.number("rotation", 0);
  const glm::dmat2 linear(scale * dvec2(std::cos(angle), std::sin(angle)),
                          scale * dvec2(-std::sin(angle), std::cos(angle)));
  return {linear[0], linear[1], linear * (dvec2(node.vector("translation", dvec4(0))) + centre) - centre};
}

}  // namespace durer
