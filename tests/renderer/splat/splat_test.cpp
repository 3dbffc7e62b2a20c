// Gaussian splats against a scalar oracle, which evaluates the image model in doubles with no cut-off.
#include <doctest/doctest.h>

#include <algorithm>
#include <glm/gtc/quaternion.hpp>
#include <numeric>

#include "engine/modes/table.h"
#include "engine/passes/point_style.h"
#include "engine/renderer.h"
#include "renderer/geometry/geometry_kind.h"
#include "renderer/query/outliers.h"
#include "renderer/splat/splat_builder.h"
#include "tests/support/basics.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

struct TestSplat {
  dvec3 centre{0};
  dvec3 deviations{0.1};
  dvec3 colour{1};
  double opacity = 1;
  glm::dquat turn{1, 0, 0, 0};
  SplatHarmonics harmonics{};
};

Asset asset_of_splats(const std::vector<TestSplat>& splats, int degree = 0) {
  SplatBuilder builder(static_cast<uint32_t>(splats.size()), degree);
  Asset asset;
  for (size_t i = 0; i < splats.size(); ++i) {
    const TestSplat& own = splats[i];
    builder.set(i, {own.centre, covariance_of(own.deviations, vec4(own.turn.x, own.turn.y, own.turn.z, own.turn.w)),
                    own.colour, static_cast<float>(own.opacity)});
    builder.set_harmonics(i, own.harmonics);
    asset.bounds.add(own.centre);
  }
  Progress progress;
  asset.materials.resize(1);
  asset.set_batch(std::move(builder).finish(pool(), progress), 0);
  return asset;
}

/// The real spherical harmonic, from the recurrence of the associated Legendre polynomials.
double real_harmonic(int band, int order, const dvec3& direction) {
  const int m = std::abs(order);
  double previous = 0;
  double legendre = 1;
  for (int i = 1; i <= m; ++i) legendre *= -(2 * i - 1) * std::sqrt(1 - direction.z * direction.z);
  for (int l = m + 1; l <= band; ++l)
    previous = std::exchange(legendre, ((2 * l - 1) * direction.z * legendre - (l + m - 1) * previous) / (l - m));
  const double norm = std::sqrt((2 * band + 1) / (4 * kPi) * std::tgamma(band - m + 1) / std::tgamma(band + m + 1));
  const double angle = m * std::atan2(direction.y, direction.x);
  return norm * legendre * (m == 0 ? 1 : std::sqrt(2.0) * (order < 0 ? std::sin(angle) : std::cos(angle)));
}

Image splat_oracle(std::vector<TestSplat> splats, const Camera& camera, ivec2 size) {
  const auto depth = [&](const TestSplat& own) { return glm::dot(own.centre, camera.forward()); };
  std::sort(splats.begin(), splats.end(), [&](const auto& a, const auto& b) { return depth(a) > depth(b); });
  Plane<dvec3> sum(size, dvec3(1, 0, 1));
  for (const TestSplat& own : splats) {
    const dvec2 centre = camera.pixel_of(own.centre, size);
    glm::dmat2 covariance(0.3);
    for (int axis = 0; axis < 3; ++axis) {
      constexpr double kStep = 1e-5;
      const dvec2 moved =
          (dvec2(camera.pixel_of(own.centre + own.turn * dmat3(kStep)[axis] * own.deviations[axis], size)) - centre) /
          kStep;
      covariance += glm::outerProduct(moved, moved);
    }
    dvec3 colour = own.colour;
    const dvec3 direction = camera.orthographic ? camera.forward() : glm::normalize(own.centre - camera.position);
    for (int band = 1, k = 0; band <= 3; ++band) {
      for (int order = -band; order <= band; ++order, k += 3)
        colour +=
            real_harmonic(band, order, direction) * dvec3(own.harmonics[k], own.harmonics[k + 1], own.harmonics[k + 2]);
    }
    const glm::dmat2 conic = glm::inverse(covariance);
    for (int y = 0; y < size.y; ++y) {
      for (int x = 0; x < size.x; ++x) {
        const dvec2 offset = dvec2(x, y) + 0.5 - centre;
        sum.at(x, y) = glm::mix(sum.at(x, y), glm::max(colour, 0.0),
                                own.opacity * std::exp(-glm::dot(offset, conic * offset) / 2));
      }
    }
  }
  Image image(size);
  for (int y = 0; y < size.y; ++y)
    std::transform(sum.row(y), sum.row(y) + size.x, image.row(y),
                   [](const dvec3& colour) { return pack_rgba(vec3(colour)); });
  return image;
}

