// Skins, morph targets and clips, against the formulas of the glTF specification.
#include "engine/modes/table.h"
#include "engine/scene/camera_request.h"
#include "engine/scene/scene_state.h"
#include "renderer/animation/animation.h"
#include "renderer/query/pick.h"
#include "tests/formats/moving_gltf.h"

namespace durer::test {
namespace {

using nlohmann::json;

Scene posed_at(const Scene& scene, double seconds) { return Poser(pool()).posed(scene, {{0}, seconds}); }

DBox exact_box(const Scene& scene) { return compute_mass_properties(scene, std::nullopt, Progress()).bounds; }

dvec4 sampled(Track::Path path, Track::Interpolation interpolation, const std::vector<double>& values, double seconds) {
  const Track track{0, path, interpolation, std::make_shared<std::vector<double>>(std::vector{1.0, 3.0}),
                    std::make_shared<std::vector<double>>(values)};
  std::array<double, 4> value{};
  track.sample(seconds, std::span(value).first(track.width()));
  return {value[0], value[1], value[2], value[3]};
}

/// The unit square, skinned wholly to node 1, under a node that is moved far away.
MovingGltf skinned_square() {
  MovingGltf file;
  file.square();
  std::vector<float> weights;
  for (int i = 0; i < 6; ++i) weights.insert(weights.end(), {1, 0, 0, 0});
  file.primitive()["attributes"].update(
      {{"JOINTS_0", file.floats("VEC4", std::vector(24, 0.0F))}, {"WEIGHTS_0", file.floats("VEC4", weights)}});
  file.document["nodes"] =
      json::parse(R"([{"mesh": 0, "skin": 0, "translation": [100, 0, 0]}, {"translation": [0, 2, 0]}])");
  file.document["skins"] = {{{"joints", {1}}}};
  return file;
}

/// A cloud of triangles, each of whose vertices has two morph targets and eight of 300 joints.
struct RandomRig {
  static constexpr int kVertices = 900;
  static constexpr int kJoints = 300;

  explicit RandomRig(Random& random) {
    const auto fill = [&](std::vector<float>& values, int count, double low, double high) {
      for (int i = 0; i < count; ++i) values.push_back(static_cast<float>(random.between(low, high)));
    };
    for (std::vector<float>* values : {&positions, &normals, offsets.data(), &offsets[1]})
      fill(*values, 3 * kVertices, -1, 1);
    std::fill_n(offsets[1].begin(), 2 * kVertices, 0);
    json attributes{{"POSITION", file.floats("VEC3", positions)}, {"NORMAL", file.floats("VEC3", normals)}};
    for (size_t set = 0; set < 2; ++set) {
      fill(weights[set], 4 * kVertices, 0, 1);
      for (int i = 0; i < 4 * kVertices; ++i) joints[set].push_back(static_cast<float>(random.whole(0, kJoints - 1)));
      attributes["JOINTS_" + std::to_string(set)] = file.floats("VEC4", joints[set]);
      attributes["WEIGHTS_" + std::to_string(set)] = file.floats("VEC4", weights[set]);
    }
    const json targets{{{"POSITION", file.floats("VEC3", offsets[0])}},
                       {{"POSITION", file.floats("VEC3", offsets[1])}}};
    file.document["meshes"] = {{{"primitives", {{{"attributes", attributes}, {"targets", targets}}}}}};
    file.document["nodes"] = {{{"mesh", 0}, {"skin", 0}}};
    for (int joint = 0; joint < kJoints; ++joint) {
      const dvec3 turn = random.in_cube(0.3);
      const dvec3 scale = random.in_cube(0.4) + 1.0;
      const dvec3 place = random.in_cube(2);
      file.document["nodes"].push_back({{"translation", {place.x, place.y, place.z}},
                                        {"rotation", {turn.x, turn.y, turn.z, 1}},
                                        {"scale", {scale.x, scale.y, scale.z}}});
      file.document["skins"][0]["joints"].push_back(joint + 1);
      matrices.push_back(Trs{place, {turn, 1}, scale}.matrix());
    }
    file.move(0, "weights", {0, 1}, {0, 0, 1, -2});
  }

  [[nodiscard]] dmat4 matrix_of(size_t vertex) const {
    dmat4 sum(0);
    double total = 0;
    for (size_t k = 0; k < 8; ++k) {
      total += weights[k / 4][4 * vertex + k % 4];
      sum +=
          matrices[static_cast<size_t>(joints[k / 4][4 * vertex + k % 4])] * double{weights[k / 4][4 * vertex + k % 4]};
    }
    return sum / total;
  }
  static dvec3 at(const std::vector<float>& values, size_t vertex) {
    return {values[3 * vertex], values[3 * vertex + 1], values[3 * vertex + 2]};
  }

