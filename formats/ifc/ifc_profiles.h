#pragma once

#include "formats/ifc/ifc_model.h"

namespace durer {

/// A region of the xy plane. Its first loop is its outline and runs counter-clockwise. The others are holes and run
/// clockwise. No loop repeats its first point.
using IfcProfile = std::vector<Polyline>;

/// Returns the regions of a profile definition. Fillets of steel sections are left out.
std::vector<IfcProfile> ifc_profiles(IfcModel& model, const StepValue& reference, int depth = 0);

IfcProfile profile_of_loops(std::vector<Polyline> loops);
Polyline circle_loop(double radius);
Polyline rectangle_loop(double width, double height);

}  // namespace durer
