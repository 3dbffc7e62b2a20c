#pragma once

#include "formats/ifc/ifc_model.h"

namespace durer {

/// Tessellates a curve or a loop. The result is empty if its type is not supported.
Polyline ifc_curve(IfcModel& model, const StepValue& reference, int depth = 0);

/// Returns the points of an IfcCartesianPointList.
Polyline ifc_point_list(const IfcModel& model, const StepValue& reference);

}  // namespace durer
