#include "engine/modes/table.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

RenderRequest lit_by(const Light& light, const std::vector<TestTriangle>& triangles, const Camera& camera) {
  RenderRequest request = request_of(model_of(triangles), camera, {160, 160}, find_mode("shaded"));
  request.settings.rig = Rig::Custom;
  request.settings.lights = {light};
  request.settings.environment = Ambient{};
  request.settings.shadows = true;
  return request;
}

}  // namespace

TEST_CASE("a ball's shadow is where rays to the light meet the ball, and the floor is unblemished elsewhere") {
  const dvec3 ball(0.3, 2, -0.2);
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {-5, 0, 5}, {10, 0, 0}, {0, 0, -10});
  add_ball(triangles, ball, 0.8, 48);
  // The camera is just above the floor and below the ball, so that only the floor is seen.
  const Camera above{.position = {0, 1, 0}, .view_angle = glm::degrees(2 * std::atan(4.0)), .orthographic = true};
  for (const Light& light :
       {Light{Light::Kind::Directional, glm::normalize(dvec3(1, 1.5, 0.4))}, Light{Light::Kind::Point, {-1, 3.6, 1}}}) {
    const RenderRequest request = lit_by(light, triangles, above);
    for_each_simd_target([&] {
      const Image image = draw(request);
      int shadowed = 0;
      int wrong = 0;
      for (int i = 0; i < 160 * 160; ++i) {
        const int row = i / 160;
        const dvec3 floor = dvec3(i % 160 - 79.5, 0, row - 79.5) / 20.0;
        const dvec3 to_light = light.kind == Light::Kind::Point ? glm::normalize(light.position_or_direction - floor)
                                                                : light.position_or_direction;
        const double miss = glm::length(glm::cross(ball - floor, to_light)) - 0.8;
        if (std::abs(miss) < 0.04) continue;
        shadowed += miss < 0 ? 1 : 0;
        wrong += distance(image.at(i % 160, i / 160),
                          pack_rgba(linear_to_srgb(vec3(miss < 0 ? 0.0F : float(to_light.y))))) > 1
                     ? 1
                     : 0;
      }
      CHECK(shadowed > 700);
      CHECK(wrong == 0);
    });
  }
}

TEST_CASE("a point light inside a closed room shadows nothing, on any face of its cube") {
  std::vector<TestTriangle> room;
  add_ball(room, dvec3(0), 5, 6);
  Random random(9);
  for (int trial = 0; trial < 4; ++trial) {
    RenderRequest request =
        lit_by({Light::Kind::Point, random.in_cube(1.5)}, room, {.position = random.direction(), .view_angle = 120});
    const Image with_shadows = draw(request);
    request.settings.shadows = false;
    CHECK(count_differing(with_shadows, draw(request), 1) == 0);
  }
}

}  // namespace durer::test
