// The global modes against closed-form answers, and against each other.
#include "engine/lights/room.h"
#include "engine/modes/table.h"
#include "engine/scene/scene_overrides.h"
#include "engine/scene/scene_state.h"
#include "tests/support/lighting.h"

namespace durer::test {
namespace {

const Light kOverhead{Light::Kind::Directional, {0, 1, 0}, vec3(0.5F)};

RenderRequest coloured_box(const Mode* mode) {
  std::vector<TestTriangle> triangles = inward_box(false);
  add_ball(triangles, {0.2, -0.55, -0.2}, 0.45, 16);
  RenderRequest request = request_under_sky(
      model_of(triangles, {diffuse(vec3(0.75)), diffuse({0.75, 0.08, 0.06}), diffuse({0.1, 0.6, 0.1})}),
      {.position = {0, 0, 3.7}}, {48, 48}, mode, 1);
  request.settings.global.bounces = 6;
  request.settings.global.node_samples = mode == find_mode("prt") ? 512 : 128;
  request.settings.quality.samples = 4;
  return request;
}

const LinearImage& box_reference() {
  static const LinearImage kReference = [] {
    RenderRequest request = coloured_box(find_mode("pathtrace"));
    request.settings.global.path_samples = 512;
    return light_of(request);
  }();
  return kReference;
}

}  // namespace

TEST_CASE("a black ball hides r^2 / h^2 of the sky from the two-triangle floor under it") {
  for (const Mode* mode : {find_mode("prt"), find_mode("occlusion"), find_mode("radiosity"), find_mode("pathtrace"),
                           find_mode("photon")}) {
    const std::string name = mode->name;
    CAPTURE(name);
    RenderRequest request =
        request_under_sky(ball_over_floor(diffuse(vec3(0)), 1.6), floor_camera({0, 0, 0}, 0.05), {12, 12}, mode, 0.8F);
    request.settings.global.bounces = 0;
    CHECK(mean_of(light_of(request)).g ==
          Approx(0.8 * (1 - 1 / 2.56)).epsilon(mode == find_mode("occlusion") ? 0.1 : 0.03));
  }
}

TEST_CASE("inside a closed glowing box, radiance is Le / (1 - albedo)") {
  Material wall = diffuse({0.3, 0.5, 0.7});
  wall.emission = vec3(0.2F);
  for (const Mode* mode : {find_mode("radiosity"), find_mode("pathtrace"), find_mode("photon")}) {
    RenderRequest request = request_under_sky(model_of(inward_box(true), {wall, wall, wall}),
                                              {.position = {0, 0, 0.5}, .view_angle = 90}, {24, 24}, mode, 0);
    request.settings.global = {.node_samples = 16, .path_samples = 8, .bounces = 32, .denoise = false};
    const vec3 ratio = mean_of(light_of(request)) * (1.0F - wall.diffuse) / wall.emission;
    CHECK(brightest(glm::abs(ratio - 1.0F)) < 0.03F);
  }
}

TEST_CASE("a shadow is dark under the ball and sharp at its edge") {
  for (const Mode* mode :
       {find_mode("raytrace"), find_mode("radiosity"), find_mode("pathtrace"), find_mode("photon")}) {
    RenderRequest request =
        request_under_sky(ball_over_floor(diffuse(vec3(0))), floor_camera({1, 0, 0}, 0.04), {200, 4}, mode, 0);
    request.settings.lights = {kOverhead};
    request.settings.global = {.node_samples = 16, .path_samples = 4, .denoise = false};
    const LinearImage image = light_of(request);
    CHECK(mean_of(image, {0, 0}, {0.465, 1}).g < 0.003F);
    CHECK(mean_of(image, {0.535, 0}, {1, 1}).g == Approx(0.5).epsilon(0.003));
  }
}

TEST_CASE("in the coloured box, each method agrees with the path tracer, and colour bleeds") {
  for (const auto& row : {std::pair{find_mode("prt"), 0.03},
                          {find_mode("radiosity"), 0.03},
                          {find_mode("photon"), 0.04},
                          {find_mode("occlusion"), 0.2}}) {
    const std::string name = row.first->name;
    CAPTURE(name);
    const LinearImage image = light_of(coloured_box(row.first));
    CHECK(relative_error(image, box_reference(), 4) < row.second);
    const vec3 by_red_wall = mean_of(image, {0.22, 0.3}, {0.3, 0.55});
    const vec3 by_green_wall = mean_of(image, {0.7, 0.3}, {0.78, 0.5});
    CHECK(by_red_wall.r > 1.15F * by_red_wall.g);
    CHECK(by_green_wall.g > 1.05F * by_green_wall.r);
  }
}

TEST_CASE("occlusion comes out the same whatever the width of the vectors") {
  const RenderRequest request = coloured_box(find_mode("occlusion"));
  const LinearImage widest = light_of(request);
  for_each_simd_target([&] { CHECK(relative_error(light_of(request), widest) < 0.002); });
}

TEST_CASE("only the interactive preset shares stored light among four pixels, and that is all but the same") {
  CHECK((quality_of(Preset::Interactive).shares_stored_light && !quality_of(Preset::Basic).shares_stored_light &&
         !quality_of(Preset::Best).shares_stored_light));
  RenderRequest request = coloured_box(find_mode("occlusion"));
  request.size = {400, 300};
  request.settings.quality.samples = 1;
  Progress progress;
  request = completed(request, pool(), progress);
  double max_error = 0;
  for_each_simd_target([&] {
    request.settings.quality.shares_stored_light = false;
    const LinearImage own = light_of(request);
    REQUIRE(mean_of(own).g > 0.1F);
    request.settings.quality.shares_stored_light = true;
    max_error = std::max(max_error, relative_error(light_of(request), own));
  });
  CHECK((max_error > 0 && max_error < 0.01));
}

TEST_CASE("the denoiser brings 16 samples much closer to the converged image") {
  RenderRequest request = coloured_box(find_mode("pathtrace"));
  request.settings.global.path_samples = 16;
  const double noisy = relative_error(light_of(request), box_reference());
  request.settings.global.denoise = true;
  for_each_simd_target([&] { CHECK(relative_error(light_of(request), box_reference()) < 0.6 * noisy); });
}

TEST_CASE("photons focus under a glass ball, and converge") {
  // A ball of index 1.5 has its focus 1.5 radii from its centre.
  RenderRequest request = request_under_sky(ball_over_floor({.illumination = 7}, 1.45), floor_camera({0, 0, 0}, 0.3),
                                            {128, 16}, find_mode("photon"), 0);
  request.settings.lights = {kOverhead};
  const auto with_samples = [&](int samples) {
    request.settings.global.path_samples = samples;
    return light_of(request);
  };
  const LinearImage settled = with_samples(24);
  CHECK(mean_of(settled, {0.48, 0.4}, {0.52, 0.6}).g > 20 * 0.5F);
  CHECK(mean_of(settled, {0.15, 0.4}, {0.2, 0.6}).g < 0.3F);
  CHECK(relative_error(with_samples(8), settled) < 0.6 * relative_error(with_samples(1), settled));
}

TEST_CASE("under an even sky, a mirror, clear glass and white wax all but vanish") {
  const Material mirror{.diffuse = vec3(0), .specular = vec3(1), .illumination = 3};
  const Material wax{.diffuse = vec3(1), .specular = vec3(0), .translucency = 0.2F};
  for (const auto& row : {std::pair{mirror, find_mode("raytrace")},
                          {{.illumination = 7}, find_mode("raytrace")},
                          {{.illumination = 7}, find_mode("pathtrace")},
                          {wax, find_mode("pathtrace")}}) {
    const RenderRequest request = request_under_sky(ball_over_floor(row.first), {{0, 2, 6}, {0, 2, 0}, {0, 1, 0}, 10},
                                                    {16, 16}, row.second, 0.5F);
    CHECK(mean_of(light_of(request)).g == Approx(0.5).epsilon(0.04));
  }
}

TEST_CASE("light comes through to the far side of a translucent ball") {
  for (const Mode* mode : {find_mode("prt"), find_mode("pathtrace"), find_mode("photon")}) {
    const auto far_side = [&](std::optional<float> translucency) {
      std::vector<TestTriangle> triangles;
      add_ball(triangles, dvec3(0), 1, 12);
      const Material material{.diffuse = vec3(0.9F), .specular = vec3(0), .translucency = translucency};
      RenderRequest request = request_under_sky(model_of(triangles, {material}),
                                                {.position = {0, 0, 5}, .view_angle = 8}, {12, 12}, mode, 0);
      request.settings.lights = {{Light::Kind::Directional, {0, 0, -1}}};
      request.settings.global = {.node_samples = 32, .path_samples = 8, .bounces = 1, .denoise = false};
      return mean_of(light_of(request)).g;
    };
    CHECK(far_side(std::nullopt) < 0.01F);
    CHECK(far_side(0.5F) > 0.03F);
  }
}

TEST_CASE("every global mode gives the same image on any number of threads") {
  ThreadPool one(1);
  ThreadPool three(3);
  for (const Mode* mode : all_modes()) {
    if (!mode->is_global()) continue;
    RenderRequest request = coloured_box(mode);
    request.settings.global = {.node_samples = 8, .path_samples = 2, .bounces = 2};
    CHECK(relative_error(light_of(request, three), light_of(request, one)) == 0);
  }
}

TEST_CASE("a closed room is found from inside, and lit in every global mode") {
  RenderRequest request =
      request_of(model_of(inward_box(true), std::vector(3, diffuse(vec3(0.5)))), {.position = {0.2, 0, 0.5}}, {16, 16});
  request.settings.rig = Rig::Studio;
  request.settings.global = {.node_samples = 16, .path_samples = 2};
  settle_room(*request.scene, {}, {0, 0, 3}, request.settings);
  CHECK(!request.settings.room);
  settle_room(*request.scene, {}, request.camera.position, request.settings);
  REQUIRE(request.settings.room);
  for (const Mode* mode : all_modes()) {
    request.settings.mode = mode;
    if (mode->is_global()) CHECK(mean_of(light_of(request)).g > 0.1F);
  }
}

TEST_CASE("lines show over a traced image, except behind faces") {
  RenderRequest request = request_of(
      read_obj_text("v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4\nv 0 0.25 0.1 1 0 0\nv 1 0.25 0.1 1 0 0\nl 5 6\n"
                    "v 0 0.75 -0.1 1 0 0\nv 1 0.75 -0.1 1 0 0\nl 7 8\n"),
      unit_square_camera(), {40, 40}, find_mode("raytrace"));
  const LinearImage image = light_of(request);
  const auto redness = [&](float y) {
    return glm::dot(mean_of(image, {0, y - 0.05F}, {1, y + 0.05F}), vec3(1, -1, 0));
  };
  CHECK(redness(0.75F) == Approx(srgb_to_linear(0.8F) / 4).epsilon(0.01));  // The line covers one row of four.
  CHECK(redness(0.25F) == 0);
}

TEST_CASE("the ground lies under the model for any up axis, and staging leaves the source alone") {
  const auto source =
      std::make_shared<const Scene>(scene_of(model_of(inward_box(true), std::vector(3, diffuse({1, 0, 0})))));
  OverrideCache stage(pool());
  for (const dvec3& up : {dvec3(0, 1, 0), dvec3(0, 0, 1), dvec3(-1, 0, 0), dvec3(0, -1, 0)}) {
    const auto staged = stage.apply(source, {MaterialOverride::Glass, true}, up);
    const dmat4 to_world = staged->models.at(1).to_world();
    CHECK(glm::dot(transform_point(to_world, {0.7, 0, -0.4}), up) == Approx(-1).epsilon(0.001));
    CHECK(glm::dot(glm::normalize(dvec3(to_world[1])), up) == Approx(1));
    CHECK(staged->models[0].materials()[0].is_glass());
    CHECK(have_same_surfaces(*staged,
                             *stage.apply(std::make_shared<Scene>(*source), {MaterialOverride::Glass, true}, up)));
  }
  CHECK(!source->models[0].materials()[0].is_glass());
}

}  // namespace durer::test
