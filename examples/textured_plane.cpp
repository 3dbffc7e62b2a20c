// A floor that passes under the eye. It is clipped, its texture is perspective-correct, and mip-mapping prevents
// aliasing in the distance.
#include "example.h"

using namespace durer;

int main(int argc, char** argv) {
  return run_example(argc, argv, [] {
    std::vector<Vertex> corners;
    for (const Vec2 at : {Vec2{-80, 8}, Vec2{80, 8}, Vec2{80, -96}, Vec2{-80, -96}}) {
      corners.push_back({.position = {at.x, -2, at.y}, .uv = {at.x / 8, -at.y / 8}});
    }
    const Mesh floor(corners, {0, 1, 2, 0, 2, 3}, {.texture = chequerboard()});
    return Scene{.camera = kCamera, .objects = {{.mesh = floor, .shader = BuiltIn::Unlit}}};
  });
}
