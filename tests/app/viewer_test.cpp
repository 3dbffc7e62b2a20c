#include "app/viewer/light_editing.h"
#include "engine/modes/table.h"
#include "tests/app/viewer_fixture.h"

namespace durer::test {

using platform::Button;
using platform::Key;
using platform::key_of;

TEST_CASE_FIXTURE(ViewerFixture, "flying covers the same distance at any frame rate, and further with Shift") {
  const auto flown = [&](int frames, bool shift) {
    const dvec3 start = viewer.model().navigator.camera.position;
    input.handle({.type = Type::KeyDown, .place = key_of('W'), .shift = shift});
    for (int frame = 0; frame < frames; ++frame) input.advance(0.5 / frames);
    input.handle({.type = Type::KeyUp, .place = key_of('W')});
    input.advance(1);
    return start.z - viewer.model().navigator.camera.position.z;
  };
  CHECK(flown(3, false) == Approx(viewer.model().navigator.fly_speed * 0.5));
  CHECK(flown(200, false) == Approx(viewer.model().navigator.fly_speed * 0.5));
  CHECK(flown(10, true) == Approx(viewer.model().navigator.fly_speed * 2));
  input.handle({.type = Type::KeyDown, .place = key_of('E')});
  input.handle({.type = Type::FocusLost});
  CHECK_FALSE(input.is_flying());
}

TEST_CASE_FIXTURE(ViewerFixture, "orbiting follows the cursor, however many events it takes, and stops at the pole") {
  const Camera start = viewer.model().navigator.camera;
  drag({.x = 400, .y = 300}, {90, 40}, 1);
  const dvec3 in_one_step = viewer.model().navigator.camera.position;
  CHECK((in_one_step.x < 0 && in_one_step.y > 0));
  CHECK(glm::length(in_one_step) == Approx(4));
  viewer.model().navigator.camera = start;
  drag({.x = 400, .y = 300}, {90, 40}, 10);
  CHECK(glm::distance(viewer.model().navigator.camera.position, in_one_step) < 1e-9);
  drag({.x = 400, .y = 0}, {0, 5000}, 7);
  CHECK(viewer.model().navigator.camera.position.y == Approx(4));
  CHECK(viewer.model().navigator.camera.up().y > 0);
}

TEST_CASE_FIXTURE(ViewerFixture, "panning and zooming keep the point under the cursor") {
  for (const bool orthographic : {false, true}) {
    viewer.model().navigator.set_orthographic(orthographic);
    const dvec3 point(0.5, 0.25, 0);
    const vec2 before = pixel_of(point);
    drag({.x = before.x, .y = before.y, .button = Button::Middle}, {-50, 20}, 2);
    const vec2 panned = pixel_of(point);
    CHECK(glm::distance(panned, before + vec2(-50, 20)) < 0.01F);
    const double apart = glm::distance(pixel_of(point), pixel_of(dvec3(0)));
    input.handle({.type = Type::Wheel, .x = panned.x, .y = panned.y, .wheel = 2});
    CHECK(glm::distance(vec2(pixel_of(point)), panned) < 0.01F);
    CHECK(glm::distance(pixel_of(point), pixel_of(dvec3(0))) == Approx(apart * 1.44));
  }
}

TEST_CASE_FIXTURE(ViewerFixture, "a right drag turns the view, and a double click sets the focal point") {
  drag({.x = 400, .y = 300, .button = Button::Right}, {30, 0});
  CHECK(viewer.model().navigator.camera.position == dvec3(0, 0, 4));
  CHECK(viewer.model().navigator.camera.forward().x > 0);
  const vec2 at = pixel_of({-0.5, 0.5, 0});
  drag({.x = at.x, .y = at.y, .clicks = 2}, {0, 0});
  CHECK(glm::distance(viewer.model().navigator.camera.focal_point, dvec3(-0.5, 0.5, 0)) < 1e-5);
}

TEST_CASE_FIXTURE(ViewerFixture, "keys choose modes") {
  press(Key::F3);
  CHECK(viewer.settings.mode == find_mode("depth"));
  press(Key::F1);
  CHECK(viewer.settings.mode == find_mode("textured"));
  press(key_of('T'));
  CHECK(viewer.settings.mode == find_mode("shaded"));
}

TEST_CASE_FIXTURE(ViewerFixture, "digits choose up to eight lights, and Ctrl with a drag turns the chosen one") {
  press(key_of('2'));
  CHECK(viewer.settings.rig == Rig::Studio);
  static_cast<void>(light_to_edit(viewer));
  REQUIRE(viewer.settings.lights.size() == 3);  // These are the studio rig's lights, now fixed in the world.
  for (int i = 0; i < 9; ++i) press(key_of('8'));
  CHECK(viewer.settings.lights.size() == 8);
  press(key_of('2'));
  viewer.settings.lights[1].position_or_direction = {0, 0, 1};
  const RenderRequest before = viewer.request();
  drag({.x = 100, .y = 300, .command = true}, {250, 0}, 5);
  CHECK(glm::distance(viewer.settings.lights[1].position_or_direction, dvec3(1, 0, 0)) < 1e-9);
  CHECK(viewer.settings.lights[0] == before.settings.lights[0]);
  CHECK(viewer.model().navigator.camera == before.camera);
}

TEST_CASE_FIXTURE(ViewerFixture, "the standard views follow the up axis") {
  viewer.set_up_axis({0, 0, 1});
  viewer.view_from(Side::Front);
  CHECK(glm::distance(viewer.model().navigator.camera.forward(), dvec3(0, 1, 0)) < 1e-12);
  viewer.view_from(Side::Right);
  CHECK(glm::distance(viewer.model().navigator.camera.forward(), dvec3(-1, 0, 0)) < 1e-12);
  viewer.view_from(Side::Top);
  CHECK(glm::distance(viewer.model().navigator.camera.up(), dvec3(0, 1, 0)) < 1e-12);
}

TEST_CASE_FIXTURE(ViewerFixture, "a file that fails leaves the open model and the view, and says why") {
  const RenderRequest before = viewer.request();
  drop(folder.write("bad.obj", "v 0 0 0\nf 1 2 9\n"));
  CHECK(viewer.request() == before);
  CHECK(contains(viewer.notices.error, "bad.obj:2"));
  CHECK(contains(messages.str(), viewer.notices.error));
  drop(folder.write("far.obj", "v 1e6 0 0\nv 1.1e6 0 0\nv 1e6 1e5 0\nf 1 2 3\n"));
  CHECK(viewer.notices.error.empty());
  CHECK(viewer.name() == "far.obj");
  CHECK(glm::distance(viewer.model().navigator.camera.focal_point, dvec3(1.05e6, 5e4, 0)) < 1e-3);
  CHECK(viewer.model().navigator.fly_speed > 1e4);
}

TEST_CASE_FIXTURE(ViewerFixture, "a cancelled load changes nothing, and the later of two loads wins") {
  const std::string other = folder.write("other.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  viewer.open({other});
  press(Key::Escape);
  CHECK(viewer.loading() == nullptr);
  viewer.update();
  CHECK(viewer.name() == "square.obj");
  viewer.open({folder.path("absent.obj")});
  drop(other);
  CHECK(viewer.name() == "other.obj");
  CHECK(viewer.notices.error.empty());
}

}  // namespace durer::test