RenderRequest splat_request(const std::vector<TestSplat>& splats, const Camera& camera, ivec2 size, int degree = 0) {
  return request_of(asset_of_splats(splats, degree), camera, size, &default_mode());
}

const Camera kFacingSplats{.position = {0, 0, 4}};

/// A square of side 2 whose colour changes smoothly.
std::vector<TestSplat> splat_sheet(int side) {
  std::vector<TestSplat> splats;
  for (int i = 0; i < side * side; ++i) {
    const dvec2 place = (dvec2(ivec2(i % side, i / side)) + 0.5) / static_cast<double>(side);
    splats.push_back(
        {dvec3(2.0 * place - 1.0, 0), dvec3(1.5, 1.5, 0.1) / static_cast<double>(side), dvec3(place, 0.5), 0.9});
  }
  return splats;
}

TEST_CASE("random splats match the image model, with harmonics, in both projections and on every instruction set") {
  for (int seed = 0; seed < 8; ++seed) {
    CAPTURE(seed);
    Random random(static_cast<uint64_t>(seed));
    const int degree = seed % 4;
    std::vector<TestSplat> splats(12);
    for (TestSplat& own : splats) {
      own = {random.in_cube(0.7), glm::exp(random.in_cube(2.5) - 3.5), random.in_cube(0.5) + 0.5,
             random.between(0.05, 0.98), glm::angleAxis(random.between(0, 6), random.direction())};
      for (size_t k = 0; k < harmonic_values(degree); ++k)
        own.harmonics[k] = static_cast<float>(random.between(-0.2, 0.2));
    }
    const Camera camera{.position = random.direction() * 4.0, .orthographic = seed >= 4};
    const Image expected = splat_oracle(splats, camera, {101, 75});
    REQUIRE(count_where(expected, [](Rgba pixel) { return distance(pixel, kMagenta) > 30; }) > 50);
    for_each_simd_target([&] {
      CHECK(count_differing(draw(splat_request(splats, camera, {101, 75}, degree)), expected, 8) == 0);
    });
  }
}

TEST_CASE("a mesh hides the splats behind it, and not those in front, in every preset") {
  std::vector<TestTriangle> wall;
  add_quad(wall, {-2, -2, 0}, {4, 0, 0}, {0, 4, 0});
  Material blue = diffuse({0, 0, 1});
  blue.is_unlit = true;
  for (const Preset preset : {Preset::Basic, Preset::Interactive, Preset::Best}) {
    for (const bool is_orthographic : {false, true}) {
      RenderRequest request =
          splat_request({{{-0.5, 0, 0.01}, dvec3(0.2), {1, 0, 0}}, {{0.5, 0, -0.01}, dvec3(0.2), {0, 1, 0}}},
                        {.position = {0, 0, 4}, .orthographic = is_orthographic}, {90, 90});
      Scene scene = *request.scene;
      scene.models.push_back(scene_of(model_of(wall, {blue})).models.front());
      request.scene = std::make_shared<Scene>(scene);
      request.settings.quality = quality_of(preset);
      const Image image = draw(request);
      CHECK(distance(image.at(29, 45), kRed) < 12);
      CHECK(distance(image.at(60, 45), kBlue) < 3);
    }
  }
}

TEST_CASE("a section removes splats by their centres, and a transparent image keeps their alpha") {
  RenderRequest request = splat_request(
      {{{-0.5, 0, 0}, dvec3(0.2), {1, 0, 0}, 0.6}, {{0.5, 0, 0}, dvec3(0.2), {0, 1, 0}}}, kFacingSplats, {90, 90});
  request.cutaway.section = {{1, 0, 0}};
  request.settings.transparent = true;
  const Image image = draw(request);
  CHECK(distance(image.at(29, 45), pack_rgba(255, 0, 0, 153)) < 6);
  CHECK(channel_of(image.at(60, 45), 3) == 0);
}

