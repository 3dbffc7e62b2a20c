// The attributes of a scene's point clouds, and the style in which a request draws them.
#pragma once

#include <optional>
#include <string>
#include "engine/core/settings.h"

namespace durer {

/// Each flag is set if it is true of any cloud in the scene.
struct CloudAttributes {
  bool exist = false;
  bool lack_normals = false;
};

CloudAttributes cloud_attributes_of(const Scene& scene);
/// Returns true if the scene has Gaussian splats, and they are blended instead of being drawn as points.
bool blends_splats(const RenderRequest& request);
/// Returns a sentence for the user if the mode shows the scene's splats only as points.
std::optional<std::string> splat_notice(const Scene& scene, const Mode& mode);

/// `space` is the transform from world space to shading space.
CloudStyle cloud_style_of(const RenderRequest& request, const Normalisation& space);

}  // namespace durer
