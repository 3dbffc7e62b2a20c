#include "engine/modes/table.h"
#include "formats/load.h"
#include "tests/formats/square.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

Scene scene_from(const std::vector<std::filesystem::path>& paths) {
  Progress progress;
  return load_scene(paths, pool(), progress);
}

}  // namespace

TEST_CASE("a version 1 scene list opens whole") {
  const Scene scene = scene_from({source_folder() / "tests/data/scene_v1/list.scene"});
  REQUIRE(scene.models.size() == 3);
  CHECK(scene.warnings().empty());
  CHECK(scene.models[0].asset == scene.models[2].asset);
  CHECK(glm::distance(transform_point(scene.models[1].placement.matrix(), {1, 0, 0}), dvec3(2, 0.5, 0)) < 1e-12);
  CHECK(scene.bounds().low == dvec3(-1, 0, 0));
  CHECK(glm::distance(scene.bounds().high, dvec3(2, 3, 0)) < 1e-12);

  RenderRequest request = request_of({}, unit_square_camera(), {64, 64}, find_mode("textured"));
  request.scene = std::make_shared<Scene>(scene);
  request.settings.shading = Shading::Lambert;
  request.settings.culling = Culling::Back;
  CHECK(shows_four_colours(draw(request)));
  // The mirrored copy still faces the front, and is lit.
  request.camera.position.x = request.camera.focal_point.x = -0.5;
  CHECK(pixel_at(draw(request), 0.75, 0.5) == kBlue);
}

TEST_CASE("a scene list's faults name their line, and one lost object does not cost the rest") {
  const Folder folder;
  folder.write("a.obj", kSquareVertices + "f 1 2 3\n");
  const auto open = [&](const std::string& text) { return scene_from({folder.write("s.scene", text)}); };
  const std::map<std::string, std::string> defects{{"a.obj\n\"a.obj", "s.scene:2: a quotation mark is not closed"},
                                                   {"a.obj translate 1 2", "s.scene:1: translate needs three numbers"},
                                                   {"a.obj scale 0", "must not be 0"},
                                                   {"my big model.obj", "put names with spaces in quotation marks"},
                                                   {"durer-scene 2\na.obj", "a later Durer"},
                                                   {"# nothing", "names no models"},
                                                   {"\nlost.obj", "s.scene:2: no object can be shown"},
                                                   {"s.scene", "one list cannot name another"}};
  for (const auto& fault : defects)
    CHECK_MESSAGE(contains(error_of([&] { open(fault.first); }), fault.second), fault.first);

  const Scene partial = open("\xEF\xBB\xBFlost.obj\r\nA.OBJ lost.png TRANSLATE 0,5 0 0\r\n");
  REQUIRE(partial.models.size() == 1);
  CHECK(partial.models[0].placement.translation.x == 0.5);
  CHECK(partial.warnings().size() == 2);
}

TEST_CASE("files given together share one world, and their companions are not supported, and are ignored") {
  const Folder folder;
  const Scene scene = scene_from({folder.write("paint.mtl", kSquareMtl), folder.write("a.obj", kSquareObj),
                                  folder.write("quad.png", png_of(four_colours())),
                                  folder.write("b.obj", "v 5e6 0 0\nv 5e6 1 0\nv 5e6 0 1\nf 1 2 3\n")});
  CHECK(scene.statistics().triangles == 3);
  CHECK(scene.bounds().high == dvec3(5e6, 1, 1));
}

}  // namespace durer::test
