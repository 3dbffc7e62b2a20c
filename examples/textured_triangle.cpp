// The fragment shader reads a texture itself, and discards a round hole.
#include "example.h"

using namespace durer;

int main(int argc, char** argv) {
  return run_example(argc, argv, [] {
    const Mesh triangle({{.position = {-2, -2, -4}, .uv = {0, 0}},
                         {.position = {2, -2, -4}, .uv = {1, 0}},
                         {.position = {0, 2, -4}, .uv = {0.5F, 1}}});
    const Shader holed = make_shader<Vec2>(
        [](const VertexInput& vertex, const Transforms& transforms, Vec2& uv) {
          uv = vertex.uv;
          return transforms.object_to_clip * point(vertex.position);
        },
        [texture = chequerboard()](const Vec2& uv, const Fragment&) -> std::optional<Vec3> {
          if (std::hypot(uv.x - 0.5F, uv.y - 0.375F) < 0.1F) return std::nullopt;
          return xyz(texture.sample(uv));
        });
    return Scene{.camera = kCamera, .objects = {{.mesh = triangle, .shader = holed}}};
  });
}
