// The Measure tool, units, and picked points.
#include "tests/app/viewer_fixture.h"
#include "tests/support/boxes.h"
#include "tests/support/plates.h"
#include "tests/support/program.h"

namespace durer::test {

TEST_CASE_FIXTURE(ViewerFixture,
                  "one click measures a hole or an edge, and two the distance between faces, in any orientation") {
  Random random(28);
  MeasureTool* ruler = nullptr;
  for (int round = 0; round < 6; ++round) {
    const double radius = random.between(0.3, 1.2);
    const double thickness = random.between(1, 2);
    drop(folder.write("plate.obj", plate_text(2, thickness, radius, 8 * random.whole(2, 12))));
    viewer.model().state.place(0, {random.in_cube(50), random.in_cube(180)});
    viewer.model().inspector.set_measuring(true);
    ruler = &viewer.model().inspector.ruler;
    const dmat4 to_world = viewer.scene().models.front().to_world();
    const auto click_from = [&](const dvec3& point, const dvec3& to_eye) {
      viewer.model().navigator.camera = {transform_point(to_world, point + to_eye * 9.0),
                                         transform_point(to_world, point)};
      click_on(transform_point(to_world, point));
    };
    const auto last_value = [&] {
      return ruler->measurements.empty() ? 0 : ruler->measurements.back().value_in(viewer.scene()).value_or(0);
    };
    ruler->set_kind(Measure::Diameter);
    click_from({radius * 0.99, 0.01, thickness - 0.3}, {-0.6, 0, 0.8});
    CHECK(last_value() == Approx(2 * radius).epsilon(1e-4));
    click_from({0.01, radius + 0.03, thickness}, {0, 0, 1});
    CHECK((ruler->measurements.size() == 2 && last_value() == Approx(2 * radius).epsilon(1e-4)));
    click_from({2, 0.1, thickness / 2}, {1, 0, 0});
    CHECK((ruler->measurements.size() == 2 && contains(ruler->prompt(), "not round")));

    ruler->set_kind(Measure::Edge);
    click_from({0.1, 1.95, thickness}, {0, 0, 1});
    CHECK(last_value() == Approx(4).epsilon(1e-5));
    click_from({0.01, radius + 0.03, thickness}, {0, 0, 1});
    CHECK(last_value() == Approx(2 * kPi * radius).epsilon(1e-4));

    ruler->set_kind(Measure::Faces);
    click_from({1.6, 1.5, thickness}, {0, 0, 1});
    click_from({2, 0.1, thickness / 2}, {1, 0, 0});
    CHECK(contains(ruler->prompt(), "at 90"));
    click_from({-1.5, 0.2, 0}, {0, 0, -1});
    CHECK(last_value() == Approx(thickness).epsilon(1e-4));
  }
}

TEST_CASE_FIXTURE(ViewerFixture, "measurements follow exploded parts and keep their values") {
  drop(folder.write("two.obj", "o A\n" + box_text(dvec3(0), dvec3(1)) + "o B\n" + box_text({1, 0, 0}, {2, 1, 1})));
  viewer.model().inspector.set_measuring(true);
  viewer.view_from(Side::Front);
  for (const dvec3& corner : {dvec3(0, 1, 1), dvec3(2, 1, 1)}) click_on(corner);
  viewer.model().updater.spread = 1;
  finish_work();
  for (const dvec3& corner : {dvec3(-0.5, 0, 1), dvec3(2.5, 0, 1)}) click_on(corner);
  const std::vector<Dimension> drawn = viewer.annotations().dimensions;
  REQUIRE(drawn.size() == 2);
  for (const Dimension& dimension : drawn) {
    CHECK(dimension.label == "2");
    CHECK(glm::distance(dimension.dots.at(0), dimension.dots.at(1)) == Approx(3));
  }
}

TEST_CASE("lengths, areas and volumes carry their units") {
  const UnitFormat metres{"m"};
  CHECK(metres.length(0.01984) == "19.84 mm");
  CHECK(metres.length(12) == "12 m");
  CHECK(metres.volume(8e-6, 0.02) == "8000 mm\xC2\xB3");
  CHECK(UnitFormat{"mm", "in"}.area(25.4 * 25.4 * 3, 50) == "3 in\xC2\xB2");
  CHECK(UnitFormat{"", "in"}.length(2) == "2");
}

TEST_CASE_FIXTURE(ViewerFixture, "a click on a cloud gives the point's own attributes, and each can colour it") {
  std::string table = "x,y,z,intensity,class,Temperature\n";
  for (int i = 0; i < 900; ++i)
    table += std::to_string(i % 30) + "," + std::to_string(i / 30) + ",0," + std::to_string(1000 + i) + ",6," +
             std::to_string(i % 30 - 5) + ".5\n";
  drop(folder.write("scan.csv", table));
  viewer.view_from(Side::Top);
  click_on({12, 7, 0});
  REQUIRE(viewer.model().inspector.point);
  const PointFacts facts = viewer.model().inspector.point.value_or(PointFacts());
  CHECK(glm::distance(facts.place.position, dvec3(12, 7, 0)) < 1e-5);
  const std::map<std::string, std::string> attributes(facts.attributes.begin(), facts.attributes.end());
  CHECK((attributes.at("Intensity") == "1222" && attributes.at("Class") == "6, Building" &&
         attributes.at("Temperature") == "7.5"));
  CHECK(colouring_names(viewer.scene()) == std::vector<std::string>{"Height", "Intensity", "Class", "Temperature"});
  viewer.colour_by("temperature");
  const Legend legend = viewer.annotations().legend.value_or(Legend());
  CHECK((legend.title == "Temperature" && legend.rows.at(0).second == "24.5" && legend.rows.at(4).second == "-5.5"));
}

}  // namespace durer::test
