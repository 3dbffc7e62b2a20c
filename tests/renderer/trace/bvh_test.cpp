#include "renderer/trace/ray_scene.h"
#include "tests/support/lighting.h"

namespace durer::test {
namespace {

using Soup = std::vector<std::array<vec3, 3>>;

Bvh bvh_over(const Soup& soup, ThreadPool& threads = pool()) {
  Progress progress;
  return {static_cast<uint32_t>(soup.size()), [&](uint32_t i) { return BvhTriangle{soup[i]}; }, threads, progress};
}

RayScene rays_of(Asset model) {
  Progress progress;
  return {Surfaces(std::make_shared<Scene>(scene_of(std::move(model)))), pool(), progress};
}

/// Solves origin + t direction = a + u (b - a) + v (c - a) in double precision, for every triangle.
Hit brute_force(const Soup& soup, const TraceRay& ray) {
  Hit best{.distance = ray.reach};
  for (uint32_t i = 0; i < soup.size(); ++i) {
    const dvec3 a = soup[i][0];
    const dvec3 at = glm::inverse(dmat3(dvec3(soup[i][1]) - a, dvec3(soup[i][2]) - a, -dvec3(ray.direction))) *
                     (dvec3(ray.origin) - a);
    if (at.x >= 0 && at.y >= 0 && at.x + at.y <= 1 && at.z > 0 && at.z < best.distance)
      best = {i, static_cast<float>(at.z), vec2(at)};
  }
  return best;
}

Soup random_soup(Random& random, int count) {
  Soup soup;
  for (int i = 0; i < count; ++i) {
    const dvec3 centre = random.in_cube(1);
    const double size = std::exp2(random.between(-6, -1));
    soup.push_back({centre + random.in_cube(size), centre + random.in_cube(size), centre + random.in_cube(size)});
  }
  return soup;
}

}  // namespace

TEST_CASE("the BVH finds what brute force finds, at any size of tree") {
  for_each_simd_target([] {
    for (const int count : {0, 1, 8, 9, 100, 1500}) {
      Random random(static_cast<uint64_t>(count));
      const Soup soup = random_soup(random, count);
      const Bvh bvh = bvh_over(soup);
      int hits = 0;
      for (int i = 0; i < 300; ++i) {
        const vec3 direction = i % 10 == 0 ? mat3(-1)[i % 3] : vec3(random.direction());
        const TraceRay ray{random.in_cube(1.2), direction, i % 2 == 0 ? kInfinity : 0.7F};
        const Hit wanted = brute_force(soup, ray);
        const Hit found = bvh.nearest(ray);
        REQUIRE(found.triangle == wanted.triangle);
        CHECK(bvh.is_blocked(ray) == static_cast<bool>(wanted));
        if (!wanted) continue;
        ++hits;
        CHECK(found.distance == Approx(wanted.distance).epsilon(1e-4));
        CHECK(glm::distance(found.weights, wanted.weights) < 2e-3F);
      }
      CHECK((count < 1000 || hits > 100));
    }
  });
}

TEST_CASE("a parallel build gives the same answers as one thread's, and copes with many identical triangles") {
  Random random(5);
  Soup soup = random_soup(random, 30'000);
  soup.insert(soup.end(), 20'000, soup.front());
  ThreadPool one(1);
  ThreadPool three(3);
  const Bvh serial = bvh_over(soup, one);
  const Bvh parallel = bvh_over(soup, three);
  for (int i = 0; i < 200; ++i) {
    const TraceRay ray{random.in_cube(1), random.direction()};
    CHECK(serial.nearest(ray).triangle == parallel.nearest(ray).triangle);
    if (i < 10) CHECK(parallel.nearest(ray).distance == Approx(brute_force(soup, ray).distance).epsilon(1e-4));
  }
}

TEST_CASE("no ray slips out of a closed mesh through a vertex or an edge") {
  Soup soup;
  const auto vertex = [](int ring, int turn) {
    return direction_at(1 - static_cast<float>(ring) / 8, static_cast<float>(turn % 23) / 23);
  };
  for (int i = 0; i < 16 * 23; ++i) {
    soup.push_back({vertex(i / 23, i), vertex(i / 23 + 1, i), vertex(i / 23 + 1, i + 1)});
    soup.push_back({vertex(i / 23, i), vertex(i / 23 + 1, i + 1), vertex(i / 23, i + 1)});
  }
  const Bvh bvh = bvh_over(soup);
  for_each_simd_target([&] {
    Random random(2);
    int leaks = 0;
    for (const auto& [a, b, c] : soup) {
      for (const vec3& target : {a, (a + b) / 2.0F, glm::mix(b, c, 0.3F)}) {
        for (const vec3& origin : {vec3(0), vec3(random.in_cube(0.5))})
          leaks += bvh.nearest({origin, glm::normalize(target - origin)}) ? 0 : 1;
      }
    }
    CHECK(leaks == 0);
  });
}

TEST_CASE("a flat surface never shadows itself, whatever its size and place") {
  for (const auto& [size, offset] : {std::pair{1e-9, 0.0}, {1.0, 0.0}, {1e12, 0.0}, {3.0, 4e6}}) {
    std::vector<TestTriangle> triangles;
    add_patch(triangles, 12, [size = size, offset = offset](double u, double v) {
      return dvec3(u, 0.37 * u + 0.61 * v, v) * size + offset;
    });
    const RayScene scene = rays_of(model_of(triangles));
    Random random(3);
    int blocked = 0;
    for (uint32_t i = 0; i < 3000; ++i) {
      SurfacePoint point =
          scene.surfaces().shape_at(i % 288, {random.between(0, 0.5), i % 3 == 0 ? 0 : random.between(0, 0.5)});
      if (i % 2 == 0) point.turn_over();
      const vec3 grazing =
          basis_about(point.face_normal) * direction_at(0.002F, static_cast<float>(random.between(0, 1)));
      blocked += scene.nearest(point.ray_toward(grazing)) ? 1 : 0;
    }
    CHECK(blocked == 0);
  }
}

TEST_CASE("rays pass through a cut-out's holes, and are dimmed by each clear pane") {
  Image half({64, 64}, kWhite);
  for (int i = 0; i < 32 * 64; ++i) half.at(i % 32, i / 32) = 0;
  Material leaf = diffuse(vec3(1));
  leaf.opacity_map = map_of(half);
  leaf.opacity_map_coverage = Coverage::CutOut;
  std::vector<TestTriangle> triangles;
  for (const uint32_t z : {0, 1, 2}) add_quad(triangles, {-1, -1, 1.0 - z}, {2, 0, 0}, {0, 2, 0}, std::min(z, 1U));
  const RayScene scene = rays_of(model_of(triangles, {leaf, diffuse(vec3(1), 0.25F)}));
  const TraceRay at_hole{{-0.5, 0.1, 2}, {0, 0, -1}};
  const TraceRay at_leaf{{0.5, 0.1, 2}, {0, 0, -1}};
  CHECK(scene.nearest(at_leaf).distance == Approx(1));
  CHECK(scene.nearest(at_hole).distance == Approx(2));
  CHECK(scene.transmittance(at_leaf, Glass::Passes) == vec3(0));
  CHECK(scene.transmittance(at_hole, Glass::Passes).r == Approx(0.75 * 0.75));
  CHECK(!scene.nearest_opaque(at_hole));
}

}  // namespace durer::test
