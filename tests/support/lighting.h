// Scenes and measurements for the global modes.
#pragma once

#include "tests/support/scenes.h"

namespace durer::test {

/// Returns a request with no lights, a uniform sky and no denoiser.
RenderRequest request_under_sky(Asset model, const Camera& camera, ivec2 size, const Mode* mode, float sky);

/// Precomputes what the mode needs, and renders with a transparent background.
LinearImage light_of(RenderRequest request, ThreadPool& threads = pool());

/// Averages a rectangle that is given in fractions of the image, from its top left.
vec3 mean_of(const LinearImage& image, vec2 low = vec2(0), vec2 high = vec2(1));

/// The mean absolute difference over the mean of `reference`, after averaging each over squares of `block` pixels.
double relative_error(const LinearImage& image, const LinearImage& reference, int block = 1);

/// A unit ball of the given material, with its centre at `height` over a white floor of two triangles.
Asset ball_over_floor(const Material& ball, double height = 2);

/// An orthographic view of the floor, `width` across, about the point `at`, from under the ball's side.
Camera floor_camera(const dvec3& at, double width);

/// Returns a box from -1 to 1 whose faces point inward, with material 1 on the left, 2 on the right, and 0 elsewhere.
std::vector<TestTriangle> inward_box(bool with_front);

}  // namespace durer::test
