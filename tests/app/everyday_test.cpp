// Opening, browsing, inspecting and saving, through the viewer's own input.
#include <nlohmann/json.hpp>

#include "app/viewer/files/preferences.h"
#include "app/viewer/view_command.h"
#include "engine/passes/guides.h"
#include "formats/image/image_writer.h"
#include "platform/process.h"
#include "renderer/core/text.h"
#include "renderer/scene/cutaway.h"
#include "tests/app/viewer_fixture.h"
#include "tests/support/program.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

using platform::Key;
using platform::key_of;

const std::string kTwoSquares =
    "o Left\nv -2 0 0\nv -1 0 0\nv -1 1 0\nv -2 1 0\nf 1 2 3 4\no it's \"$big\"\nv 0 -1 0\nv 2 -1 0\nv 2 1 0\nv 0 1 "
    "0\nf 5 6 7 8\n";

}  // namespace

TEST_CASE_FIXTURE(ViewerFixture, "the page keys go through the folder in natural order, past a file that fails") {
  const std::string japanese = "\xE7\xAB\x8B\xE6\x96\xB9\xE4\xBD\x93.obj";
  for (const std::string& name : {std::string("Part10.obj"), std::string("part2.obj"), japanese,
                                  std::string(".hidden.obj"), std::string("notes.txt")})
    folder.write(name, kTwoSquares);
  folder.write("part3.stl", "<html>");
  std::vector<std::string> seen;
  for (const Key key : {Key::PageDown, Key::PageDown, Key::PageDown, Key::PageDown, Key::PageUp, Key::PageUp}) {
    press(key);
    finish_work();
    seen.push_back(viewer.notices.error.empty() ? viewer.name() : "error");
  }
  CHECK(seen == std::vector<std::string>{japanese, "part2.obj", "error", "Part10.obj", "error", "part2.obj"});
  CHECK(viewer.opener.recent_files == std::vector{folder.path("part2.obj"), folder.path("Part10.obj"),
                                                  folder.path(japanese), folder.path("square.obj")});
}

TEST_CASE_FIXTURE(
    ViewerFixture,
    "watching keeps the camera and what is hidden, survives a half-written file, and follows the library") {
  folder.write("m.mtl", "newmtl a\nKd 1 0 0\n");
  const std::string start = "mtllib m.mtl\nusemtl a\n";
  drop(folder.write("w.obj", start + kTwoSquares));
  viewer.opener.watches = true;
  viewer.model().inspector.set_hidden({0, PartId::Kind::Node, 0}, true);
  drag({.x = 400, .y = 300}, {60, 10});
  const Camera camera = viewer.model().navigator.camera;
  folder.write("w.obj", "mtllib m.m");
  REQUIRE(comes_to([&] { return !viewer.notices.error.empty(); }));
  CHECK(viewer.scene().statistics().triangles == 4);
  folder.write("w.obj", start + "o New\nv 0 0 9\nf 1 2 3\n" + kTwoSquares);
  REQUIRE(comes_to([&] { return viewer.scene().statistics().triangles == 5; }));
  CHECK((viewer.notices.error.empty() && viewer.model().navigator.camera == camera));
  CHECK(viewer.model().inspector.hidden_names() == std::vector<std::string>{"Left"});
  folder.write("m.mtl", "newmtl a\nKd 0 0 1.0\n");
  CHECK(comes_to([&] { return viewer.scene().models[0].materials().back().diffuse.b == 1; }));
}

TEST_CASE_FIXTURE(ViewerFixture,
                  "a dropped image textures a model that has no texture coordinates, and stays through a reload") {
  drop(folder.write("p.png", encode_png(four_colours().view())));
  for (int round = 0; round < 2; ++round) {
    RenderRequest request = viewer.request();
    request.settings = request_of({}, {}, {}).settings;
    request.camera = {.position = {0, 0, 10}, .view_angle = glm::degrees(2 * std::atan(0.1))};
    request.size = {64, 64};
    CHECK((viewer.name() == "square.obj" && shows_four_colours(draw(request))));
    press(Key::F5);
    finish_work();
  }
}

