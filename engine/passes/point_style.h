// The attributes of a scene's point clouds, and the style in which a request draws them.
#pragma once

#include "engine/core/settings.h"

namespace durer {

/// Each flag is set if it is true of any cloud in the scene.
struct CloudAttributes {
  bool exist = false;
  bool lack_normals = false;
};

CloudAttributes cloud_attributes_of(const Scene& scene);

/// `space` is the transform from world space to shading space.
CloudStyle cloud_style_of(const RenderRequest& request, const Normalisation& space);

}  // namespace durer
