#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>

#include "engine/modes/table.h"
#include "engine/renderer.h"
#include "engine/scene/scene_state.h"
#include "renderer/scene/scene_lod.h"
#include "tests/support/scenes.h"

namespace durer::test {
namespace {

/// A closed, lumpy ball of two materials, with a seam in its texture coordinates.
const Scene& lumpy_ball() {
  static const Scene kScene = [] {
    std::vector<TestTriangle> triangles;
    add_ball(triangles, dvec3(0), 1, 230);
    for (TestTriangle& made : triangles) {
      made.material = made.corners[0].position.y > 0.6 ? 1 : 0;
      for (TestCorner& corner : made.corners) {
        const dvec3 p = corner.position;
        corner.position *=
            1 + 0.12 * std::sin(9 * p.x) * std::sin(7 * p.y + 1) * std::sin(8 * p.z) + 0.004 * std::sin(90 * p.x * p.z);
      }
    }
    Material material = diffuse(vec3(1));
    material.diffuse_map = map_of(four_colours(256));
    Progress progress;
    return with_lods(scene_of(model_of(triangles, {material, material})), pool(), progress);
  }();
  return kScene;
}

/// How many more triangles run along each edge one way than the other: zero everywhere on a closed surface.
class EdgeBalance {
 public:
  void add(const Geometry& set, const std::vector<LodLink>& links, const std::vector<bool>& fine) {
    for (size_t i = 0; i < links.size(); ++i) {
      if (!fine[links[i].made_by] || fine[links[i].replaced_by]) continue;
      for (const ClusterPrimitive& face : set.primitives_of(set.clusters[i])) {
        for (int k = 0; k < 3; ++k)
          add_edge(set.vertices[face.vertex(k)].position, set.vertices[face.vertex((k + 1) % 3)].position);
        ++triangles;
      }
    }
  }
  [[nodiscard]] bool is_closed() {
    std::sort(forward_.begin(), forward_.end());
    std::sort(backward_.begin(), backward_.end());
    return forward_ == backward_;
  }
  size_t triangles = 0;

