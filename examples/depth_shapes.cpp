// One square, placed three times so that the copies cross, and shaded by distance: the z-buffer sorts each pixel.
#include "example.h"

using namespace durer;

int main(int argc, char** argv) {
  return run_example(argc, argv, [] {
    const Mesh square(
        {{.position = {-1, -1, 0}}, {.position = {1, -1, 0}}, {.position = {1, 1, 0}}, {.position = {-1, 1, 0}}},
        {0, 1, 2, 0, 2, 3});
    const Shader by_depth = make_shader<float>(
        [](const VertexInput& vertex, const Transforms& transforms, float& distance) {
          const Vec4 seen = transforms.world_to_view * (transforms.object_to_world * point(vertex.position));
          distance = -seen.z;
          return transforms.view_to_clip * seen;
        },
        [](const float& distance, const Fragment&) {
          return Vec3{1, 1, 1} * ((distance - 3) / 5);
        });
    const Mat4 ahead = translation({0, 0, -5});
    return Scene{
        .camera = kCamera,
        .objects = {{square, ahead * rotation({0, 1, 0}, 45) * scaling({2.4F, 1, 1}), by_depth},
                    {square, ahead * rotation({0, 1, 0}, -45) * scaling({2.4F, 0.5F, 1}), by_depth},
                    {square, translation({0, 0, -7}) * rotation({0, 0, 1}, 45) * scaling({2.5F, 2.5F, 1}), by_depth}},
        .background = {0.02F, 0.04F, 0.12F}};
  });
}
