// The tree of parts, and the section, through the viewer.
#include "renderer/core/text.h"
#include "renderer/section/caps.h"
#include "tests/app/viewer_fixture.h"
#include "tests/support/program.h"

namespace durer::test {

TEST_CASE_FIXTURE(ViewerFixture, "the parts list is the file's tree, and a branch hides and isolates as one") {
  drop(utf8_of(source_folder() / "tests/data/copies_v1/copies.gltf"));
  const auto listed = [&] {
    std::string text;
    for (const PartsTree::Row& row : viewer.model().parts.rows(viewer.scene()))
      text += std::string(row.depth, '-') + name_of(viewer.scene(), row.part) +
              (row.has_children && !row.is_open ? "+ " : " ");
    return text;
  };
  CHECK(listed() == "Yard -Floor -Pair+ -Far ");
  viewer.model().parts.reveal(viewer.scene(), {0, PartId::Kind::Node, 4});
  CHECK(listed() == "Yard -Floor -Pair --Left --Right -Far ");

  const PartId pair{0, PartId::Kind::Node, 2};
  viewer.model().inspector.set_hidden(pair, true);
  CHECK(viewer.model().inspector.hidden_names() == std::vector<std::string>{"Left", "Right"});
  viewer.model().inspector.isolate(pair);
  CHECK(viewer.model().inspector.hidden_names() == std::vector<std::string>{"Floor", "Far"});
}

TEST_CASE_FIXTURE(ViewerFixture, "a section shows at once and copies nothing, and its caps follow") {
  drop(folder.write("t.obj", "v 0 0 0\nv 3 0 0\nv 0 3 0\nv 0 0 3\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"));
  const std::shared_ptr<const Scene> whole = viewer.request().scene;
  for (const double offset : {1.0, 2.0}) {
    viewer.model().state.cutaway.section = {{1, 0, 0}, offset};
    CHECK((viewer.request().scene == whole && viewer.request().cutaway.section->offset == offset && viewer.is_busy()));
    finish_work();
    const RenderRequest request = viewer.request();
    CHECK((request.scene == whole && !lacks_caps(*whole, request.cutaway)));
    CHECK(pick_point({*whole, request.cutaway}, {{9, 0.2, 0.2}, {-1, 0, 0}}).value().x == Approx(offset));
  }
  viewer.model().state.cutaway.section->normal = {0, 1, 0};
  CHECK(!viewer.request().cutaway.has_caps());
}

// The far points in the model keep its lattice coarse, and so the files small.
TEST_CASE("bakes of version 1 still load, for glTF with shared meshes and for scene lists") {
  const std::filesystem::path folder = source_folder() / "tests/data/copies_v1";
  for (const auto& [model, bake] : {std::pair{"copies.gltf", "copies.prt"}, {"list.scene", "list.prt"}}) {
    const auto image = [&, file = utf8_of(folder / model)](const std::string& flag) {
      const Outcome outcome = run_durer({file, flag, "--samples=64", "--bounces=0", "--resolution=80,60",
                                         "--camera-position=102,4,13", "--camera-focal-point=102,0,7", "--output=-"});
      CAPTURE(outcome.err);
      REQUIRE(outcome.status == 0);
      return decode_image(outcome.out);
    };
    CHECK(count_differing(image("--transfer=" + utf8_of(folder / bake)), image("--mode=prt"), 24) < 100);
  }
}

TEST_CASE("--list-readers gives a line for each format, and --info the one that was read") {
  const std::string readers = run_durer({"--list-readers"}).out;
  CHECK((contains(readers, ".glb .vrm") && contains(readers, "model/obj") && contains(readers, ".scene")));
  CHECK(contains(run_durer({utf8_of(source_folder() / "tests/data/copies_v1/copies.gltf"), "--info"}).out,
                 "\"format\": \"glTF\""));
}

}  // namespace durer::test
