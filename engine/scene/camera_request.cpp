#include "engine/scene/camera_request.h"

#include <array>

#include "renderer/core/error.h"

namespace durer {

dvec3 front_of(const dvec3& up) {
  const dvec3 right = std::abs(up.x) < 0.7 ? dvec3(1, 0, 0) : dvec3(0, 1, 0);
  return glm::normalize(glm::cross(right, up));
}

namespace {

Camera turned_as_requested(Camera camera, const CameraRequest& request) {
  if (request.azimuth != 0)
    camera = orbited(camera, normalize_or(camera.view_up, camera.up()), glm::radians(request.azimuth));
  if (request.elevation == 0) return camera;
  const Camera raised = orbited(camera, camera.right(), -glm::radians(request.elevation));
  camera.position = raised.position;
  // Over the pole, the old up direction would turn the image upside down.
  if (glm::dot(camera.right(), raised.right()) < 0.999) camera.view_up = raised.up();
  return camera;
}

}  // namespace

std::vector<NamedCamera> file_cameras(const Scene& scene) {
  constexpr double kNearestFocusInRadii = 0.25;
  std::vector<NamedCamera> cameras;
  const DBox bounds = scene.bounds();
  for (const Model& model : scene.models) {
    for (const AssetCamera& own : model.asset->cameras) {
      const dmat4 frame = model.world_frame_of(own);
      const dvec3 position = frame[3];
      const dvec3 forward = -normalize_or(dvec3(frame[2]), dvec3(0, 0, 1));
      const double distance =
          std::max(glm::dot(bounds.centre() - position, forward), kNearestFocusInRadii * scene_radius(bounds));
      const double half_height = own.half_height * glm::length(model.to_world()[1]);
      const double angle =
          half_height > 0 ? std::min(2 * glm::degrees(std::atan(half_height / distance)), 179.0) : own.view_angle;
      cameras.push_back({own.name,
                         {position, position + forward * distance, normalize_or(dvec3(frame[1]), dvec3(0, 1, 0)), angle,
                          half_height > 0}});
    }
  }
  return cameras;
}

Camera follow_file_camera(const Camera& camera, const Scene& before, const Scene& after) {
  const std::vector<NamedCamera> cameras = file_cameras(before);
  for (size_t i = 0; i < cameras.size(); ++i) {
    if (cameras[i].camera == camera) return file_cameras(after).at(i).camera;
  }
  return camera;
}

CameraRequest with_file_camera(CameraRequest request, const Scene& scene) {
  if (!request.file_camera) return request;
  const std::vector<NamedCamera> cameras = file_cameras(scene);
  if (*request.file_camera >= cameras.size()) {
    throw LimitExceeded(
        "it has no camera " + std::to_string(*request.file_camera) +
        (cameras.empty() ? "; the file has none" : "; the highest index is " + std::to_string(cameras.size() - 1)));
  }
  const Camera& own = cameras[*request.file_camera].camera;
  return {.position = request.position.value_or(own.position),
          .focal_point = request.focal_point.value_or(own.focal_point),
          .view_up = request.view_up.value_or(own.view_up),
          .view_angle = request.view_angle == CameraRequest().view_angle ? own.view_angle : request.view_angle,
          .orthographic = request.orthographic || own.orthographic,
          .azimuth = request.azimuth,
          .elevation = request.elevation,
          .zoom = request.zoom};
}

Camera zoomed(Camera camera, double factor) {
  if (factor == 1) return camera;
  if (camera.orthographic) {
    camera.view_angle = glm::degrees(2 * std::atan(std::tan(glm::radians(camera.view_angle) / 2) / factor));
  } else {
    camera.position = glm::mix(camera.focal_point, camera.position, 1 / factor);
  }
  return camera;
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
  if (request.direction) camera.position = -*request.direction;
  camera = framed(request.position ? camera : turned_as_requested(camera, request), scene, aspect);

  const dvec3 toward_eye = camera.position - camera.focal_point;
  camera.focal_point = request.focal_point.value_or(camera.focal_point);
  camera.position = request.position.value_or(camera.focal_point + toward_eye);
  if (camera.position == camera.focal_point) camera.focal_point -= toward_eye;
  return zoomed(request.position ? turned_as_requested(camera, request) : camera, request.zoom);
}

}  // namespace durer
