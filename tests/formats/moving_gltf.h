// glTF files that move, made in code.
#pragma once

#include "tests/formats/gltf_builder.h"

namespace durer::test {

struct MovingGltf : GltfBuilder {
  /// Adds a track to the first clip.
  void move(int node, const char* path, const std::vector<float>& times, const std::vector<float>& values,
            const char* interpolation = "LINEAR") {
    nlohmann::json& clip = document["animations"][0];
    clip["channels"].push_back({{"sampler", clip["samplers"].size()}, {"target", {{"node", node}, {"path", path}}}});
    const std::string kind = path;
    const int output = floats(kind == "weights" ? "SCALAR" : kind == "rotation" ? "VEC4" : "VEC3", values);
    clip["samplers"].push_back(
        {{"input", floats("SCALAR", times)}, {"output", output}, {"interpolation", interpolation}});
  }

  nlohmann::json& primitive() { return document["meshes"][0]["primitives"][0]; }
};

/// A green unit square that goes 4 along x in `seconds`, in a clip named Slide.
inline MovingGltf sliding_square(float seconds = 2) {
  MovingGltf file;
  file.square()["material"] = 0;
  file.document["materials"] =
      nlohmann::json::parse(R"([{"doubleSided": true, "pbrMetallicRoughness": {"baseColorFactor": [0, 1, 0, 1]},
      "extensions": {"KHR_materials_unlit": {}}}])");
  file.document["nodes"] = {{{"mesh", 0}, {"name", "Square"}}};
  file.move(0, "translation", {0, seconds}, {0, 0, 0, 4, 0, 0});
  file.document["animations"][0]["name"] = "Slide";
  return file;
}

}  // namespace durer::test
