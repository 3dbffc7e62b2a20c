#pragma once

#include <optional>

#include "renderer/scene/camera.h"
#include "renderer/scene/scene.h"

namespace durer {

enum class Side { Front, Back, Left, Right, Top, Bottom };

/// The camera parameters that the user specified.
struct CameraRequest {
  std::optional<dvec3> position;
  std::optional<dvec3> focal_point;
  std::optional<dvec3> view_up;
  double view_angle = Camera().view_angle;
  bool orthographic = false;
  /// The side from which the model is framed. The default is from the front, slightly to the right and above.
  std::optional<Side> side;
  /// An index into file_cameras(). That camera supplies the parameters that are not given here.
  std::optional<size_t> file_camera;
  /// The view direction for framing, which replaces `side`.
  std::optional<dvec3> direction;
  /// These adjust the camera after it has been placed. The angles are in degrees, to the right and upward about the
  /// focal point.
  double azimuth = 0;
  double elevation = 0;
  double zoom = 1;
};

/// Magnifies the image by moving toward the focal point or, in an orthographic view, by narrowing the view.
Camera zoomed(Camera camera, double factor);

/// Completes the request so that the camera frames the scene.
Camera camera_for(const CameraRequest& request, const DBox& scene, const dvec3& up, double aspect);

struct NamedCamera {
  std::string name;  ///< The name may be empty.
  Camera camera;
};

/// Lists the cameras of the scene's files, in order. Each has its focal point at about the depth of the scene's centre.
std::vector<NamedCamera> file_cameras(const Scene& scene);

/// If `camera` is one of the file cameras in `before`, this returns the same camera in `after`. Otherwise it returns
/// `camera`.
Camera follow_file_camera(const Camera& camera, const Scene& before, const Scene& after);

/// Fills in the request from its file camera. Throws LimitExceeded if the scene has no such camera.
CameraRequest with_file_camera(CameraRequest request, const Scene& scene);

/// Returns the direction from a model toward a viewer in front of it: +Z with +Y up, and -Y with +Z up.
dvec3 front_of(const dvec3& up);

}  // namespace durer
