#pragma once

#include <optional>

#include "renderer/scene/camera.h"
#include "renderer/scene/scene.h"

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
  /// One of file_cameras(), for whatever is not given here.
  std::optional<size_t> file_camera;
};

/// Fills in the rest so that the scene is framed.
Camera camera_for(const CameraRequest& request, const DBox& scene, const dvec3& up, double aspect);

struct NamedCamera {
  std::string name;  ///< may be empty
  Camera camera;
};

/// Those of the scene's files, in order. Each has its focal point about as far off as the scene's middle.
std::vector<NamedCamera> file_cameras(const Scene& scene);

/// If `camera` is one of the files' own in `before`, that one in `after`; otherwise itself.
Camera carried_along(const Camera& camera, const Scene& before, const Scene& after);

/// With what its file_camera gives filled in. Throws Declined if the scene has no such camera.
CameraRequest with_file_camera(CameraRequest request, const Scene& scene);

/// The direction from a model toward a viewer in front of it: +Z with +Y up, and -Y with +Z up.
dvec3 front_of(const dvec3& up);

}  // namespace durer