TEST_CASE_FIXTURE(ViewerFixture, "a click chooses a part, to frame, isolate or hide; a drag chooses nothing") {
  drop(folder.write("two.obj", kTwoSquares));
  drag({.x = 450, .y = 300}, {30, 0});
  CHECK(!viewer.model().inspector.selected);
  click_on({-1.5, 0.5, 0});
  REQUIRE(viewer.model().inspector.selected == PartId{0, PartId::Kind::Node, 0});
  press(key_of('I'));
  press(key_of('F'));
  finish_work();
  CHECK(viewer.model().navigator.camera.focal_point == dvec3(-1.5, 0.5, 0));
  CHECK(viewer.model().inspector.selected_properties()->area == Approx(1));
  CHECK(count_shown(viewer.scene(), viewer.request().cutaway) == 2);
  press(Key::Delete);
  finish_work();
  CHECK(count_shown(viewer.scene(), viewer.request().cutaway) == 0);
  press(key_of('U'));
  CHECK(count_shown(viewer.scene(), viewer.request().cutaway) == 4);
}

TEST_CASE_FIXTURE(ViewerFixture, "measuring snaps to vertices in sight, in the file's own coordinates") {
  drop(folder.write("map.obj",
                    "v 500000 4000000 7\nv 500003 4000000 7\nv 500003 4000004 7\nv 500000 4000004 7\nf 1 2 3 4\n"
                    "v 500001.5 4000002 6.9\np 5\n"));
  viewer.view_from(Side::Front);
  press(key_of('M'));
  click_on({499999.98, 3999999.98, 7});  // This point is just off the model.
  click_on({500002.98, 4000003.97, 7});
  const std::vector<Measurement>& made = viewer.model().inspector.ruler.measurements;
  REQUIRE(made.size() == 1);
  CHECK(glm::distance(made[0].points[0].position, dvec3(500000, 4000000, 7)) < 1e-6);
  CHECK(glm::distance(made[0].points[1].position, dvec3(500003, 4000004, 7)) < 1e-6);
  click_on({500001.52, 4000002, 7});  // This point is over a vertex that the face hides.
  click_on({500000, 4000000, 7});
  CHECK(glm::distance(made.at(1).points[0].position, dvec3(500001.52, 4000002, 7)) < 1e-4);
}

TEST_CASE_FIXTURE(ViewerFixture, "two fingers pan and zoom") {
  const dvec2 before = pixel_of({0.5, 0.5, 0});
  input.handle({.type = Type::Pinch, .x = 400, .y = 300, .slide_x = 20, .slide_y = -10});
  CHECK(glm::distance(pixel_of({0.5, 0.5, 0}), before + dvec2(20, -10)) < 0.01);
  input.handle({.type = Type::Pinch, .x = 400, .y = 300, .spread = 2});
  CHECK(viewer.model().navigator.camera.position.z == Approx(2));
}

TEST_CASE_FIXTURE(ViewerFixture,
                  "screenshots take any size, may be transparent, and never overwrite; a turntable is numbered") {
  viewer.exporter.folder = folder.path("shots");
  viewer.exporter.choice = {ivec2(90, 30), true, 4};
  folder.write("shots/square_001.png", "precious");
  for (int i = 0; i < 2; ++i) {
    input.handle({.type = Type::KeyDown, .key = Key::F12, .shift = true});
    finish_work();
  }
  CHECK(folder.read("shots/square_001.png") == "precious");
  CHECK(contains(viewer.notices.notice, "square_003.png"));
  const Image image = decode_image(folder.read("shots/square_002.png"));
  CHECK(
      (image.size() == ivec2(90, 30) && channel_of(image.at(0, 0), 3) == 0 && channel_of(image.at(45, 15), 3) == 255));
  viewer.exporter.turntable(viewer.request(), "t");
  finish_work();
  const auto covered = [&](const std::string& name) {
    return count_where(decode_image(folder.read(name)), [](Rgba p) { return channel_of(p, 3) > 127; });
  };
  CHECK(covered("shots/t_turntable_001/t_003.png") == covered("shots/square_002.png"));
  CHECK(covered("shots/t_turntable_001/t_004.png") == 0);  // The model is seen edge-on.
  CHECK(run_durer({folder.name("square.obj"), "--view=front", "--turntable=4", "--no-background", "--resolution=40,40",
                   "--output=" + folder.name("u.png")})
            .status == 0);
  CHECK((covered("u_0001.png") > 500 && covered("u_0002.png") == 0));
}

