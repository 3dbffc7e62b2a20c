// The simplest pair of shaders: one projects each vertex, and the other gives each pixel one colour.
#include "example.h"

using namespace durer;

int main(int argc, char** argv) {
  return run_example(argc, argv, [] {
    const Mesh triangle({{.position = {-1, -2, -8}}, {.position = {1, -2, -4}}, {.position = {1, 2, -5}}});
    const Shader orange = make_shader([](const VertexInput& vertex, const Transforms& transforms,
                                         NoVaryings&) { return transforms.object_to_clip * point(vertex.position); },
                                      [](const NoVaryings&, const Fragment&) {
                                        return Vec3{1, 0.25F, 0};
                                      });
    return Scene{.camera = kCamera, .objects = {{.mesh = triangle, .shader = orange}}};
  });
}
