// IFC's swept solids and primitives.
#pragma once

#include "formats/ifc/ifc_profiles.h"
#include "formats/ifc/solid_difference.h"

namespace durer {

/// Returns nothing if the item is of another type.
std::optional<Facets> ifc_swept_solid(IfcModel& model, const StepInstance& item);

/// Extrudes a profile from the xy plane of `frame`, along a vector in that frame.
Facets extruded(const IfcProfile& profile, const dmat4& frame, const dvec3& along);

}  // namespace durer
