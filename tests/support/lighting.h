// Scenes and measurements for the global modes.
#pragma once

#include "tests/support/scenes.h"

namespace durer::test {

/// With no lamps, under an even sky, and with the denoiser off.
Shot shot_under_sky(Asset model, const Camera& camera, ivec2 size, const Mode* mode, float sky);

/// Prepares what the mode needs, and renders over nothing.
LinearImage light_of(Shot shot, ThreadPool& threads = pool());

/// Over a rectangle given in shares of the picture, from its top left.
vec3 mean_of(const LinearImage& picture, vec2 low = vec2(0), vec2 high = vec2(1));

/// The mean absolute difference over the mean of `reference`, after averaging each over squares of `block` pixels.
double relative_error(const LinearImage& picture, const LinearImage& reference, int block = 1);

/// A unit ball of the given material, with its centre at `height` over a white floor of two triangles.
Asset ball_over_floor(const Material& ball, double height = 2);

/// A parallel view of the floor, `width` across, about the point `at`, from under the ball's side.
Camera floor_camera(const dvec3& at, double width);

/// From -1 to 1 with its faces inward: material 1 on the left, 2 on the right, and 0 elsewhere.
std::vector<TestTriangle> inward_box(bool with_front);

}  // namespace durer::test
