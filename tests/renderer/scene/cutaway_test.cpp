// Shared meshes, hiding and cutting are frame state. Each is compared with a scene in which it has been carried out.
#include "engine/core/precomputed_lighting.h"
#include "engine/modes/table.h"
#include "engine/scene/scene_state.h"
#include "renderer/query/pick.h"
#include "renderer/section/caps.h"
#include "renderer/section/flatten.h"
#include "tests/support/lighting.h"

namespace durer::test {
namespace {

/// Turned, stretched and mirrored copies of a ball of two colours.
Scene scattered_balls(Random& random, int count) {
  std::vector<TestTriangle> triangles;
  add_ball(triangles, {0.3, 0, 0}, 1, 14);
  for (TestTriangle& face : triangles) {
    face.material = face.corners[0].position.y > 0.2 ? 1 : 0;
    for (TestCorner& corner : face.corners) corner.normal = corner.position - dvec3(0.3, 0, 0);
  }
  std::vector<dmat4> places;
  for (int i = 0; i < count; ++i) {
    const dvec3 scale(random.between(0.3, 1) * (i % 3 == 0 ? -1 : 1), random.between(0.3, 1), random.between(0.3, 1));
    const dvec3 on_grid(2.6 * (i % 3 - 1), 2.6 * (i / 3 % 3 - 1), -2.6 * static_cast<int>(i / 9));
    places.push_back(Placement{on_grid, random.direction() * 90.0, scale}.matrix());
  }
  return scene_of(copies_of(model_of(triangles, {diffuse({0.8, 0.2, 0.1}), diffuse({0.1, 0.3, 0.9})}), places));
}

Cutaway random_cutaway(const Scene& scene, Random& random, int round) {
  Cutaway cutaway;
  if (round % 4 != 0) cutaway.section = {random.direction(), random.between(-1, 1), round % 4 != 1};
  hide_leaves(scene, cutaway, [&](const PartId& leaf) {
    return leaf.kind == PartId::Kind::Node ? random.between(0, 1) < 0.3 : round % 4 == 1 && leaf.index == 1;
  });
  return cutaway;
}

}  // namespace

TEST_CASE("a cutaway of shared meshes draws as the flattened scene does, rasterised and traced") {
  Random random(11);
  for (int round = 0; round < 8; ++round) {
    const Scene scene = scattered_balls(random, 12);
    RenderRequest request = request_of({}, {.position = random.direction() * 13.0}, {120, 90});
    request.scene = std::make_shared<Scene>(scene);
    request.cutaway = random_cutaway(scene, random, round);
    request.settings.shadows = true;
    request.settings.culling = round >= 4 ? Culling::Back : Culling::None;
    request.settings.rig = Rig::Studio;
    if (request.cutaway.needs_caps()) {
      // A flattened scene has one cap material, so the parts' own are removed.
      Caps plain = *make_caps(scene, request.cutaway, Progress());
      for (Cap& cap : plain.caps) cap.material.reset();
      request.cutaway.caps = std::make_shared<Caps>(plain);
    }
    RenderRequest flat = request;
    flat.scene = std::make_shared<Scene>(flattened(scene, std::exchange(flat.cutaway, {}), pool(), Progress()));
    for (const char* name : {"textured", "normals", "raytrace"}) {
      CAPTURE(round);
      CAPTURE(std::string(name));
      request.settings.mode = flat.settings.mode = find_mode(name);
      Progress progress;
      const Image image = draw(completed(request, pool(), progress));
      CHECK(count_where(image, [](Rgba pixel) { return pixel != kMagenta; }) > 150);
      CHECK(count_differing(image, draw(completed(flat, pool(), progress)), 12) < 12);
    }
  }
}

TEST_CASE("rays through both levels meet what a scalar pick in double precision does") {
  Random random(5);
  Progress progress;
  int hits = 0;
  for (int round = 0; round < 8; ++round) {
    const auto scene = std::make_shared<Scene>(scattered_balls(random, round == 0 ? 1 : 40));
    RenderRequest request;
    request.scene = scene;
    request.cutaway = random_cutaway(*scene, random, round);
    const Cutaway cutaway = completed(request, pool(), progress).cutaway;
    const RayScene rays(Surfaces(scene, cutaway), pool(), progress);
    const Normalisation space(scene->bounds());
    for (int i = 0; i < 500; ++i) {
      const Ray ray{random.direction() * random.between(0, 6), random.direction()};
      const std::optional<dvec3> expected = pick_point({*scene, cutaway}, ray);
      const TraceRay traced{space.to_stored(ray.origin), ray.direction};
      const Hit hit = rays.nearest(traced);
      REQUIRE(static_cast<bool>(hit) == expected.has_value());
      CHECK((rays.transmittance(traced, Glass::Blocks) == vec3(0)) == expected.has_value());
      if (!hit) continue;
      ++hits;
      CHECK(glm::distance(space.restored(rays.point_of(hit, traced, 0).position), *expected) < 1e-3);
      CHECK(hit.distance * space.scale == Approx(glm::distance(ray.origin, *expected)).epsilon(1e-3));
    }
  }
  CHECK(hits > 300);
}

TEST_CASE("copies share one BVH, which hiding, cutting and moving all keep") {
  Random random(2);
  Scene scene = scattered_balls(random, 9);
  RenderRequest request = request_of({}, {}, {4, 4}, find_mode("raytrace"));
  request.scene = std::make_shared<Scene>(scene);
  Progress progress;
  request = completed(request, pool(), progress);
  const std::shared_ptr<const PrecomputedLighting> first = request.precomputed;
  CHECK(&first->rays->bvh_of(0) == &first->rays->bvh_of(8));

  hide_leaves(scene, request.cutaway, [](const PartId& /*leaf*/) { return true; });
  request = completed(request, pool(), progress);
  CHECK(request.precomputed->rays->surfaces().count() == 0);
  scene.models[0].placement.rotation.y = 20;
  request.scene = std::make_shared<Scene>(scene);
  request.cutaway = {Section{{0, 1, 0}, 0.1}};
  request = completed(request, pool(), progress);
  CHECK(&request.precomputed->rays->bvh_of(0) == &first->rays->bvh_of(0));
}

TEST_CASE("a copy that is squashed flat is still drawn and traced") {
  std::vector<TestTriangle> triangles;
  add_quad(triangles, {0, 0, 0}, {1, 0, 1}, {0, 1, 0});
  const Asset asset = copies_of(model_of(triangles), {Placement{.scale = {1, 1, 0}}.matrix()});
  for (const char* name : {"textured", "raytrace"})
    CHECK(mean_of(light_of(request_of(asset, unit_square_camera(), {8, 8}, find_mode(name)))).g ==
          Approx(1).epsilon(0.01));
}

}  // namespace durer::test
