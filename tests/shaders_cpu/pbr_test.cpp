// The physically based shader, against the path tracer and against closed forms.
#include "engine/modes/table.h"
#include "engine/renderer.h"
#include "renderer/environment/outdoors.h"
#include "renderer/environment/studio.h"
#include "tests/support/lighting.h"
#include "tests/support/materials.h"

namespace durer::test {
namespace {

RenderRequest ball_request(const PbrMaterial& pbr, const char* mode) {
  std::vector<TestTriangle> ball;
  add_ball(ball, dvec3(0), 1, 48);
  RenderRequest request = request_under_sky(model_of(ball, {physical(pbr)}), {.position = {0, 0, 6}, .view_angle = 22},
                                            {48, 48}, find_mode(mode), 1);
  request.settings.shading = Shading::Auto;
  request.settings.quality.samples = 4;
  request.settings.global.path_samples = 64;
  return request;
}

/// A square from -1 to 1 in front of a larger, unlit one that is red on the left and green on the right.
RenderRequest pane_request(const PbrMaterial& pbr, const char* mode) {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {-1, -1, 0}, {2, 0, 0}, {0, 2, 0});
  add_quad(triangles, {1, -1, -0.5}, {-2, 0, 0}, {0, 2, 0});
  add_quad(triangles, {-4, -4, -2}, {4, 0, 0}, {0, 8, 0}, 1);
  add_quad(triangles, {0, -4, -2}, {4, 0, 0}, {0, 8, 0}, 2);
  std::vector materials{physical(pbr), diffuse({1, 0, 0}), diffuse({0, 1, 0})};
  materials[0].is_double_sided = false;
  materials[1].is_unlit = materials[2].is_unlit = true;
  RenderRequest request =
      request_under_sky(model_of(triangles, materials), floor_camera(dvec3(0), 1), {32, 32}, find_mode(mode), 0);
  request.camera = {.position = {0, 0, 10}, .view_angle = 10, .orthographic = true};
  request.settings.shading = Shading::Auto;
  return request;
}

}  // namespace

TEST_CASE("the rasteriser shows a white ball in a white furnace as white") {
  for_each_simd_target([] {
    for (const float roughness : {0.1F, 0.6F, 1.0F}) {
      for (const auto& entry : reflecting_materials(vec3(1), roughness)) {
        INFO(entry.first, " of roughness ", roughness);
        CHECK(mean_of(light_of(ball_request(entry.second, "textured")), vec2(0.25F), vec2(0.75F)).g ==
              Approx(1).epsilon(0.015));
      }
    }
  });
}

TEST_CASE("the rasteriser and the path tracer agree on balls of each material") {
  for (const float roughness : {0.2F, 0.6F}) {
    for (const auto& entry : reflecting_materials({0.8F, 0.45F, 0.2F}, roughness)) {
      const auto error_with = [&](const std::function<void(RenderSettings&)>& light) {
        std::array requests{ball_request(entry.second, "textured"), ball_request(entry.second, "pathtrace")};
        for (RenderRequest& request : requests) light(request.settings);
        return relative_error(light_of(requests[0]), light_of(requests[1]), 6);
      };
      INFO(entry.first, " of roughness ", roughness);
      CHECK(error_with([](RenderSettings& settings) {
              settings.environment = Ambient{};
              settings.lights = {{.position_or_direction = glm::normalize(dvec3(1, 1, 1))}};
            }) < 0.06);
      // glTF's bent normal is an artistic approximation, and does not estimate an anisotropic lobe.
      if (entry.second.anisotropy) continue;
      CHECK(error_with([](RenderSettings& settings) { settings.hdr.map = studio_environment(); }) < 0.1);
    }
  }
}

TEST_CASE("a prefiltered sky keeps the sky's mean, and its sharp level is the sky") {
  const std::shared_ptr<const EnvironmentMap> sky = studio_environment();
  const PrefilteredMap& map = sky->prefiltered(pool());
  constexpr int kDirections = 4000;
  for (const float roughness : {0.0F, 0.2F, 0.5F, 1.0F}) {
    double blurred = 0;
    double own = 0;
    double error = 0;
    for (int i = 0; i < kDirections; ++i) {
      const vec3 direction = stratified_direction(i, kDirections);
      blurred += map.radiance(direction, roughness).g;
      own += sky->sharp_radiance(direction).g;
      error += std::abs(map.radiance(direction, 0).g - sky->sharp_radiance(direction).g);
    }
    CHECK(blurred == Approx(own).epsilon(0.02));
    CHECK(error < 0.02 * own);
  }
}

