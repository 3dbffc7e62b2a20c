#include "formats/threemf/threemf_properties.h"

#include <charconv>

#include "formats/files/data_uri.h"
#include "formats/image/image_reader.h"
#include "formats/text/numbers.h"
#include "renderer/core/error.h"

namespace durer {
namespace {

std::vector<uint32_t> indices_among(std::string_view text) {
  std::vector<uint32_t> indices;
  for (std::string_view word; !(word = take_word(text)).empty();) indices.push_back(index_in(word));
  return indices;
}

}  // namespace

Rgba parse_3mf_colour(std::string_view text) {
  const auto byte = [&](size_t index, uint32_t value) {
    if (text.size() >= 3 + 2 * index) std::from_chars(&text[1 + 2 * index], &text[1 + 2 * index] + 2, value, 16);
    return value;
  };
  return pack_rgba(byte(0, 204), byte(1, 204), byte(2, 204), byte(3, 0) == 0 ? 255 : byte(3, 0));
}

PropertyGroups::PropertyGroups(pugi::xml_node resources, const PackageContext& context) : context_(context) {
  for_each_child(resources, "texture2d",
                 [&](pugi::xml_node texture) { textures_[index_in(attribute_named(texture, "id"))] = texture; });
  for (const pugi::xml_node group : resources.children()) {
    std::vector<CornerLook> looks;
    read_group(group, looks);
    if (!looks.empty()) groups_[index_in(attribute_named(group, "id"))] = std::move(looks);
  }
}

const CornerLook* PropertyGroups::look_of(uint32_t group, uint32_t index) const {
  const auto found = groups_.find(group);
  return found != groups_.end() && index < found->second.size() ? &found->second[index] : nullptr;
}

uint32_t PropertyGroups::add_material(Material material) {
  context_.asset.materials.push_back(std::move(material));
  ++context_.asset.statistics.materials;
  return static_cast<uint32_t>(context_.asset.materials.size() - 1);
}

uint32_t PropertyGroups::material_of_texture(uint32_t id) {
  const auto [known, is_new] = texture_materials_.try_emplace(id, 0);
  if (!is_new) return known->second;
  const pugi::xml_node source = textures_[id];
  const std::string_view name = attribute_named(source, "path");
  try {
    const ZipArchive::Entry* entry = context_.package.entry_named(name);
    if (entry == nullptr) entry = context_.package.entry_named(percent_decoded(name));
    if (entry == nullptr) throw FileError(context_.file, "it was not found");
    const DecodedImage image =
        read_image(*open_own_memory(context_.package.unpack(*entry)), context_.file, context_.progress);
    const auto wrap = [&](const char* axis) {
      const std::string_view style = attribute_named(source, axis);
      return style == "mirror" ? Wrap::Mirror : style == "clamp" || style == "none" ? Wrap::Clamp : Wrap::Repeat;
    };
    // A printed surface is opaque. Where a texture is transparent, the material under it is visible.
    Image solid(image.view.size());
    for (int y = 0; y < solid.height(); ++y) {
      for (int x = 0; x < solid.width(); ++x) {
        const vec4 texel = unpack_rgba(image.view.at(x, y));
        solid.at(x, y) = pack_rgba(glm::mix(vec3(0.8F), vec3(texel), texel.a));
      }
    }
    Material material{.name = printable(name.substr(name.rfind('/') + 1)), .diffuse = vec3(1)};
    material.diffuse_map = {
        .texture = std::make_shared<Texture>(solid.view(), TexelKind::Colour, context_.pool),
        .sampler = {{wrap("tilestyleu"), wrap("tilestylev")}, attribute_named(source, "filter") == "nearest"}};
    ++context_.asset.statistics.textures;
    known->second = add_material(std::move(material));
  } catch (const FileError& error) {
    context_.warnings.add("bad texture", context_.file, 0,
                          "the texture " + in_quotes(name) + " is not used: " + error.cause(), kFilesListed);
  }
  return known->second;
}

/// If there are several layers, the top one is used.
CornerLook PropertyGroups::layered(const std::vector<uint32_t>& groups, std::string_view indices) const {
  const std::vector<uint32_t> chosen = indices_among(indices);
  const CornerLook* top =
      groups.empty() ? nullptr : look_of(groups.back(), chosen.size() >= groups.size() ? chosen[groups.size() - 1] : 0);
  return top != nullptr ? *top : CornerLook{};
}

void PropertyGroups::read_group(pugi::xml_node group, std::vector<CornerLook>& looks) {
  const std::string_view kind = local_name(group.name());
  if (kind == "basematerials") {
    for_each_child(group, "base", [&](pugi::xml_node base) {
      const vec4 colour = unpack_rgba(parse_3mf_colour(attribute_named(base, "displaycolor")));
      looks.push_back({add_material({.name = printable(attribute_named(base, "name")),
                                     .diffuse = srgb_to_linear(vec3(colour)),
                                     .opacity = colour.a})});
    });
  } else if (kind == "colorgroup") {
    for_each_child(group, "color", [&](pugi::xml_node colour) {
      looks.push_back({1, parse_3mf_colour(attribute_named(colour, "color")) | pack_rgba(0, 0, 0)});
    });
  } else if (kind == "texture2dgroup") {
    const uint32_t material = material_of_texture(index_in(attribute_named(group, "texid")));
    for_each_child(group, "tex2coord", [&](pugi::xml_node place) {
      looks.push_back({material, std::nullopt,
                       dvec2(number_in(attribute_named(place, "u")), number_in(attribute_named(place, "v")))});
    });
  } else if (kind == "multiproperties") {
    context_.warnings.add("layers", context_.file, 0,
                          "layered colours are not blended, so only the top layer is shown");
    const std::vector<uint32_t> layers = indices_among(attribute_named(group, "pids"));
    for_each_child(group, "multi",
                   [&](pugi::xml_node multi) { looks.push_back(layered(layers, attribute_named(multi, "pindices"))); });
  } else if (kind == "compositematerials") {
    context_.warnings.add("mixtures", context_.file, 0, "mixtures of materials are shown as the first of them");
    const std::vector<uint32_t> base{index_in(attribute_named(group, "matid"))};
    const CornerLook first = layered(base, attribute_named(group, "matindices"));
    for_each_child(group, "composite", [&](pugi::xml_node /*mixture*/) { looks.push_back(first); });
  }
}

}  // namespace durer
