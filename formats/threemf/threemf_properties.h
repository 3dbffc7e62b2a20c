// The colours and textures that one model part of a 3MF package offers its triangles.
#pragma once

#include "formats/files/warnings.h"
#include "formats/mesh/asset_builder.h"
#include "formats/xml/xml.h"
#include "formats/zip/zip_archive.h"
#include "renderer/scene/asset.h"

namespace durer {

/// The material, colour and UV of one corner of a triangle.
struct CornerLook {
  uint32_t material = 0;
  std::optional<Rgba> colour;
  std::optional<dvec2> uv;
};

/// Parses #RRGGBB or #RRGGBBAA. An alpha of 0 is treated as opaque, because it is never intended.
Rgba parse_3mf_colour(std::string_view text);

struct PackageContext {
  const ZipArchive& package;
  const std::string& file;
  AssetBuilder& builder;
  Asset& asset;
  Warnings& warnings;
  ThreadPool& pool;
  Progress& progress;
};

/// Material 0 of the asset must be the default one, and 1 a white one for vertex colours. Others are added.
class PropertyGroups {
 public:
  PropertyGroups(pugi::xml_node resources, const PackageContext& context);

  /// Returns an entry of a property group, or null if it does not exist.
  [[nodiscard]] const CornerLook* look_of(uint32_t group, uint32_t index) const;

 private:
  void read_group(pugi::xml_node group, std::vector<CornerLook>& looks);
  [[nodiscard]] CornerLook layered(const std::vector<uint32_t>& groups, std::string_view indices) const;
  uint32_t add_material(Material material);
  uint32_t material_of_texture(uint32_t id);

  const PackageContext& context_;
  std::map<uint32_t, std::vector<CornerLook>> groups_;
  std::map<uint32_t, pugi::xml_node> textures_;
  std::map<uint32_t, uint32_t> texture_materials_;
};

}  // namespace durer