TEST_CASE("the last prefiltered level is the irradiance, even under a sun") {
  constexpr int kDirections = 200'000;
  Random random(27);
  for (const auto& sky : {studio_environment(), make_environment(*find_outdoor_sky("sunset"))}) {
    for (int round = 0; round < 8; ++round) {
      const vec3 normal = random.direction();
      double sum = 0;
      for (int i = 0; i < kDirections; ++i) {
        const vec3 direction = stratified_direction(i, kDirections);
        sum += sky->sharp_radiance(direction).r * std::max(glm::dot(normal, direction), 0.0F);
      }
      CHECK(std::abs(sky->prefiltered(pool()).radiance(normal, 1).r - 4 * sum / kDirections) < 0.02);
    }
  }
}

TEST_CASE("glass shows what is behind it, less what it reflects and what its volume absorbs") {
  PbrMaterial glass{.metallic = {0},
                    .roughness = {0},
                    .transmission = ScalarMap{1},
                    .volume = PbrMaterial::Volume{{0.5F}, {0.5F, 1, 1}, 0.25F}};
  for (const char* mode : {"textured", "raytrace", "pathtrace"}) {
    INFO(std::string(mode));
    const LinearImage image = light_of(pane_request(glass, mode));
    CHECK(mean_of(image, {0.1F, 0.2F}, {0.4F, 0.8F}).r == Approx(0.94 / 4).epsilon(0.03));
    CHECK(mean_of(image, {0.6F, 0.2F}, {0.9F, 0.8F}).g == Approx(0.94).epsilon(0.03));
  }
  glass.roughness.factor = 0.8F;
  CHECK(mean_of(light_of(pane_request(glass, "textured")), {0.44F, 0.2F}, {0.5F, 0.8F}).g > 0.05);
}

TEST_CASE("any number of lights add up, and fall off with the square of their distance") {
  for (const Shading shading : {Shading::Pbr, Shading::Lambert}) {
    std::vector<TestTriangle> square;
    add_quad(square, {-1, -1, 0}, {2, 0, 0}, {0, 2, 0});
    Material material = physical({.metallic = {0}, .specular = PbrMaterial::Specular{{0}}});
    material.diffuse = vec3(1);
    Asset asset = model_of(square, {material});
    dmat4 above(1);
    above[3].z = 4;
    asset.lights.assign(20, {{.kind = Light::Kind::Point, .colour = vec3(0.4F), .falls_off = true}, 0, above});
    for (const char* mode : {"textured", "raytrace", "pathtrace"}) {
      RenderRequest request =
          request_under_sky(asset, {.position = {0, 0, 9}, .view_angle = 1}, {8, 8}, find_mode(mode), 0);
      request.settings.shading = shading;
      request.settings.file_lights = true;
      CHECK(mean_of(light_of(request)).g == Approx(20 * 0.4 / 16).epsilon(0.01));
    }
  }
}

TEST_CASE("the neutral tone curve has the values of its specification") {
  const auto shown = [](const vec3& colour) {
    std::vector<TestTriangle> square;
    add_quad(square, dvec3(0), {1, 0, 0}, {0, 1, 0});
    RenderRequest request =
        request_under_sky(model_of(square, {{.diffuse = vec3(0), .specular = vec3(0), .emission = colour}}),
                          unit_square_camera(), {8, 8}, find_mode("textured"), 0);
    request.settings.tone.curve = ToneCurve::Neutral;
    return pixel_at(draw(request), 0.5, 0.5);
  };
  CHECK(distance(shown({0.54F, 0.34F, 0.14F}), pack_rgba(linear_to_srgb(vec3(0.5F, 0.3F, 0.1F)))) <= 1);
  // Above the knee, the peak is 1 - 0.24^2 / (2 - 0.52), and 1 - 1 / (0.15 (2 - peak) + 1) of it is white.
  CHECK(distance(shown({2, 0, 0}), pack_rgba(linear_to_srgb(vec3(0.9611F, 0.1296F, 0.1296F)))) <= 1);
}

}  // namespace durer::test
