// The first image: framing, standard views, and the camera and material flags.
#include "engine/renderer.h"
#include "engine/scene/ground_shadow_choice.h"
#include "tests/app/viewer_fixture.h"
#include "tests/support/basics.h"
#include "tests/support/boxes.h"
#include "tests/support/program.h"

namespace durer::test {

TEST_CASE_FIXTURE(ViewerFixture, "framing fits the vertices themselves, from any side and at any size") {
  Random random(19);
  std::vector<dvec3> points;
  std::ostringstream text;
  for (int i = 0; i < 90; ++i) {
    const dvec3& point = points.emplace_back(random.direction() * dvec3(3, 2, 2.5) + 40.0);
    text << "v " << point.x << ' ' << point.y << ' ' << point.z << (i % 3 == 2 ? "\nf -1 -2 -3\n" : "\n");
  }
  drop(folder.write("shards.obj", text.str()));
  Navigator& navigator = viewer.model().navigator;
  for (int i = 0; i < 50; ++i) {
    navigator.set_orthographic(i % 4 == 0);
    navigator.frame_from(random.direction(), viewer.model().subject(), {0, 1, 0});
    viewer.resize({random.whole(300, 2000), random.whole(300, 1200)});
    double fill = 0;
    for (const dvec3& point : points) {
      const dvec2 offset =
          glm::abs(dvec2(navigator.camera.pixel_of(point, navigator.size)) / dvec2(navigator.size) * 2.0 - 1.0);
      fill = std::max({fill, offset.x, offset.y});
    }
    CHECK(fill == Approx(0.84).epsilon(0.001));
  }
}

TEST_CASE_FIXTURE(ViewerFixture, "a plan is not turned, and hidden parts are not framed") {
  drop(folder.write("two.obj", "o A\n" + box_text(dvec3(0), dvec3(1)) + "o B\n" + box_text({5, 0, 0}, {6, 1, 1})));
  const Camera& camera = viewer.model().navigator.camera;
  for (const int axis : {1, 2}) {
    viewer.set_up_axis(dmat3(1)[axis]);
    viewer.look_along(axis);
    CHECK(glm::distance(camera.right(), dvec3(1, 0, 0)) < 1e-9);
  }
  viewer.model().inspector.isolate(leaves_of(viewer.scene()).at(1));
  viewer.frame_scene();
  CHECK(glm::distance(camera.focal_point, dvec3(5.5, 0.5, 0.5)) < 1e-5);
}

TEST_CASE_FIXTURE(ViewerFixture, "an object gets a ground shadow, and a site or a sheet does not") {
  CHECK_FALSE(suits_ground_shadow(viewer.scene(), {0, 1, 0}));
  drop(folder.write("box.obj", box_text(dvec3(0), dvec3(1))));
  CHECK(suits_ground_shadow(viewer.scene(), {0, 1, 0}));
  drop(folder.write("site.obj", box_text(dvec3(0), dvec3(1)) + box_text({-5, -0.1, -5}, {5, 0, 5})));
  CHECK_FALSE(suits_ground_shadow(viewer.scene(), {0, 1, 0}));
}

TEST_CASE_FIXTURE(ViewerFixture, "Walk inside does not stand in a solid") {
  drop(folder.write("plate.obj", box_text(dvec3(0), {10, 1, 10})));
  viewer.go_inside();
  finish_work();
  CHECK_FALSE(viewer.model().navigator.eye_height);
}

TEST_CASE("the camera flags adjust the automatic framing") {
  const DBox box{dvec3(-1), dvec3(1)};
  const auto camera_of = [&](const CameraRequest& request) { return camera_for(request, box, {0, 1, 0}, 1); };
  const Camera front = camera_of({.direction = dvec3(0, 0, -1)});
  CHECK(front == camera_of({.side = Side::Front}));
  CHECK(glm::distance(camera_of({.side = Side::Front, .azimuth = 90}).position,
                      camera_of({.side = Side::Right}).position) < 1e-9);
  CHECK(camera_of({.side = Side::Front, .elevation = 30}).forward().y == Approx(-0.5));
  CHECK(camera_of({.side = Side::Front, .elevation = 120}).right().x == Approx(1));
  for (const bool orthographic : {false, true}) {
    const Camera plain = camera_of({.orthographic = orthographic});
    const Camera near = camera_of({.orthographic = orthographic, .zoom = 2});
    CHECK(2 * near.half_height_at(near.focal_distance()) == Approx(plain.half_height_at(plain.focal_distance())));
  }
}

TEST_CASE("the material flags replace every factor, and protected highlights keep white below clipping") {
  const Folder folder;
  const std::string model = folder.write("box.obj", box_text(dvec3(-1), dvec3(1)));
  const auto centre_with = [&](std::vector<std::string> flags) {
    flags.insert(flags.end(), {model, "--resolution=32,32", "--background-color=0,0,0", "--output=-"});
    return decode_image(run_durer(flags).out).at(16, 16);
  };
  CHECK(centre_with({"--mode=unlit", "--color=#2080ff"}) == pack_rgba(0x20, 0x80, 0xFF));
  // Two faces lie on the ray, and each lets half of the light through.
  CHECK(distance(centre_with({"--mode=unlit", "--color=1,1,1", "--opacity=0.5"}),
                 pack_rgba(linear_to_srgb(vec3(0.75F)))) <= 2);
  // A smooth metal reflects a uniform sky in its own colour.
  const std::vector<std::string> metal{"--view=front",       "--no-lights",  "--environment=1,1,1",
                                       "--color=1,0.5,0.25", "--metallic=1", "--roughness=0"};
  CHECK(distance(centre_with(metal), pack_rgba(255, 128, 64)) <= 3);

  std::vector<std::string> white{"--color=1,1,1", "--camera-position=1.5,-1.9,4.5", "--camera-focal-point=0,0,1",
                                 "--shading=lambert"};
  CHECK(channel_of(centre_with(white), 0) >= 250);
  white.emplace_back("--protect-highlights");
  CHECK(channel_of(centre_with(white), 0) < 240);
  CHECK(channel_of(centre_with({"--environment=night", "--no-lights"}), 1) <
        channel_of(centre_with({"--environment=daylight", "--no-lights"}), 1));
}

}  // namespace durer::test
