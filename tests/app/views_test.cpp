// Framing beside the panel, gliding, saved views and tours.
#include "engine/scene/tour.h"
#include "tests/app/viewer_fixture.h"
#include "tests/support/boxes.h"
#include "tests/support/program.h"

namespace durer::test {

TEST_CASE("between two views the camera moves in small steps, and keeps its distance in an orbit") {
  Random random(20);
  for (int i = 0; i < 100; ++i) {
    const Camera from{random.in_cube(5), random.in_cube(5)};
    const Camera to{random.in_cube(5), random.in_cube(5), i % 2 == 0 ? from.view_up : random.direction()};
    Camera last = from;
    for (int step = 1; step <= 200; ++step) {
      const Camera next = camera_between(from, to, step / 200.0);
      CHECK(glm::distance(next.position, last.position) < 0.6);
      CHECK(glm::distance(next.forward(), last.forward()) + glm::distance(next.right(), last.right()) < 0.08);
      last = next;
    }
    CHECK(last == to);
  }
  const Camera halfway = camera_between({{0, 0, 2}}, {{2, 0, 0}}, 0.5);
  CHECK(glm::distance(halfway.position, dvec3(std::sqrt(2), 0, std::sqrt(2))) < 1e-12);
  CHECK(glm::length(camera_between({dvec3(0), {0, 0, 2}}, {dvec3(0), {2, 0, 0}}, 0.3).position) < 1e-12);
}

TEST_CASE_FIXTURE(ViewerFixture, "a command glides, and a new model does not") {
  viewer.model().navigator.glide_seconds = 1;
  const Camera front = viewer.request().camera;
  viewer.view_from(Side::Right);
  CHECK(viewer.request().camera == front);
  input.advance(0.5);
  CHECK(viewer.request().camera.forward().x == Approx(-std::sqrt(0.5)));
  input.advance(0.5);
  CHECK((viewer.request().camera == viewer.model().navigator.camera && !viewer.model().navigator.is_moving()));
  drop(folder.write("box.obj", box_text(dvec3(5), dvec3(9))));
  CHECK(viewer.request().camera == viewer.model().navigator.camera);
}

TEST_CASE_FIXTURE(ViewerFixture, "saved views come back with their model, and make a tour and a film") {
  viewer.views.folder = folder.path("views");
  const std::string model = folder.write("box.obj", box_text(dvec3(0), {3, 1, 1}));
  drop(model);
  for (const Side side : {Side::Front, Side::Right}) {
    viewer.view_from(side);
    press(platform::key_of('V'));
  }
  const std::vector<SavedView> saved = viewer.views.all();
  REQUIRE(saved.size() == 2);
  drop(folder.name("square.obj"));
  CHECK(viewer.views.all().empty());
  drop(model);
  CHECK(viewer.views.all() == saved);

  press(platform::key_of('P'));
  input.advance(kSecondsBetweenViews);
  CHECK(viewer.model().navigator.camera == saved[0].camera);
  input.advance(kSecondsBetweenViews);
  CHECK((viewer.model().navigator.camera == saved[1].camera && !viewer.model().navigator.is_touring()));
  press(platform::key_of('P'));
  input.advance(1);
  drag({.x = 400, .y = 300}, {30, 0});
  CHECK_FALSE(viewer.model().navigator.is_touring());

  viewer.exporter.folder = folder.path();
  viewer.exporter.choice.size = {40, 30};
  viewer.model().player.playback.frame_rate = 1;
  viewer.save_tour();
  finish_work();
  viewer.model().navigator.go_to(saved[1]);
  viewer.render_image();
  finish_work();
  CHECK(folder.read("box_tour_001/box_004.png") == folder.read("box_001.png"));
  CHECK(folder.read("box_tour_001/box_003.png") != folder.read("box_001.png"));
  CHECK_FALSE(std::filesystem::exists(folder.path("box_tour_001/box_005.png")));
}

TEST_CASE("version 1 of saved views opens whole; damaged ones are set aside, and newer ones left alone") {
  const Folder folder;
  std::ostringstream messages;
  Notices notices(messages);
  SavedViews views(notices);
  views.folder = folder.path();
  const Document sample{.sample = &all_samples().front()};
  const std::string name = sample.sample->name + std::string(".json");
  const std::string stored = read_file(source_folder() / "tests/data/views_version_1.json");
  folder.write(name, stored);
  views.open(sample);
  const std::vector<SavedView> wanted{{{{1, 2, 3}, {0, 0.5, 0}, {0, 0, 1}, 12.5, true}},
                                      {{{4, 1.6, 5}, {4, 1.6, 3}, {0, 1, 0}, 65}, 1.6}};
  CHECK(views.all() == wanted);

  SavedViews other_window = views;
  other_window.add({});
  views.remove(wanted[0]);
  CHECK(views.all() == std::vector<SavedView>{wanted[1], {}});

  folder.write(name, stored.substr(0, 60));
  views.open(sample);
  CHECK((views.all().empty() && contains(messages.str(), "views are damaged")));
  CHECK(folder.read(sample.sample->name + std::string("_damaged_1.json")) == stored.substr(0, 60));
  const std::string newer = R"({"version": 2, "views": []})";
  folder.write(name, newer);
  views.open(sample);
  views.add({});
  CHECK((views.all().size() == 1 && folder.read(name) == newer));
}

}  // namespace durer::test