 private:
  void add_edge(const vec3& a, const vec3& b) {
    forward_.push_back({a.x, a.y, a.z, b.x, b.y, b.z});
    backward_.push_back({b.x, b.y, b.z, a.x, a.y, a.z});
  }
  std::vector<std::array<float, 6>> forward_;
  std::vector<std::array<float, 6>> backward_;
};

/// Pixels whose colour is not within the range that the reference has within one pixel of them.
int count_more_than_a_pixel_off(const Image& image, const Image& reference) {
  int count = 0;
  for (int y = 1; y + 1 < image.height(); ++y) {
    for (int x = 1; x + 1 < image.width(); ++x) {
      Box range;
      for (int k = 0; k < 9; ++k) range.add(vec3(unpack_rgba(reference.at(x + k % 3 - 1, y + k / 3 - 1))));
      const vec3 colour(unpack_rgba(image.at(x, y)));
      count += glm::distance(colour, glm::clamp(colour, range.low, range.high)) > 0.25F ? 1 : 0;
    }
  }
  return count;
}

}  // namespace

TEST_CASE("every cut through the hierarchy of a closed surface is closed") {
  const Model& model = lumpy_ball().models[0];
  REQUIRE(model.lods != nullptr);
  const LodHierarchy& levels = *model.lods->at(0);
  size_t fewest = ~size_t{0};
  for (const float tolerance : {0.002F, 0.01F, 0.03F, 1e3F}) {
    std::vector<bool> fine;
    // The allowance grows along x, as it would away from an eye, so that the cut mixes levels.
    for (const LodGroup& group : levels.groups) fine.push_back(group.error <= tolerance * (group.box.low.x + 1.1F));
    EdgeBalance edges;
    edges.add(*model.asset->meshes[0], levels.full_links, fine);
    edges.add(levels.simplified, levels.simplified_links, fine);
    CHECK(edges.is_closed());
    CHECK((edges.triangles > 0 && edges.triangles <= fewest));
    fewest = edges.triangles;
  }
  CHECK(fewest < model.asset->statistics.triangles / 50);
}

TEST_CASE("a simplified frame is within a pixel of the full one, in outline and in texture, and scans far less") {
  Random random(4);
  RenderRequest request = request_of({}, {}, {320, 240});
  request.scene = std::make_shared<Scene>(lumpy_ball());
  request.settings.background = {};
  Renderer renderer(pool());
  for (const double distance : {1.3, 3.0, 6.0, 15.0, 50.0}) {
    for (const bool orthographic : {false, true}) {
      CAPTURE(distance);
      request.camera = {.position = random.direction() * distance, .orthographic = orthographic};
      Image full;
      Image simplified;
      request.settings.quality.uses_lods = false;
      renderer.render(request, full);
      const uint64_t scanned_in_full = renderer.stats().primitives_scanned;
      request.settings.quality.uses_lods = true;
      renderer.render(request, simplified);
      // Where the texture pinches at a pole, a pixel's mip level can differ; and a group's error is an estimate,
      // from a simplifier whose choices turn on each processor's rounding.
      CHECK(count_more_than_a_pixel_off(simplified, full) <= full.width() * full.height() / 5000);
      if (distance >= 15) CHECK(renderer.stats().primitives_scanned < scanned_in_full / 5);
    }
  }
}

TEST_CASE("a cut keeps the LODs") {
  RenderRequest request = request_of({}, {.position = {9, 4, 12}}, {320, 240});
  request.scene = std::make_shared<Scene>(lumpy_ball());
  request.settings.background = {};
  request.cutaway.section = {{1, 0, 0}, 0.2, false};
  Renderer renderer(pool());
  Image full;
  Image simplified;
  renderer.render(request, full);
  const uint64_t scanned_in_full = renderer.stats().primitives_scanned;
  request.settings.quality.uses_lods = true;
  renderer.render(request, simplified);
  CHECK(count_more_than_a_pixel_off(simplified, full) <= full.width() * full.height() / 5000);
  CHECK(renderer.stats().primitives_scanned < scanned_in_full / 3);
}

TEST_CASE("hiding one node of a batch keeps the others' LODs, and leaves none of it in them") {
  // Strips of one sheet, whose simplified clusters would otherwise mix them.
  std::string text;
  constexpr int kSide = 240;
  for (int i = 0; i < (kSide + 1) * (kSide + 1); ++i)
    text += "v " + std::to_string(i % (kSide + 1)) + " " + std::to_string(i / (kSide + 1)) + " 0\n";
  for (int i = 0; i < kSide * kSide; ++i) {
    if (i % (kSide * kSide / 4) == 0) text += "o strip" + std::to_string(i / (kSide * kSide / 4)) + "\n";
    const int corner = i / kSide * (kSide + 1) + i % kSide + 1;
    text += "f";
    for (const int step : {0, 1, kSide + 2, kSide + 1}) text += " " + std::to_string(corner + step);
    text += "\n";
  }
  Progress progress;
  RenderRequest request = request_of({}, unit_square_camera(), {40, 40});
  Scene scene = with_lods(scene_of(read_obj_text(text)), pool(), progress);
  scene.models[0].placement.scale = dvec3(1.0 / kSide);
  request.scene = std::make_shared<Scene>(scene);
  request.settings.quality.uses_lods = true;
  PartNames{{"strip1"}}.apply(scene, request.cutaway);
  Renderer renderer(pool());
  Image image;
  renderer.render(request, image);
  CHECK(count_where(image, [](Rgba pixel) { return pixel == kMagenta; }) == 40 * 10);
  CHECK(pixel_at(image, 0.5, 0.3) == kMagenta);
  CHECK(renderer.stats().primitives_scanned < scene.statistics().triangles / 2);
}

TEST_CASE("copies of a mesh share its LODs, and those out of view are not numbered") {
  // More triangles than an id can count, of which two copies are in view.
  std::vector<dmat4> places(50'000);
  for (size_t i = 0; i < places.size(); ++i) places[i] = glm::translate(dmat4(1), dvec3(3 * i, 0, 0));
  const Scene scene = scene_of(copies_of(*lumpy_ball().models[0].asset, places));
  REQUIRE(scene.statistics().triangles > uint64_t{1} << 32);
  CHECK(needs_lods_first(scene));
  RenderRequest request = request_of({}, {.position = {1.5, 0, 8}, .focal_point = {1.5, 0, 0}}, {64, 64});
  request.scene = std::make_shared<Scene>(scene);
  const Image image = draw(request);
  CHECK((pixel_at(image, 0.25, 0.5) != kMagenta && pixel_at(image, 0.5, 0.5) == kMagenta &&
         pixel_at(image, 0.75, 0.5) != kMagenta));

  request.camera = {.position = {-9, 0, 2}, .focal_point = {90, 0, 0}};
  CHECK_THROWS_AS(draw(request), LimitExceeded);
  request.settings.quality.uses_lods = true;
  Progress progress;
  request = completed(request, pool(), progress);
  CHECK(request.scene->models[0].lods->size() == 1);
  CHECK(count_where(draw(request), [](Rgba pixel) { return pixel != kMagenta; }) > 100);
  for (const char* name : {"prt", "occlusion", "radiosity"}) {
    request.settings.mode = find_mode(name);
    CHECK(contains(error_of([&] { completed(request, pool(), progress); }), "cannot handle a scene of 5,290,000,000"));
  }
  request.settings.mode = find_mode("wireframe");
  CHECK_THROWS_AS(draw(request), LimitExceeded);
  request.settings.mode = find_mode("raytrace");
  CHECK(count_where(draw(completed(request, pool(), progress)), [](Rgba pixel) { return pixel != kMagenta; }) > 100);
}

}  // namespace durer::test
