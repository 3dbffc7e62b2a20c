// The settings that PrusaSlicer, Bambu Studio and OrcaSlicer keep beside the model in a 3MF package.
#pragma once

#include "formats/threemf/threemf_properties.h"

namespace durer {

/// A part of an object. Bambu Studio makes it a component, and PrusaSlicer a range of the object's triangles.
struct SlicerPart {
  std::string name;
  /// Filaments count from 1, and 0 is that of the object.
  uint32_t filament = 0;
  /// False for negative volumes, modifiers, and support blockers and enforcers.
  bool is_solid = true;
  uint32_t last_triangle = 0;
};

struct SlicerObject {
  std::string name;
  uint32_t filament = 0;
  /// The key is the component's object id. Components that share a mesh have the same id, and are in order.
  std::map<uint32_t, std::vector<SlicerPart>> components;
  /// The key is the first triangle.
  std::map<uint32_t, SlicerPart> volumes;

  /// Returns the volume that has this triangle, or null.
  [[nodiscard]] const SlicerPart* volume_of(uint32_t triangle) const;
};

class SlicerProject {
 public:
  /// Damaged settings are skipped with a warning.
  explicit SlicerProject(const PackageContext& context);

  /// Returns the settings of an object of the root model, which are empty if it has none.
  [[nodiscard]] const SlicerObject& object(uint32_t id) const;
  /// Returns the material of a filament. For 0 it is that of the first, or the default one if there are no filaments.
  uint32_t material_of(uint32_t filament);

 private:
  void read_objects(const ZipArchive::Entry& entry);
  SlicerPart read_part(pugi::xml_node source);

  const PackageContext& context_;
  std::map<uint32_t, SlicerObject> objects_;
  std::vector<std::string> colours_;
  std::map<uint32_t, uint32_t> materials_;
};

}  // namespace durer
