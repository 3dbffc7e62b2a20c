// A model from a file, framed from its bounds and lit by the built-in Blinn-Phong shader: obj_model OUT.png MODEL.obj
#include "example.h"

using namespace durer;

int main(int argc, char** argv) {
  return run_example(argc, argv, [&] {
    const Mesh model = Mesh::load(argc > 2 ? argv[2] : "assets/solid.obj");
    for (const std::string& warning : model.warnings()) std::cerr << warning << '\n';
    const Vec3 centre = mix(model.low_corner(), model.high_corner(), 0.5F);
    const float size = length(model.high_corner() - model.low_corner());
    return Scene{.camera = {.position = centre + Vec3{0.6F, 0.5F, 1.2F} * size, .focal_point = centre},
                 .objects = {{model}},
                 .lights = {{.place = {-0.3F, 1, 0.8F}, .colour = {0.85F, 0.85F, 0.85F}}}};
  });
}
