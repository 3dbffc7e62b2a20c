// Turns IFC's representation items into facets.
#pragma once

#include "formats/ifc/ifc_styles.h"
#include "formats/ifc/solid_difference.h"

namespace durer {

class IfcShapes {
 public:
  IfcShapes(IfcModel& model, IfcStyles& styles) : model_(model), styles_(styles) {}

  /// Returns a mesh for each solid of a shape representation, or of one item.
  std::vector<Facets> solids_of(const StepValue& reference, int depth = 0);
  /// Returns the transform from the representation that an IfcMappedItem maps.
  dmat4 mapping_of(const StepInstance& mapped_item);
  [[nodiscard]] Facets difference(Facets solid, std::span<const Facets> cutters) const;

 private:
  Facets facets_of(const StepInstance& item);
  std::vector<Facets> boolean_result(const StepInstance& item, int depth);
  Facets half_space(const StepInstance& item, const DBox& around);
  void add_face(std::vector<Polyline> loops, uint32_t material, Facets& facets) const;
  void add_shell(const StepValue& reference, Facets& facets);
  Facets face_set(const StepInstance& item);

  IfcModel& model_;
  IfcStyles& styles_;
};

}  // namespace durer
