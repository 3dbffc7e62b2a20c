#include "engine/modes/table.h"
#include "engine/scene/scene_state.h"
#include "renderer/query/mass_properties.h"
#include "renderer/query/pick.h"
#include "renderer/scene/parts.h"
#include "renderer/section/caps.h"
#include "renderer/section/flatten.h"
#include "renderer/section/outline_fill.h"
#include "tests/support/lighting.h"

namespace durer::test {
namespace {

void add_cube(std::vector<TestTriangle>& triangles, const dvec3& centre, double half, bool faces_out = true) {
  for (TestTriangle face : inward_box(true)) {
    for (TestCorner& corner : face.corners) corner.position = centre + corner.position * half;
    if (faces_out) std::swap(face.corners[1], face.corners[2]);
    triangles.push_back({face.corners});
  }
}

MassProperties properties_after(const Scene& scene, const Cutaway& cutaway,
                                const std::optional<PartId>& part = std::nullopt) {
  return compute_mass_properties(flattened(scene, cutaway, pool(), Progress()), part, Progress());
}

double cap_area(const Scene& scene, const Section& section) {
  return properties_after(
             scene, {section},
             PartId{0, PartId::Kind::Material, static_cast<uint32_t>(scene.models[0].asset->materials.size())})
      .area;
}

}  // namespace

TEST_CASE("a survey gives area and volume, and knows an open or misoriented mesh") {
  std::vector<TestTriangle> triangles;
  add_cube(triangles, {5e5, 0, 0}, 1);
  Scene scene = scene_of(model_of(triangles));
  scene.models[0].placement = {.rotation = {10, 20, 30}, .scale = {1, 2, -3}};
  const MassProperties box = compute_mass_properties(scene, std::nullopt, Progress());
  CHECK(box.area == Approx(2 * (2 * 4 + 2 * 6 + 4 * 6)));
  CHECK(box.volume == Approx(48));
  std::swap(triangles[0].corners[0], triangles[0].corners[1]);
  const MassProperties flipped = properties_after(scene_of(model_of(triangles)), {});
  CHECK((flipped.is_closed && !flipped.volume));
  triangles.pop_back();
  CHECK(!properties_after(scene_of(model_of(triangles)), {}).is_closed);
}

TEST_CASE("any plane parts a ball into two whose areas add up, with caps of the circle's area") {
  std::vector<TestTriangle> triangles;
  add_ball(triangles, {3, 0, 0}, 2, 64);
  const Scene ball = scene_of(model_of(triangles));
  const double whole = properties_after(ball, {}).area;
  Random random(3);
  for (int i = 0; i < 12; ++i) {
    const dvec3 normal = i < 3 ? dmat3(1)[i] : random.direction();
    const double height = i < 3 ? 0 : random.between(-1.6, 1.6);
    const double offset = 3 * normal.x + height;
    CHECK(properties_after(ball, {Section{normal, offset, false}}).area +
              properties_after(ball, {Section{-normal, -offset, false}}).area ==
          Approx(whole));
    CHECK(cap_area(ball, {normal, offset}) == Approx(kPi * (4 - height * height)).epsilon(0.01));
  }
}

TEST_CASE("a cap leaves a hollow open, covers an overlap once, and ignores open sheets and flipped faces") {
  std::vector<TestTriangle> triangles;
  add_cube(triangles, dvec3(0), 2);
  add_cube(triangles, dvec3(0), 1, false);
  add_quad(triangles, {-5, -3, -5}, {10, 0, 0}, {0, 0, 10});
  const Section section{{0, 0, 1}, 0.3};
  CHECK(cap_area(scene_of(model_of(triangles)), section) == Approx(16 - 4));
  std::swap(triangles[7].corners[0], triangles[7].corners[1]);
  CHECK(cap_area(scene_of(model_of(triangles)), section) == Approx(16 - 4));
  triangles.clear();
  add_cube(triangles, dvec3(0), 2);
  add_cube(triangles, {2, 1.5, 0}, 1);
  CHECK(cap_area(scene_of(model_of(triangles)), section) == Approx(16 + 4 - 1.5));
  // A scan's small hole is bridged, and a large one is not.
  const auto with_gap = [](double gap) {
    return fill_outlines(
        join_outlines({{{dvec2(gap, 0), {1, 0}}}, {{dvec2(1, 0), {0, 1}}}, {{dvec2(0, 1), {0, 0}}}}, 0.02));
  };
  CHECK(with_gap(0.01).size() == 1);
  CHECK(with_gap(0.5).empty());
}

TEST_CASE("a room is left open whichever way it faces, and what stands in it is capped") {
  const Section section{{0, 0, 1}, 0.1};
  for (const bool faces_out : {true, false}) {
    std::vector<TestTriangle> triangles;
    add_cube(triangles, dvec3(0), 4, faces_out);
    CHECK(cap_area(scene_of(model_of(triangles)), section) == Approx(64));  // An empty outline is a solid.
    add_cube(triangles, {1, -3, 0}, 1);
    CHECK(cap_area(scene_of(model_of(triangles)), section) == Approx(4));
  }
  // Walls of some thickness are solid, and a speck in a scan does not make it a room.
  std::vector<TestTriangle> triangles;
  add_cube(triangles, dvec3(0), 5);
  add_cube(triangles, dvec3(0), 4, false);
  add_cube(triangles, {1, -3, 0}, 1);
  add_cube(triangles, {4.5, 0, 0}, 0.2);
  CHECK(cap_area(scene_of(model_of(triangles)), section) == Approx(100 - 64 + 4));
  // A floor and walls of different materials, seen from inside, are a room even where nothing stands.
  const std::vector<Material> paints(3, diffuse(vec3(1)));
  CHECK(cap_area(scene_of(model_of(inward_box(true), paints)), section) == 0);
}

TEST_CASE("a ring is capped around its hole, also when it is inside out") {
  for (const double turn : {2 * kPi, -2 * kPi}) {
    std::vector<TestTriangle> triangles;
    add_patch(triangles, 96, [&](double u, double v) {
      const double radius = 2 + std::cos(2 * kPi * glm::fract(v));
      return dvec3(radius * std::cos(turn * glm::fract(u)), radius * std::sin(turn * glm::fract(u)),
                   std::sin(2 * kPi * glm::fract(v)));
    });
    CHECK(cap_area(scene_of(model_of(triangles)), {{0, 0, 1}, 0.001}) == Approx(kPi * (9 - 1)).epsilon(0.01));
  }
}

TEST_CASE("furniture that is a mesh of its own makes a room too") {
  std::vector<TestTriangle> triangles;
  add_cube(triangles, dvec3(0), 1);
  Scene scene = scene_of(model_of(triangles));
  scene.models.push_back(scene_of(model_of(triangles)).models[0]);
  scene.models[0].placement.scale = dvec3(4);
  scene.models[1].placement.translation = {2, 0, 0};
  const std::shared_ptr<const Caps> made = make_caps(scene, {Section{{0, 0, 1}, 0.1}}, Progress());
  REQUIRE(made->caps.size() == 1);
  CHECK(made->caps[0].model == 1);
}

TEST_CASE("a cut is drawn capped, with no holes, and a scene with nothing left draws in every mode") {
  std::vector<TestTriangle> triangles;
  add_ball(triangles, {0.5, 0.5, 0}, 0.8, 40);
  RenderRequest request = request_of(model_of(triangles), unit_square_camera(), {200, 200});
  request.cutaway.section = {{0, 0, 1}, 0.1};
  Progress progress;
  const Image image = draw(completed(request, pool(), progress));
  CHECK(image.at(0, 0) != kWhite);
  CHECK(count_where(image, [&](Rgba pixel) { return pixel != image.at(0, 0); }) == 0);
  request.cutaway.section = {{0, 0, 1}, -9.0};
  request.size = {8, 8};
  for (const Mode* mode : all_modes()) {
    request.settings.mode = mode;
    CHECK(mean_of(light_of(request)) == vec3(1, 0, 1));
  }
}

TEST_CASE("objects and groups keep their names across blocks, and are hidden, isolated and picked by them") {
  const std::string text =
      "v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nv 2 0 1\nv 0 2 1\ng default\no Small one\nf 1 2 3\ng Large\nf 4 5 6\nl 1 "
      "4\no Small one\nf 3 2 1\n";
  const Scene scene = scene_of(read_model({{"model.obj", text}}, 16));
  CHECK(object_names(*scene.models[0].asset) == std::vector<std::string>{"Small one", "Large"});
  const Ray ray{{0.2, 0.2, 5}, {0, 0, -1}};
  CHECK(pick({scene, {}}, ray).value().node == 1);
  Cutaway cutaway;
  CHECK(PartNames{{"L?rge", "absent"}}.apply(scene, cutaway) == std::vector<std::string>{"absent"});
  CHECK(pick({scene, cutaway}, ray).value().point.z == 0);
  PartNames{{}, {"Large"}}.apply(scene, cutaway);
  CHECK(properties_after(scene, cutaway).area == Approx(2));
  cutaway.section = {{0, 0, -1}, -0.25};
  CHECK(properties_after(scene, cutaway).bounds.low.z == 0.25);
}

}  // namespace durer::test
