#include <set>

#include "renderer/query/pick.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

/// The cosines between each corner's normal and expected(position, face normal), at their lowest.
float min_agreement(const Asset& model, const std::function<vec3(vec3, vec3)>& expected) {
  float min_value = 1;
  const Geometry& set = *model.meshes[0];
  for (const Cluster& cluster : set.clusters) {
    for (const ClusterPrimitive& face : set.primitives_of(cluster)) {
      const auto corner = [&](int k) { return set.vertices[face.vertex(k)]; };
      const vec3 normal = glm::cross(corner(1).position - corner(0).position, corner(2).position - corner(0).position);
      for (int k = 0; k < 3 && normal != vec3(0); ++k) {
        min_value = std::min(min_value, glm::dot(glm::normalize(unpack_normal(corner(k).normal)),
                                                 glm::normalize(expected(corner(k).position, normal))));
      }
    }
  }
  return min_value;
}

vec3 of_face(vec3 /*position*/, vec3 face) { return face; }
vec3 outward(vec3 position, vec3 /*face*/) { return position; }

const std::string kCubeVertices =
    "v -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1\nv -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1\n";
const std::string kCubeSides = "f 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n";
const std::string kCubeEnds = "f 4 3 2 1\nf 5 6 7 8\n";

}  // namespace

TEST_CASE("generated normals are sharp on a cube and smooth on a ball, even one of loose triangles") {
  CHECK(min_agreement(read_obj_text(kCubeVertices + kCubeSides + kCubeEnds), of_face) > 0.9999F);
  std::vector<TestTriangle> ball;
  add_ball(ball, dvec3(0), 1, 20);
  CHECK(min_agreement(model_of(ball), outward) > 0.995F);
  CHECK(min_agreement(model_of(ball), of_face) < 0.99F);
}

TEST_CASE("smoothing groups override the crease angle") {
  CHECK(min_agreement(read_obj_text(kCubeVertices + "s 1\n" + kCubeSides + kCubeEnds), outward) > 0.94F);
  const auto round_sides = [](vec3 position, vec3 face) {
    return face.z == 0 ? vec3(position.x, position.y, 0) : face;
  };
  CHECK(min_agreement(read_obj_text(kCubeVertices + "s 1\n" + kCubeSides + "s 2\n" + kCubeEnds), round_sides) > 0.94F);
  CHECK(min_agreement(read_obj_text("v 0 0 0\nv 0 1 0\nv 1 0 0.2\nv -1 0 0.2\ns off\nf 1 3 2\nf 1 2 4\n"), of_face) >
        0.9999F);
}

TEST_CASE("clusters hold every triangle once, with its material, inside their boxes") {
  Random random(11);
  std::vector<TestTriangle> triangles(40'000);
  std::multiset<std::pair<float, uint32_t>> expected;
  for (size_t i = 0; i < triangles.size(); ++i) {
    // Many share one centre, which a median cut must survive.
    const dvec3 centre = i % 3 == 0 ? dvec3(0) : random.in_cube(1);
    triangles[i] = triangle(centre, centre + dvec3(0.01, 0, 0), centre + dvec3(0, 0.01, 0), i % 100 == 0 ? 1 : 0);
    triangles[i].corners[0].uv.x = static_cast<float>(i);
    expected.emplace(static_cast<float>(i), triangles[i].material);
  }
  const Geometry set = *model_of(triangles, {2, Material()}).meshes[0];
  std::multiset<std::pair<float, uint32_t>> found;
  int outside = 0;
  for (size_t index = 0; index < set.clusters.size(); ++index) {
    const Cluster& cluster = set.clusters[index];
    REQUIRE(cluster.vertex_count <= kClusterVertices);
    for (const ClusterPrimitive& face : set.primitives_of(cluster)) {
      found.emplace(set.attributes[face.vertex(0)].uv.x, set.submeshes[cluster.submesh].material);
      for (int k = 0; k < 3; ++k) {
        const vec3 position = set.vertices[face.vertex(k)].position;
        outside += position == glm::clamp(position, set.box(index).low, set.box(index).high) ? 0 : 1;
      }
    }
  }
  CHECK(found == expected);
  CHECK(outside == 0);
}

TEST_CASE("framing puts the whole box in view and fills the image") {
  Random random(2);
  for (int trial = 0; trial < 200; ++trial) {
    DBox box;
    const double scale = std::pow(10, random.between(-9, 9));
    const dvec3 centre = random.in_cube(1e5 * scale);
    for (int i = 0; i < 4; ++i) box.add(centre + random.in_cube(scale));
    const double aspect = random.between(0.4, 3);
    const Camera camera =
        framed({.position = random.direction(), .view_angle = random.between(10, 70), .orthographic = trial % 2 == 0},
               box, aspect);
    double reach = 0;
    for (int corner = 0; corner < 8; ++corner) {
      const dvec4 clip = camera.volume(aspect, box).projection() * (camera.view() * dvec4(box.corner(corner), 1));
      reach = std::max({reach, std::abs(clip.x / clip.w), std::abs(clip.y / clip.w)});
      CHECK((clip.z > 0 && clip.z < clip.w));
    }
    CHECK((reach > 0.5 && reach < 1));
  }
}

TEST_CASE("a camera that looks along its up axis still has a frame") {
  const Camera above{.position = {0, 5, 0}};
  CHECK(above.right() == dvec3(1, 0, 0));
  CHECK(above.up() == dvec3(0, 0, -1));
}

TEST_CASE("picking finds the nearest surface under a pixel") {
  Scene scene = scene_of(read_obj_text(kCubeVertices + kCubeSides + kCubeEnds));
  scene.models[0].placement.translation = {100, 0, 0};
  const Camera camera{.position = {100, 0, 3}, .focal_point = {100, 0, 0}, .view_angle = 90};
  CHECK(glm::distance(pick_point({scene, {}}, camera.ray_through({60, 30}, {100, 100})).value(), dvec3(100.4, 0.8, 1)) <
        1e-6);
  CHECK(glm::distance(pick_point({scene, {}}, camera.ray_through({50, 50}, {100, 100})).value(), dvec3(100, 0, 1)) <
        1e-6);
  CHECK_FALSE(pick_point({scene, {}}, camera.ray_through({5, 50}, {100, 100})));
}

}  // namespace durer::test
