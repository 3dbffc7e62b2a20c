#include "tests/support/lighting.h"

#include "engine/modes/table.h"
#include "engine/renderer.h"
#include "engine/scene/scene_state.h"

namespace durer::test {

RenderRequest request_under_sky(Asset model, const Camera& camera, ivec2 size, const Mode* mode, float sky) {
  RenderRequest request = request_of(std::move(model), camera, size, mode);
  request.settings.rig = Rig::Custom;
  request.settings.environment = Ambient{vec3(sky), vec3(sky)};
  request.settings.transparent = true;
  request.settings.global = {.node_samples = mode == find_mode("prt") ? 256 : 64, .path_samples = 32, .denoise = false};
  return request;
}

LinearImage light_of(RenderRequest request, ThreadPool& threads) {
  Progress progress;
  if (!request.precomputed) request = completed(request, threads, progress);
  LinearImage image;
  Renderer(threads).render(request, image);
  return image;
}

vec3 mean_of(const LinearImage& image, vec2 low, vec2 high) {
  const ivec2 first = glm::round(low * vec2(image[0].size()));
  const ivec2 end = glm::round(high * vec2(image[0].size()));
  dvec3 sum(0);
  for (int y = first.y; y < end.y; ++y) {
    for (int x = first.x; x < end.x; ++x) sum += dvec3(image[0].at(x, y), image[1].at(x, y), image[2].at(x, y));
  }
  return sum / static_cast<double>((end.x - first.x) * (end.y - first.y));
}

double relative_error(const LinearImage& image, const LinearImage& reference, int block) {
  const vec2 size = reference[0].size();
  double difference = 0;
  double total = 0;
  for (int y = 0; y + block <= reference[0].height(); y += block) {
    for (int x = 0; x + block <= reference[0].width(); x += block) {
      const auto mean = [&](const LinearImage& of) {
        return mean_of(of, vec2(x, y) / size, vec2(x + block, y + block) / size);
      };
      difference += glm::dot(glm::abs(mean(image) - mean(reference)), vec3(1));
      total += glm::dot(mean(reference), vec3(1));
    }
  }
  return difference / total;
}

Asset ball_over_floor(const Material& ball, double height) {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {-5, 0, 5}, {10, 0, 0}, {0, 0, -10});
  const size_t floor = triangles.size();
  add_ball(triangles, {0, height, 0}, 1, 32, 1);
  for (TestTriangle& face : std::span(triangles).subspan(floor)) {
    auto& [a, b, c] = face.corners;
    if (glm::dot(glm::cross(b.position - a.position, c.position - a.position), a.position - dvec3(0, height, 0)) < 0)
      std::swap(b, c);
    for (TestCorner& corner : face.corners) corner.normal = corner.position - dvec3(0, height, 0);
  }
  return model_of(triangles, {diffuse(vec3(1)), ball});
}

Camera floor_camera(const dvec3& at, double width) {
  const dvec3 to_eye(0, 2, 8);
  return {at + to_eye, at, {0, 1, 0}, glm::degrees(2 * std::atan(width / 2 / glm::length(to_eye))), true};
}

std::vector<TestTriangle> inward_box(bool with_front) {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {-1, -1, 1}, {2, 0, 0}, {0, 0, -2});
  add_quad(triangles, {-1, 1, -1}, {2, 0, 0}, {0, 0, 2});
  add_quad(triangles, {-1, -1, -1}, {2, 0, 0}, {0, 2, 0});
  add_quad(triangles, {-1, -1, 1}, {0, 0, -2}, {0, 2, 0}, 1);
  add_quad(triangles, {1, -1, -1}, {0, 0, 2}, {0, 2, 0}, 2);
  if (with_front) add_quad(triangles, {1, -1, 1}, {-2, 0, 0}, {0, 2, 0});
  return triangles;
}

}  // namespace durer::test
