// Finds the material that is bound to a prim, by the rules of UsdShade.
#pragma once

#include "formats/usd/stage/usd_stage.h"

namespace durer {

/// Returns null if there is none.
const UsdPrim* bound_material(const UsdStage& stage, const UsdPrim& prim);

}  // namespace durer
