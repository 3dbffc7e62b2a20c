#include "engine/camera_request.h"

#include <array>

namespace durer {

dvec3 front_of(const dvec3& up) {
  const dvec3 right = std::abs(up.x) < 0.7 ? dvec3(1, 0, 0) : dvec3(0, 1, 0);
  return glm::normalize(glm::cross(right, up));
}

Camera camera_for(const CameraRequest& request, const DBox& scene, const dvec3& up, double aspect) {
  const dvec3 front = front_of(up);
  Camera camera;
  const dvec3 right = glm::cross(up, front);
  const std::array<dvec3, 6> sides{front, -front, -right, right, up, -up};
  camera.position = request.side ? sides[static_cast<size_t>(*request.side)] : front + 0.55 * right + 0.4 * up;
  camera.view_up = request.view_up.value_or(up);
  camera.view_angle = request.view_angle;
  camera.orthographic = request.orthographic;
  camera = framed(camera, scene, aspect);

  const dvec3 toward_eye = camera.position - camera.focal_point;
  camera.focal_point = request.focal_point.value_or(camera.focal_point);
  camera.position = request.position.value_or(camera.focal_point + toward_eye);
  if (camera.position == camera.focal_point) camera.focal_point -= toward_eye;
  return camera;
}

}  // namespace durer
