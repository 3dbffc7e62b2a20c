// Undo, and the drops and light edits that it covers.
#include "app/viewer/light_editing.h"
#include "formats/image/image_writer.h"
#include "tests/app/viewer_fixture.h"
#include "tests/support/boxes.h"

namespace durer::test {

TEST_CASE_FIXTURE(ViewerFixture, "any sequence of edits is undone and redone step by step") {
  drop(folder.write("two.obj", "o A\n" + box_text(dvec3(0), dvec3(1)) + "o B\n" + box_text({2, 0, 0}, {3, 1, 1})));
  const auto state = [&] {
    return std::tuple(viewer.model().edits(), viewer.settings, viewer.views.all(),
                      viewer.model().inspector.ruler.measurements);
  };
  Random random(27);
  const std::vector<std::function<void()>> edits{
      [&] {
        viewer.model().inspector.set_hidden(leaves_of(viewer.scene()).at(random.whole(0, 1)), random.whole(0, 1) == 0);
      },
      [&] { viewer.model().state.place(0, {.translation = random.in_cube(1)}); },
      [&] {
        turn_selected_light(viewer, {random.between(0.1, 1), 0});
      },
      [&] { remove_selected_light(viewer); },
      [&] { viewer.toggle_section(); },
      [&] { viewer.views.add({{random.in_cube(9)}}); },
      [&] { viewer.views.remove(viewer.views.all().empty() ? SavedView() : viewer.views.all().front()); },
      [&] {
        viewer.model().inspector.ruler.measurements.push_back({Measure::Distance, {{random.in_cube(1)}, {}}});
      }};
  std::vector states{state()};
  while (states.size() < 60) {
    edits.at(random.whole(0, static_cast<int>(edits.size()) - 1))();
    viewer.update();
    if (state() != states.back()) states.push_back(state());
  }
  for (size_t i = states.size() - 1; i > 0; --i) {
    viewer.undo();
    viewer.update();
    REQUIRE((state() == states[i - 1]));
  }
  CHECK_FALSE(viewer.history.undoable());
  for (size_t i = 1; i < states.size(); ++i) {
    viewer.redo();
    REQUIRE((state() == states[i]));
  }
}

TEST_CASE_FIXTURE(ViewerFixture, "a drag is one step") {
  viewer.is_mid_edit = true;
  for (int i = 1; i <= 5; ++i) {
    viewer.model().state.place(0, {.translation = dvec3(i)});
    viewer.update();
  }
  viewer.is_mid_edit = false;
  viewer.undo();
  CHECK(viewer.scene().models.front().placement == Placement());
}

TEST_CASE_FIXTURE(ViewerFixture,
                  "removing or undoing a sky restores the settings, and edited lights end with their model") {
  const RenderSettings before = viewer.settings;
  for (const bool undoes : {false, true}) {
    viewer.open_environment("sunset");
    finish_loading();
    CHECK((viewer.settings.tone.curve == ToneCurve::Filmic && viewer.notices.offers_undo()));
    undoes ? viewer.undo() : remove_environment(viewer);
    CHECK(viewer.settings == before);
  }
  press(platform::key_of('1'));
  CHECK(viewer.settings == before);
  turn_selected_light(viewer, {1, 0});
  CHECK(viewer.settings.rig == Rig::Custom);
  drop(folder.write("next.obj", box_text(dvec3(0), dvec3(1))));
  CHECK(viewer.settings == before);
}

TEST_CASE_FIXTURE(ViewerFixture,
                  "dropped files complete a model by their names, and a letter is not parsed as a model") {
  const Folder elsewhere;
  const std::string png = encode_png(Image({2, 2}, pack_rgba(9, 9, 9)).view());
  folder.write("a.mtl", "newmtl a\nmap_Kd C:\\art\\Wood Grain.png\nnewmtl b\nmap_Kd maps/stone.png\n");
  drop(folder.write(
      "a.obj", "mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\nusemtl b\nf 1/1 3/1 2/1\n"));
  CHECK_FALSE(viewer.model().warnings.empty());
  viewer.open({elsewhere.write("x.png", png), elsewhere.write("y.png", png)});
  CHECK(contains(viewer.notices.error, "not missing any of these"));
  viewer.open({elsewhere.write("wood_grain.PNG", png), elsewhere.write("stone.png", png)});
  finish_loading();
  CHECK((viewer.model().warnings.empty() && viewer.scene().statistics().textures == 2 &&
         !viewer.document().amendments.texture));

  drop(folder.write("letter.txt", "Dear Sir,\nplease find the model enclosed.\n"));
  CHECK(contains(viewer.notices.error, "a text file, and not a 3D model"));
}

}  // namespace durer::test
