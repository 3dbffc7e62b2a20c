// The exploded view, the parts' counts, and the selected part's outline.
#include "renderer/scene/explode.h"
#include "engine/modes/table.h"

#include <glm/ext/matrix_transform.hpp>

#include "app/viewer/view_command.h"
#include "tests/app/viewer_fixture.h"
#include "tests/support/boxes.h"
#include "tests/support/lighting.h"

namespace durer::test {
namespace {

/// Cubes of side 1 about x = -1 and 1, and a triangle between them.
std::string three_objects() {
  return "o Left\n" + box_text({-1.5, -0.5, -0.5}, {-0.5, 0.5, 0.5}) + "o Right\n" +
         box_text({0.5, -0.5, -0.5}, {1.5, 0.5, 0.5}) + "o Flag\nv -0.1 0 0\nv 0.1 0 0\nv 0 0.2 0\nf -3 -2 -1\n";
}

DBox bounds_of_part(const Scene& scene, const PartId& part) {
  return compute_mass_properties(scene, part, Progress()).bounds;
}

}  // namespace

TEST_CASE("objects of a batch, copies of a mesh and whole models move apart alike, and keep their shapes") {
  const Scene batch = scene_of(read_obj_text(three_objects()));
  std::vector<TestTriangle> triangles;
  add_ball(triangles, dvec3(0), 0.5, 32);
  const auto moved = [](double x) { return glm::translate(dmat4(1), {x, 0, 0}); };
  const Scene copies = scene_of(copies_of(model_of(triangles), {moved(-1), moved(1)}));
  Scene models = scene_of(model_of(triangles));
  models.models.push_back(models.models[0]);
  models.models[0].placement.translation.x = -1;
  models.models[1].placement.translation.x = 1;
  for (const auto& [scene, right] : {std::pair{batch, PartId{0, PartId::Kind::Node, 1}},
                                     {copies, PartId{0, PartId::Kind::Node, 1}},
                                     {models, PartId{1, PartId::Kind::Model}}}) {
    const Scene apart = exploded(scene, 1.5, Progress());
    CHECK(glm::distance(bounds_of_part(apart, right).centre(), dvec3(2.5, 0, 0)) < 1e-5);
    CHECK(apart.bounds().size().x == Approx(6));
    CHECK(compute_mass_properties(apart, std::nullopt, Progress()).area ==
          Approx(compute_mass_properties(scene, std::nullopt, Progress()).area));
  }
}

TEST_CASE("every mode draws an exploded model where it now is, cut or whole") {
  RenderRequest request =
      request_of(read_obj_text(three_objects()), {{0, -0.25, 9}, {0, -0.25, 0}, {0, 1, 0}, 1, true}, {80, 2});
  request.scene = std::make_shared<Scene>(exploded(*request.scene, 1, Progress()));
  request.settings.global = {.node_samples = 4, .path_samples = 1, .bounces = 0};
  request.settings.transparent = true;
  // The image is 2 pi wide, so the cubes were at pixels 27 and 53, and are at 14 and 65.
  for (const Mode* mode : all_modes()) {
    if (mode->is_wireframe) continue;
    request.settings.mode = mode;
    request.cutaway.section = request.cutaway.section ? std::nullopt : std::optional(Section{{0, 0, 1}, 0.2});
    Progress progress;
    const Image image = draw(completed(request, pool(), progress));
    INFO(mode->name);
    for (const auto& [x, alpha] : {std::pair{14, 255}, {27, 0}, {53, 0}, {65, 255}})
      CHECK(channel_of(image.at(x, 0), 3) == alpha);
  }
}

TEST_CASE_FIXTURE(ViewerFixture, "the viewer explodes, counts and outlines parts, and gives their sizes as assembled") {
  drop(folder.write("three.obj", three_objects()));
  const PartId right{0, PartId::Kind::Node, 1};
  CHECK(viewer.model().parts.sizes.primitives_in(viewer.scene(), right) == 12);
  CHECK(viewer.model().parts.sizes.primitives_in(viewer.scene(), {0, PartId::Kind::Node, 2}) == 1);
  CHECK(viewer.model().parts.sizes.primitives_in(viewer.scene(), materials_of(viewer.scene()).at(0)) == 25);
  viewer.model().parts.search = {"rIG"};
  REQUIRE(viewer.model().parts.rows(viewer.scene()).size() == 1);
  CHECK(viewer.model().parts.rows(viewer.scene())[0].part == right);

  viewer.model().updater.spread = 1;
  finish_work();
  CHECK(viewer.scene().bounds().size().x == Approx(5));
  CHECK(viewer.model().navigator.is_as_framed());
  const std::vector<std::string> flags = view_arguments(viewer);
  CHECK(std::count(flags.begin(), flags.end(), "--explode=1") == 1);
  REQUIRE(comes_to([&] { return viewer.model().inspector.whole_properties() != nullptr; }));
  CHECK(viewer.model().inspector.whole_properties()->bounds.size().x == Approx(3));

  // From the left, it lies wholly behind the other cube.
  viewer.model().navigator.camera = {{-9, 0, 0}};
  viewer.model().inspector.selected = right;
  REQUIRE(comes_to([&] {
    viewer.update_outline();
    return !viewer.outline.is_empty();
  }));
  const PixelRect area = viewer.outline.area(1);
  CHECK(glm::distance(dvec2(area.first), pixel_of({1.5, 0.5, -0.5})) < 2.5);
  CHECK(glm::distance(dvec2(area.end), pixel_of({1.5, -0.5, 0.5})) < 2.5);

  viewer.reset();
  viewer.update();
  viewer.update_outline();
  CHECK((viewer.model().state.scene() == viewer.model().state.assembled() && viewer.outline.is_empty()));
}

}  // namespace durer::test
