#pragma once

#include <optional>

#include "renderer/scene/camera.h"

namespace durer {

enum class Side { Front, Back, Left, Right, Top, Bottom };

/// The parts of a camera that the user gave.
struct CameraRequest {
  std::optional<dvec3> position;
  std::optional<dvec3> focal_point;
  std::optional<dvec3> view_up;
  double view_angle = Camera().view_angle;
  bool orthographic = false;
  /// From where the model is framed; otherwise from the front, and a little to the right and above.
  std::optional<Side> side;
};

/// Fills in the rest so that the scene is framed.
Camera camera_for(const CameraRequest& request, const DBox& scene, const dvec3& up, double aspect);

/// The direction from a model toward a viewer in front of it: +Z with +Y up, and -Y with +Z up.
dvec3 front_of(const dvec3& up);

}  // namespace durer
