// Makes glTF documents in code.
#pragma once

#include <nlohmann/json.hpp>

#include "tests/formats/opening.h"

namespace durer::test {

class GltfBuilder {
 public:
  /// Returns the new accessor's index. `type` is such as "VEC3".
  int floats(const char* type, const std::vector<float>& values) {
    const size_t width =
        std::map<std::string, size_t>{{"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}}.at(type);
    document["accessors"].push_back({{"bufferView", view(bytes_of(values.data(), values.size()))},
                                     {"componentType", 5126},
                                     {"count", values.size() / width},
                                     {"type", type}});
    return static_cast<int>(document["accessors"].size()) - 1;
  }

  int view(std::string_view bytes) {
    document["bufferViews"].push_back({{"buffer", 0}, {"byteOffset", bytes_.size()}, {"byteLength", bytes.size()}});
    bytes_ += bytes;
    bytes_.resize(divide_up<size_t>(bytes_.size(), 4) * 4);
    return static_cast<int>(document["bufferViews"].size()) - 1;
  }

  /// Adds a mesh that covers x and y from 0 to 1, facing +z, with glTF's texture coordinates. Returns its primitive.
  nlohmann::json& square(int steps = 1) {
    std::vector<float> positions;
    std::vector<float> uvs;
    for (int cell = 0; cell < steps * steps; ++cell) {
      for (const ivec2 corner : {ivec2(0, 0), {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}}) {
        const vec2 at = vec2(ivec2(cell % steps, cell / steps) + corner) / static_cast<float>(steps);
        positions.insert(positions.end(), {at.x, at.y, 0});
        uvs.insert(uvs.end(), {at.x, 1 - at.y});
      }
    }
    const nlohmann::json attributes{{"POSITION", floats("VEC3", positions)}, {"TEXCOORD_0", floats("VEC2", uvs)}};
    document["meshes"].push_back({{"primitives", {{{"attributes", attributes}}}}});
    return document["meshes"].back()["primitives"][0];
  }

  [[nodiscard]] std::string glb() const {
    nlohmann::json whole = document;
    whole["buffers"][0] = {{"byteLength", bytes_.size()}};
    std::string text = whole.dump();
    text.resize(divide_up<size_t>(text.size(), 4) * 4, ' ');
    const auto size = [](size_t bytes) { return packed({static_cast<uint32_t>(bytes)}); };
    return "glTF" + size(2) + size(28 + text.size() + bytes_.size()) + size(text.size()) + "JSON" + text +
           size(bytes_.size()) + std::string("BIN\0", 4) + bytes_;
  }

  [[nodiscard]] Asset open() const { return opened("a.glb", glb()); }

  nlohmann::json document{{"asset", {{"version", "2.0"}}}};

 private:
  std::string bytes_;
};

}  // namespace durer::test
