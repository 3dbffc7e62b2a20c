// The surface styles of IFC's items and materials.
#pragma once

#include <map>

#include "formats/ifc/ifc_model.h"
#include "renderer/material/material.h"

namespace durer {

/// Every method returns an index in `materials`, or kNoIndex if there is no style.
class IfcStyles {
 public:
  IfcStyles(IfcModel& model, std::vector<Material>& materials);

  uint32_t of_item(uint64_t item);
  /// Returns the style of the material that a product, or else its type, is made of.
  uint32_t of_product(uint64_t product);
  /// Returns a material for each face of a face set, or nothing if it has no colour map.
  std::vector<uint32_t> of_faces(uint64_t face_set);

 private:
  uint32_t search(uint64_t id, int depth);
  uint32_t add_material(const std::string& name, const dvec3& colour, double opacity);

  IfcModel& model_;
  std::vector<Material>& materials_;
  /// This leads from an item to its styled item, from a material to its representation, and from a product or a type to
  /// its material.
  std::unordered_map<uint64_t, uint64_t> links_;
  std::unordered_map<uint64_t, uint64_t> types_;
  std::unordered_map<uint64_t, uint64_t> colour_maps_;
  std::unordered_map<uint64_t, uint32_t> found_;
  std::map<std::pair<std::string, Rgba>, uint32_t> known_;
};

}  // namespace durer
