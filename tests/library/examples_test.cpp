// Runs the six teaching programs, and checks their images against what can be worked out by hand.
#include "tests/support/basics.h"
#include "tests/support/program.h"

namespace durer::test {
namespace {

constexpr Rgba kBlack = pack_rgba(0, 0, 0);
constexpr Rgba kSquareBlue = pack_rgba(30, 80, 180);

Image run_example(const std::string& name, const std::string& argument = "") {
  const Folder folder;
  const Outcome outcome = Process({DURER_EXAMPLES_FOLDER "/" + name, folder.name("out.png"), argument}).wait();
  REQUIRE_MESSAGE(outcome.status == 0, outcome.err);
  return decode_image(folder.read("out.png"));
}

/// Where a point in view space lands, for the examples' 60 degree camera.
Rgba seen_at(const Image& image, const dvec3& point) {
  const dvec2 pixel = dvec2(400, 300) + dvec2(point.x, -point.y) / -point.z * (300 * std::sqrt(3.0));
  return image.at(static_cast<int>(pixel.x), static_cast<int>(pixel.y));
}

}  // namespace

TEST_CASE("example: a flat triangle") {
  const Image image = run_example("flat_triangle");
  CHECK(count_where(image, [](Rgba pixel) { return pixel == pack_rgba(255, 137, 0); }) == Approx(43880).epsilon(0.001));
}

TEST_CASE("example: corner colours") {
  const Image image = run_example("corner_colours");
  CHECK(distance(seen_at(image, {0, -1 / 3.0, -4}), pack_rgba(linear_to_srgb(vec3(1 / 3.0F)))) <= 1);
  CHECK(distance(seen_at(image, {-1, -0.8, -4}), pack_rgba(linear_to_srgb(vec3(0.65F, 0.15F, 0.2F)))) <= 1);
}

TEST_CASE("example: a textured triangle with a hole") {
  const Image image = run_example("textured_triangle");
  CHECK(seen_at(image, {-1.25, -1.75, -4}) == kWhite);
  CHECK(seen_at(image, {-0.75, -1.75, -4}) == kSquareBlue);
  const double hole_area = kPi * std::pow(0.1 * 300 * std::sqrt(3.0), 2);
  CHECK(count_where(image, [](Rgba pixel) { return pixel != kBlack; }) == Approx(135000 - hole_area).epsilon(0.003));
}

TEST_CASE("example: a textured plane") {
  const Image image = run_example("textured_plane");
  for (int row = 4; row < 12; ++row)
    CHECK(distance(seen_at(image, {0.5, -2, -0.5 - row}), row % 2 == 0 ? kSquareBlue : kWhite) <= 1);
  CHECK(image.at(400, 290) == kBlack);
}

TEST_CASE("example: overlapping shapes shaded by depth") {
  const Image image = run_example("depth_shapes");
  const auto grey = [](float depth) { return pack_rgba(linear_to_srgb(vec3((depth - 3) / 5))); };
  CHECK(distance(seen_at(image, {-1, 0, -4}), grey(4)) <= 1);
  CHECK(distance(seen_at(image, {1, 0, -4}), grey(4)) <= 1);
  CHECK(distance(seen_at(image, {1, 0.9, -6}), grey(6)) <= 1);
  CHECK(distance(seen_at(image, {0, 2.5, -7}), grey(7)) <= 1);
}

TEST_CASE("example: an OBJ model") {
  const Image image = run_example("obj_model", (source_folder() / "tests/data/scene_v1/unit square.obj").string());
  // Kd 0.8 under an ambient 0.15 and a light of 0.85 at this cosine; the highlight adds next to nothing there.
  const float cosine = 0.8F / glm::length(vec3(-0.3F, 1, 0.8F));
  CHECK(distance(image.at(400, 300),
                 pack_rgba(linear_to_srgb(vec3(srgb_to_linear(0.8F) * (0.15F + 0.85F * cosine))))) <= 1);
}

}  // namespace durer::test
