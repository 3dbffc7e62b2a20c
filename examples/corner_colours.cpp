// An attribute of your own: the vertex shader looks it up by index, and the pipeline interpolates it.
#include "example.h"

using namespace durer;

int main(int argc, char** argv) {
  return run_example(argc, argv, [] {
    const Mesh triangle({{.position = {-2, -1.5F, -4}}, {.position = {2, -1.5F, -4}}, {.position = {0, 2, -4}}});
    const std::array<Vec3, 3> colours{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    const Shader blend = make_shader<Vec3>(
        [colours](const VertexInput& vertex, const Transforms& transforms, Vec3& colour) {
          colour = colours[vertex.index];
          return transforms.object_to_clip * point(vertex.position);
        },
        [](const Vec3& colour, const Fragment&) { return colour; });
    return Scene{.camera = kCamera, .objects = {{.mesh = triangle, .shader = blend}}};
  });
}
