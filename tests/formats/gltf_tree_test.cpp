#include "formats/image/image_writer.h"
#include "formats/load.h"
#include "renderer/scene/parts.h"
#include "tests/formats/gltf_builder.h"

namespace durer::test {

TEST_CASE("glTF keeps its tree, and nodes share a mesh") {
  GltfBuilder gltf;
  gltf.square(20);
  gltf.square(1);
  gltf.document["nodes"] = nlohmann::json::parse(R"([{"name": "Leaf", "mesh": 0, "translation": [0, 2, 0]},
    {"name": "Root", "children": [2, 3], "scale": [2, 2, 2]}, {"name": "Branch", "children": [0, 4]},
    {"name": "Other", "mesh": 0}, {"name": "Single", "mesh": 1, "translation": [5, 0, 0]}])");
  const Scene scene = scene_of(gltf.open());
  const Asset& asset = *scene.models[0].asset;
  std::vector<std::pair<std::string, uint32_t>> tree;
  for (const Node& node : asset.nodes) tree.emplace_back(node.name, node.parent);
  CHECK(tree == decltype(tree){{"Root", kNoIndex}, {"Branch", 0}, {"Leaf", 1}, {"Single", 1}, {"Other", 0}});
  CHECK((asset.meshes.size() == 2 && asset.instances.size() == 3));
  CHECK((asset.statistics.triangles == 1602 && asset.statistics.vertices == 4806 && asset.statistics.objects == 3));
  CHECK((asset.bounds.low == dvec3(0) && asset.bounds.high == dvec3(12, 6, 0)));
  CHECK(compute_mass_properties(scene, PartId{0, PartId::Kind::Node, 1}, Progress()).area == Approx(8));

  Cutaway cutaway;
  CHECK(PartNames{{"Branch"}}.apply(scene, cutaway).empty());
  CHECK(count_shown(scene, cutaway) == 800);
}

TEST_CASE("KHR_node_visibility hides a node with its descendants, even those that say that they are visible") {
  GltfBuilder gltf;
  gltf.square();
  gltf.document["nodes"] = nlohmann::json::parse(R"([{"mesh": 0},
    {"children": [2], "extensions": {"KHR_node_visibility": {"visible": false}}},
    {"mesh": 0, "translation": [5, 0, 0], "extensions": {"KHR_node_visibility": {"visible": true}}}])");
  gltf.document["extensionsRequired"] = {"KHR_node_visibility"};
  CHECK(gltf.open().bounds.high == dvec3(1, 1, 0));
}

TEST_CASE("EXT_mesh_gpu_instancing places each copy within its node, for small meshes and large") {
  for (const int steps : {1, 20}) {
    GltfBuilder gltf;
    gltf.square(steps);
    const nlohmann::json attributes{{"TRANSLATION", gltf.floats("VEC3", {0, 0, 0, 2, 1, 0})},
                                    {"ROTATION", gltf.floats("VEC4", {0, 0, 0, 1, 0, 0, 0.70710678F, 0.70710678F})},
                                    {"SCALE", gltf.floats("VEC3", {1, 1, 1, 1, 0.5F, 1})}};
    gltf.document["nodes"][0] = {{"mesh", 0},
                                 {"scale", {0.5, 0.5, 0.5}},
                                 {"extensions", {{"EXT_mesh_gpu_instancing", {{"attributes", attributes}}}}}};
    gltf.document["extensionsUsed"] = {"EXT_mesh_gpu_instancing"};
    Asset asset = gltf.open();
    CHECK((asset.warnings.empty() && asset.statistics.triangles == 4U * steps * steps));
    const Image image = draw_unit_square(std::move(asset));
    CHECK(count_where(image, [](Rgba pixel) { return pixel != kMagenta; }) == 32 * 32 + 16 * 32);
    CHECK((pixel_at(image, 0.2, 0.2) != kMagenta && pixel_at(image, 0.9, 0.9) != kMagenta));
  }
}

TEST_CASE("files and lists share a model that they repeat, whatever its texture or the path to it") {
  const Folder folder;
  GltfBuilder gltf;
  gltf.square();
  folder.write("m.glb", gltf.glb());
  folder.write("sub/p.png", encode_png(four_colours().view()));
  folder.write("sub/list.txt", "durer-scene 1\n../m.glb\n../m.glb p.png translate 2 0 0\nlist.txt\n");
  Progress progress;
  const Scene scene = load_scene(std::array{folder.path("m.glb"), folder.path("sub/list.txt"), folder.path("./m.glb")},
                                 pool(), progress);
  REQUIRE(scene.models.size() == 4);
  for (const Model& model : scene.models) CHECK(model.asset->meshes == scene.models[0].asset->meshes);
  CHECK((scene.models[2].materials()[0].diffuse_map && !scene.models[1].materials()[0].diffuse_map));
  CHECK(contains(scene.warnings().at(0), "one list cannot name another"));
}

}  // namespace durer::test
