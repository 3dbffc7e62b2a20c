#include "app/viewer/camera/walking.h"

#include "app/viewer/camera/flight_pace.h"
#include "app/viewer/tools/measure.h"
#include "engine/modes/table.h"
#include "tests/app/viewer_fixture.h"
#include "tests/support/boxes.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

using platform::key_of;

/// Returns a room of 10 by 10 and 2.5 high, with a step of 0.2 from x = 7, and a counter of 1 from z = 9.
std::string room() {
  return box_text({0, 0, 0}, {10, 2.5, 10}) + box_text({7, 0, 0}, {10, 0.2, 9}) + box_text({0, 0, 9}, {10, 1, 10});
}

}  // namespace

TEST_CASE_FIXTURE(ViewerFixture, "a walk stands at eye height, climbs a stair, and slides along walls and counters") {
  viewer.go_inside();
  finish_work();
  CHECK(contains(viewer.notices.notice, "no room"));
  drop(folder.write("room.obj", room()));
  viewer.go_inside();
  finish_work();
  REQUIRE(viewer.model().navigator.eye_height);
  Camera& camera = viewer.model().navigator.camera;
  CHECK(*viewer.model().navigator.eye_height == Approx(1.6).epsilon(0.001));

  const auto walk = [&](const dvec3& direction, int ticks) {
    camera.position = {5, 1.6, 5};
    camera.focal_point = camera.position + direction;
    input.handle({.type = Type::KeyDown, .key = key_of('W'), .place = key_of('W')});
    for (int tick = 0; tick < ticks; ++tick) input.advance(1 / 60.0);
    input.handle({.type = Type::KeyUp, .key = key_of('W'), .place = key_of('W')});
    return camera.position;
  };
  CHECK(glm::distance(walk({-1, 0.7, 0}, 60), dvec3(3.4, 1.6, 5)) < 0.01);
  CHECK(glm::distance(walk({1, 0, 0}, 600), dvec3(9.76, 1.8, 5)) < 0.01);
  CHECK(glm::distance(walk({0, 0, 1}, 600), dvec3(5, 1.6, 8.92)) < 0.01);
  CHECK(glm::distance(walk({-1, 0, -0.3}, 1200), dvec3(0.24, 1.6, 0.24)) < 0.05);
  press(key_of('F'));
  CHECK_FALSE(viewer.model().navigator.eye_height);
}

TEST_CASE_FIXTURE(ViewerFixture, "the wheel goes through a roof into the room, but never into a lone solid") {
  const auto height_after_zoom = [&](const std::string& model) {
    drop(folder.write("model.obj", model));
    viewer.model().navigator.camera = {{5.3, 20, 5.1}, {5.3, 0, 5}};
    for (int notch = 0; notch < 30; ++notch) input.handle({.type = Type::Wheel, .x = 400, .y = 300, .wheel = 1});
    return viewer.model().navigator.camera.position.y;
  };
  CHECK(height_after_zoom(box_text({0, 0, 0}, {10, 2.5, 10})) > 2.5);
  const double inside = height_after_zoom(box_text({0, 2.5, 0}, {10, 2.8, 10}) + box_text({0, -1, 0}, {10, 0, 10}));
  CHECK((inside > 0 && inside < 2));
}

TEST_CASE("a flight slows in proportion to the room that it is in") {
  std::vector<TestTriangle> triangles;
  add_ball(triangles, dvec3(0), 1, 64);
  const Scene ball = scene_of(model_of(triangles));
  CHECK(pace_at({ball, {}}, dvec3(0), 10, Progress()) == Approx(1 / 7.0).epsilon(0.01));
  CHECK(pace_at({ball, {}}, dvec3(0), 20, Progress()) == Approx(1 / 14.0).epsilon(0.01));
  CHECK(pace_at({ball, {}}, {0, 0, 50}, 10, Progress()) == 1);
}

TEST_CASE_FIXTURE(ViewerFixture, "the wheel sets the speed of a flight, and a number key says that it adds a light") {
  const double speed = viewer.model().navigator.fly_speed;
  const Camera before = viewer.model().navigator.camera;
  input.handle({.type = Type::KeyDown, .key = key_of('W'), .place = key_of('W')});
  input.handle({.type = Type::Wheel, .wheel = 2});
  CHECK(viewer.model().navigator.fly_speed == Approx(speed * 1.44));
  CHECK(viewer.model().navigator.camera == before);
  press(key_of('4'));
  CHECK(viewer.settings.lights.size() == 4);
  CHECK(contains(viewer.notices.notice, "light"));
  viewer.reset();
  CHECK(viewer.settings == settings_of(Preset::Best));
}

TEST_CASE_FIXTURE(ViewerFixture, "stored light is not worked out for the next file, nor for points") {
  viewer.settings.mode = find_mode("occlusion");
  finish_work();
  REQUIRE(viewer.settings.mode == find_mode("occlusion"));
  drop(folder.write("room.obj", room()));
  CHECK(viewer.settings.mode == &default_mode());
  drop(folder.write("cloud.xyz", "0 0 0\n1 0 0\n0 1 1\n"));
  viewer.settings.mode = &baking_mode();
  finish_work();
  CHECK(viewer.settings.mode == &default_mode());
  CHECK(contains(viewer.notices.notice, "needs surfaces"));
}

TEST_CASE_FIXTURE(ViewerFixture, "a click on an axis's tip looks along it, and a second from the other side") {
  drag({.x = 800 - 52 + 31, .y = 52}, {0, 0});
  CHECK(viewer.model().navigator.camera.forward().x == Approx(-1));
  drag({.x = 800 - 52, .y = 52}, {0, 0});
  CHECK(viewer.model().navigator.camera.forward().x == Approx(1));
}

TEST_CASE("three points of a circle give its radius, and the angle that their arc subtends") {
  Random random(3);
  for (int i = 0; i < 20; ++i) {
    const dmat3 turn = rotation_about(glm::normalize(dvec3(random.direction())), i);
    const auto at = [&](double degrees) {
      return dvec3(5, 6, 7) + turn * dvec3(std::cos(glm::radians(degrees)), std::sin(glm::radians(degrees)), 0) * 3.0;
    };
    const std::array points{at(0), at(100 + 10 * i), at(80)};
    CHECK(measured(Measure::Radius, points).value_or(0) == Approx(3));
    CHECK(measured(Measure::Angle, points).value_or(0) == Approx(40));
  }
  CHECK_FALSE(measured(Measure::Radius, std::array{dvec3(0), dvec3(1), dvec3(3)}));
}

}  // namespace durer::test