  MovingGltf file;
  std::vector<float> positions;
  std::vector<float> normals;
  std::array<std::vector<float>, 2> offsets;
  std::array<std::vector<float>, 2> joints;
  std::array<std::vector<float>, 2> weights;
  std::vector<dmat4> matrices;
};

}  // namespace

TEST_CASE("keys are held, blended or joined by cubics, and rotations take the short way at an even speed") {
  using Kind = Track::Interpolation;
  constexpr Track::Path kWeights = Track::Path::Weights;
  CHECK(sampled(kWeights, Kind::Step, {5, 9}, 2.99).x == 5);
  CHECK(sampled(kWeights, Kind::Step, {5, 9}, 3).x == 9);
  CHECK(sampled(kWeights, Kind::Linear, {5, 9}, 1.5).x == 6);
  CHECK((sampled(kWeights, Kind::Linear, {5, 9}, -7).x == 5 && sampled(kWeights, Kind::Linear, {5, 9}, 70).x == 9));
  // The values and slopes of t^3, which a cubic gives back exactly.
  CHECK(sampled(kWeights, Kind::Cubic, {99, 1, 3, 27, 27, 99}, 1.5).x == Approx(1.5 * 1.5 * 1.5));
  const dvec4 turn =
      sampled(Track::Path::Rotation, Kind::Linear, {0, 0, 0, 1, 0, 0, -std::sin(1.2), -std::cos(1.2)}, 1.5);
  CHECK(glm::distance(turn, dvec4(0, 0, std::sin(0.3), std::cos(0.3))) < 1e-9);
}

TEST_CASE("skinned and morphed vertices land where the specification puts them, within their clusters' boxes") {
  Random random(15);
  const RandomRig rig(random);
  const Scene stored = scene_of(rig.file.open());
  for_each_simd_target([&] {
    const Scene scene = posed_at(stored, 0.25);
    const Model& model = scene.models.front();
    const Geometry& mesh = model.mesh_of(model.instances().at(0));
    double position_error = 0;
    double normal_error = 0;
    int outside = 0;
    for (size_t index = 0; index < mesh.clusters.size(); ++index) {
      const Cluster& cluster = mesh.clusters[index];
      for (uint32_t vertex = cluster.first_vertex; vertex < cluster.first_vertex + cluster.vertex_count; ++vertex) {
        const size_t source = mesh.attributes[vertex].source;
        const dvec3 morphed = RandomRig::at(rig.positions, source) + 0.25 * RandomRig::at(rig.offsets[0], source) -
                              0.5 * RandomRig::at(rig.offsets[1], source);
        const dvec3 position = transform_point(rig.matrix_of(source), morphed);
        const dvec3 normal =
            glm::transpose(glm::inverse(dmat3(rig.matrix_of(source)))) * RandomRig::at(rig.normals, source);
        position_error = std::max(position_error, glm::distance(mesh.position_of(vertex), position));
        normal_error = std::max(
            normal_error, glm::distance(dvec3(unpack_normal(mesh.vertices[vertex].normal)), glm::normalize(normal)));
        const vec3& place = mesh.vertices[vertex].position;
        outside += place != glm::clamp(place, mesh.box(index).low, mesh.box(index).high) ||
                           position != glm::clamp(position, scene.bounds().low, scene.bounds().high)
                       ? 1
                       : 0;
      }
    }
    CHECK((position_error < 1e-5 && normal_error < 0.01 && outside == 0));
  });
}

TEST_CASE("a skinned mesh stands where its joints put it, and keeps its front when they mirror it") {
  MovingGltf file = skinned_square();
  CHECK(file.open().bounds.low == dvec3(0, 2, 0));
  file.document["skins"][0]["inverseBindMatrices"] =
      file.floats("MAT4", {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -2, 0, 1});
  CHECK(file.open().bounds.low == dvec3(0));
  file.move(1, "scale", {0}, {-1, 1, 1});
  const Scene mirrored = posed_at(scene_of(file.open()), 0);
  CHECK(pick({mirrored, {}}, {{-0.5, 0.2, 5}, {0, 0, -1}}, Culling::Auto).value().point.z == Approx(0).scale(1));
}

TEST_CASE("a morph target turns normals, and a node's weights override its mesh's") {
  MovingGltf file;
  file.square();
  const auto each = [&](const vec3& value) {
    std::vector<float> values;
    for (int i = 0; i < 6; ++i) values.insert(values.end(), {value.x, value.y, value.z});
    return file.floats("VEC3", values);
  };
  file.primitive()["attributes"]["NORMAL"] = each({0, 0, 1});
  file.primitive()["targets"] = {{{"POSITION", each({0, 0, 4})}, {"NORMAL", each({2, 0, 0})}}};
  file.document["meshes"][0]["weights"] = {0.5};
  file.document["nodes"] = json::parse(R"([{"mesh": 0}, {"mesh": 0, "weights": [-1]}])");
  const Asset asset = file.open();
  CHECK((asset.bounds.low.z == -4 && asset.bounds.high.z == 2 && !asset.animation));
  CHECK(distance(pixel_at(draw_unit_square(asset, find_mode("normals")), 0.5, 0.3), pack_rgba(218, 128, 218)) <= 1);
}

TEST_CASE("every mode, and the section, see the pose") {
  SceneState state(pool());
  state.open(scene_of(sliding_square().open()));
  state.pose({{0}, 0.25});
  state.cutaway.section = {{1, 0, 0}, 0.75};
  CHECK((exact_box(*state.scene()).low.x == 0.5 && state.scene()->bounds().high.x == 5));
  for (const char* mode : {"textured", "prt", "occlusion", "radiosity", "raytrace", "pathtrace"}) {
    INFO(std::string(mode));
    RenderSettings settings = settings_of(Preset::Basic);
    settings.mode = find_mode(mode);
    settings.background = {{1, 0, 1}, {1, 0, 1}};
    settings.global = {.node_samples = 16, .path_samples = 1};
    Progress progress;
    const Image image = draw(completed(state.request(unit_square_camera(), settings, {32, 32}), pool(), progress));
    CHECK((pixel_at(image, 0.4, 0.5) == kMagenta && pixel_at(image, 0.6, 0.5) == kGreen &&
           pixel_at(image, 0.85, 0.5) == kMagenta));
  }
}

TEST_CASE("children, copies and cameras move with their nodes, and the rest stays") {
  MovingGltf file = sliding_square();
  file.document["cameras"] = {{{"type", "perspective"}}};
  file.document["nodes"] =
      json::parse(R"([{"children": [1]}, {"mesh": 0, "camera": 0, "translation": [0, 0, 3]}, {"mesh": 0}])");
  file.document["nodes"][1]["extensions"]["EXT_mesh_gpu_instancing"]["attributes"]["TRANSLATION"] =
      file.floats("VEC3", {0, 0, 0, 0, 7, 0});
  const Scene stored = scene_of(file.open());
  const Scene scene = posed_at(stored, 1);
  CHECK((exact_box(scene).low == dvec3(0) && exact_box(scene).high == dvec3(3, 8, 3)));
  CHECK(follow_file_camera(file_cameras(stored).at(0).camera, stored, scene).position == dvec3(2, 0, 3));
}

TEST_CASE("many small nodes that move are drawn as one mesh, each in its own place and under its own name") {
  constexpr uint32_t kNodes = 300;
  MovingGltf file;
  file.square();
  for (uint32_t node = 0; node < kNodes; ++node) {
    const auto y = static_cast<float>(2 * node);
    file.document["nodes"].push_back({{"mesh", 0}, {"translation", {0, y, 0}}, {"scale", {2, 1, 1}}});
    file.move(static_cast<int>(node), "translation", {0, 1}, {0, y, 0, 6, y, y});
  }
  const Scene scene = posed_at(scene_of(file.open()), 0.5);
  CHECK((scene.models.front().instances().size() == 1 && scene.statistics().objects == kNodes));
  for (const uint32_t node : {0U, 123U, kNodes - 1}) {
    const Picked picked = pick({scene, {}}, {{4.9, 2 * node + 0.5, 999}, {0, 0, -1}}, Culling::Auto).value();
    CHECK((picked.node == node && std::abs(picked.point.z - node) < 1e-3));
  }
}

TEST_CASE("damaged tracks, joints and trees are named") {
  const auto warning_of = [](const MovingGltf& file) {
    const Asset asset = file.open();
    CHECK(asset.statistics.triangles == 2);
    return asset.warnings.empty() ? "" : asset.warnings.front();
  };
  const auto with_track = [&](int node, const char* path, const std::vector<float>& times,
                              const std::vector<float>& values) {
    MovingGltf file = sliding_square();
    file.move(node, path, times, values);
    return warning_of(file);
  };
  CHECK(contains(with_track(0, "scale", {1, 0}, {1, 1, 1, 2, 2, 2}), "is skipped: its times do not rise"));
  CHECK(contains(with_track(0, "scale", {0, 1}, {1, 1, 1}), "do not match"));
  CHECK(contains(with_track(0, "scale", {0}, {1, std::nanf(""), 1}), "not a usable number"));
  CHECK(contains(with_track(9, "scale", {0}, {1, 1, 1}), "its node is missing"));
  CHECK(contains(with_track(0, "pointer", {0}, {1, 1, 1}), "something other"));
  MovingGltf file = skinned_square();
  file.primitive()["attributes"]["JOINTS_0"] = file.floats("VEC4", std::vector(24, 7.0F));
  CHECK(contains(warning_of(file), "a joint that its skin lacks"));
  file.document["skins"][0]["joints"] = {44};
  CHECK(contains(warning_of(file), "a joint is not in the scene"));
  file = sliding_square();
  file.document["nodes"] = json::parse(R"([{"mesh": 0, "children": [1]}, {"children": [0]}])");
  CHECK(contains(warning_of(file), "its own ancestor"));
}

}  // namespace durer::test