TEST_CASE("splats give depth where they cover half of a pixel, and a ray picks the one that it sees") {
  const std::vector<TestSplat> splats{
      {{0, 0, 1}, dvec3(0.3), dvec3(1), 0.1}, {{0, 0, 0}, dvec3(0.1)}, {{0, 0, -1}, dvec3(0.6)}};
  RenderRequest request = splat_request(splats, kFacingSplats, {90, 90});
  Image image(request.size);
  Plane<float> depth(request.size);
  Renderer(pool()).render(request, image.view(), depth.view());
  const ViewVolume volume = request.camera.volume(1, request.scene->bounds());
  CHECK(volume.distance_at(depth.at(45, 45)) == Approx(4).epsilon(1e-3));
  CHECK(volume.distance_at(depth.at(55, 45)) == Approx(5).epsilon(1e-3));
  CHECK(depth.at(2, 2) == 0);
  request.settings.mode = find_mode("depth");
  CHECK(channel_of(draw(request).at(45, 45), 1) < 40);
  CHECK(channel_of(draw(request).at(55, 45), 1) > 170);

  const Geometry& geometry = *request.scene->models.front().asset->meshes.front();
  const auto picked = [&](double x) {
    const auto hit =
        geometry.kind().intersect(geometry, {}, {geometry.normalisation.to_stored({x, 0, 4}), {0, 0, -1}}, 100, {});
    return hit ? geometry.normalisation.restored(hit->corners[0]).z : 99;
  };
  CHECK(picked(0) == 0);
  CHECK(picked(0.4) == -1);
  CHECK(picked(3) == 99);
}

TEST_CASE("a moving frame merges distant splats, and looks the same") {
  RenderRequest request = splat_request(splat_sheet(300), kFacingSplats, {64, 64});
  Renderer renderer(pool());
  Image still;
  renderer.render(request, still);
  const uint64_t all = renderer.stats().primitives_scanned;
  request.settings.quality = quality_of(Preset::Interactive);
  Image moving;
  renderer.render(request, moving);
  CHECK(all >= 90'000);
  CHECK(renderer.stats().primitives_scanned < all / 8);
  for (int y = 14; y < 50; ++y) CHECK(distance(moving.at(y, y), still.at(y, y)) < 16);
}

TEST_CASE("a large moving frame is interpolated without a shift") {
  const std::vector<TestSplat> splats{{{0.3, 0.2, 0}, {0.03, 0.02, 0.02}, {0, 1, 0}, 0.8}};
  RenderRequest request = splat_request(splats, kFacingSplats, {1301, 901});
  request.settings.quality = quality_of(Preset::Interactive);
  const Image expected = splat_oracle(splats, kFacingSplats, request.size);
  for_each_simd_target([&] { CHECK(count_differing(draw(request), expected, 14) == 0); });
}

TEST_CASE("splats are framed without their floaters, and other modes show points and say so") {
  std::vector<TestSplat> splats = splat_sheet(30);
  Random random(1);
  for (int i = 0; i < 200; ++i) splats.push_back({random.direction() * 50.0});
  RenderRequest request = splat_request(splats, kFacingSplats, {64, 64});
  CHECK(bounds_without_outliers(*request.scene).value_or(DBox()).size().x == Approx(2.2).epsilon(0.1));
  CHECK(!splat_notice(*request.scene, default_mode()));
  CHECK(contains(splat_notice(*request.scene, *find_mode("normals")).value_or(""), "cannot draw Gaussian splats"));

  request = splat_request({{dvec3(0), dvec3(0.5)}, {{0, 0, -1}, dvec3(0.5)}}, kFacingSplats, {64, 64});
  request.settings.point_size = 3;
  CHECK(count_where(draw(request), [](Rgba pixel) { return pixel != kMagenta; }) == 9);
}

}  // namespace
}  // namespace durer::test
