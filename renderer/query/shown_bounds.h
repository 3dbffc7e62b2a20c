// Exact bounds of the parts that are not hidden, and the camera that frames them.
#pragma once

#include "renderer/scene/camera.h"
#include "renderer/scene/cutaway.h"

namespace durer {

/// Returns the bounds of the vertices that are not hidden, after `transform`. The section plane is ignored.
DBox shown_bounds(const Scene& scene, const HiddenLists& hidden, const dmat4& transform = dmat4(1));

/// Returns a camera with the same view direction that looks at the centre of `box`, from as near as the scene's own
/// vertices allow. framed() stays further away, because it also keeps the empty corners of the box in view.
Camera tightly_framed(const Camera& camera, const DBox& box, const Scene& scene, const HiddenLists& hidden,
                      double aspect);

}  // namespace durer