TEST_CASE_FIXTURE(ViewerFixture, "the copied command draws the same image") {
  drop(folder.write("two squares.obj", kTwoSquares));
  viewer.model().navigator.size = {160, 120};
  drag({.x = 80, .y = 60}, {14, 6});
  drag({.x = 80, .y = 60, .command = true}, {20, 9});
  viewer.settings.environment = Ambient{vec3(0.1F), vec3(0.1F)};
  viewer.settings.grid = viewer.settings.edges = viewer.model().state.overrides.ground = true;
  viewer.model().inspector.set_hidden({0, PartId::Kind::Node, 1}, true);
  viewer.model().state.cutaway.section = {{-1, 0, 0}, 1.6};
  finish_work();
  std::vector<std::string> arguments = view_arguments(viewer);
  arguments.emplace_back("--output=-");
  const Outcome outcome = run_durer(arguments);
  CHECK(outcome.err.empty());
  CHECK(count_differing(decode_image(outcome.out), draw(viewer.request()), 8) < 10);
#ifndef _WIN32
  const std::string awkward = "a b'c\"$(d)`e`;*\\\n~";
  CHECK(Process({"sh", "-c", "printf %s " + platform::quoted_for_shell(awkward)}).wait().out == awkward);
#endif
}

TEST_CASE("the section, the grid and the axes come from the command line, and --info measures") {
  const Folder folder;
  const std::string model =
      folder.write("t.obj", "v 0 0 0\nv 30 0 0\nv 0 30 0\nv 0 0 30\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n");
  const auto covered = [&](const char* flag) {
    const Outcome outcome = run_durer({model, flag, "--view=front", "--camera-orthographic", "--no-background",
                                       "--resolution=200,200", "--output=-"});
    return count_where(decode_image(outcome.out), [](Rgba pixel) { return channel_of(pixel, 3) > 60; });
  };
  const double whole = covered("--grid=false");
  // Partly covered pixels count as whole, which adds up to 3% to a triangle this small.
  CHECK(covered("--section=-X,20") / whole == Approx(1 / 9.0).epsilon(0.03));
  CHECK(covered("--section=+Y") / whole == Approx(0.75).epsilon(0.01));
  CHECK(covered("--axis") > whole + 150);
  CHECK(covered("--grid") > whole + 20);
  CHECK(grid_step({dvec3(0), dvec3(30)}) == 10);
  const nlohmann::json info = nlohmann::json::parse(run_durer({model, "--info"}).out);
  CHECK(info["volume"].get<double>() == Approx(4500));
  CHECK(info["area"].get<double>() == Approx(1350 + 450 * std::sqrt(3.0)));
}

TEST_CASE("version 1 of the settings opens whole") {
  const Folder folder;
  folder.write("settings.json", read_file(source_folder() / "tests/data/settings_version_1.json"));
  const PreferenceFile file(folder.path("settings.json"));
  CHECK(file.problem().empty());
  CHECK(file.stored() == Preferences{ivec2(901, 602),
                                     {path_from_utf8("/models/t\xC3\xBCr.obj"), "/b.stl"},
                                     false,
                                     true,
                                     true,
                                     false,
                                     {ivec2(3840, 2160), true, 90}});
}

TEST_CASE("damaged settings are set aside, newer ones are left alone, and only changes are stored") {
  const Folder folder;
  for (const char* damaged : {"{\"version\": 1, \"gr", "", "[1]", R"({"version": 1, "grid": "yes"})"}) {
    folder.write("settings.json", damaged);
    const PreferenceFile file(folder.path("settings.json"));
    CHECK((file.stored() == Preferences{} && contains(file.problem(), "settings_damaged_")));
    CHECK(!std::filesystem::exists(folder.path("settings.json")));
  }
  CHECK(folder.read("settings_damaged_3.json") == "[1]");

  PreferenceFile first(folder.path("settings.json"));
  PreferenceFile second(folder.path("settings.json"));
  first.store_changes({}, {.grid = true});
  second.store_changes({.shadows = true}, {.axes = false, .shadows = true});
  CHECK(PreferenceFile(folder.path("settings.json")).stored() == Preferences{.axes = false, .grid = true});

  const std::string newer = R"({"version": 2, "grid": true, "more": 1})";
  folder.write("settings.json", newer);
  first.store_changes({}, {.shadows = true});
  CHECK((folder.read("settings.json") == newer && first.stored().grid));
}

}  // namespace durer::test
