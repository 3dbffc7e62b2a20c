// Tests posing through the public interface only.
#include <doctest/doctest.h>
#include <durer/durer.h>

#include "tests/support/folder.h"

namespace animation_test {

using namespace durer;

TEST_CASE("a mesh can be posed at a time of its clip, and the first stays as it was") {
  // A triangle of side 1, which goes from the origin to x = 4 in a second.
  const test::Folder folder;
  const Mesh stored = Mesh::load(folder.write("a.gltf", R"({"asset": {"version": "2.0"}, "nodes": [{"mesh": 0}],
    "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
    "animations": [{"name": "Slide", "samplers": [{"input": 1, "output": 2}], "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}],
    "accessors": [{"bufferView": 0, "componentType": 5121, "count": 3, "type": "VEC3"},
                  {"bufferView": 0, "byteOffset": 2, "componentType": 5121, "count": 2, "type": "SCALAR"},
                  {"bufferView": 0, "byteOffset": 9, "componentType": 5121, "count": 2, "type": "VEC3"}],
    "bufferViews": [{"buffer": 0, "byteLength": 15}],
    "buffers": [{"byteLength": 15, "uri": "data:,%00%00%00%01%00%00%00%01%00%00%00%00%04%00%00"}]})"));
  REQUIRE(stored.clips().size() == 1);
  CHECK((stored.clips()[0].name == "Slide" && stored.clips()[0].seconds == 1));
  const auto covers = [](const Mesh& mesh, float x) {
    std::uint32_t pixel = 0;
    float depth = 1;
    Renderer(1).render({.camera = {.position = {x, 0.2F, 3}, .focal_point = {x, 0.2F, 0}}, .objects = {{mesh}}},
                       {.pixels = &pixel, .width = 1, .height = 1, .depth = &depth});
    return depth < 1;
  };
  const Mesh posed = stored.posed(0, 0.5);
  CHECK((covers(posed, 2.2F) && !covers(posed, 0.2F) && covers(stored, 0.2F)));
  CHECK_THROWS_AS(static_cast<void>(stored.posed(1, 0)), std::invalid_argument);
}

}  // namespace animation_test
