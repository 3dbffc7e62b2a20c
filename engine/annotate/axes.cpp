#include "engine/annotate/axes.h"

#include <algorithm>
#include <vector>
#include "engine/annotate/canvas.h"

namespace durer {
namespace {

constexpr float kTipRadius = 8;

vec2 centre_in(int image_width, float scale) { return vec2(image_width, 0) + vec2(-1, 1) * (kAxesPixels / 2 * scale); }

vec2 to_tip(const Camera& camera, int axis, float scale) {
  return vec2(camera.right()[axis], -camera.up()[axis]) * (31 * scale);
}

}  // namespace

std::optional<int> axis_at(const vec2& pixel, int image_width, const Camera& camera, float scale) {
  for (int axis = 0; axis < 3; ++axis) {
    if (glm::distance(pixel, centre_in(image_width, scale) + to_tip(camera, axis, scale)) <= (kTipRadius + 2) * scale)
      return axis;
  }
  return std::nullopt;
}

void draw_axes(View<Rgba> image, const Camera& camera, float scale) {
  constexpr std::array<vec3, 3> kColours{{{0.93F, 0.40F, 0.38F}, {0.52F, 0.78F, 0.36F}, {0.40F, 0.62F, 0.96F}}};
  // Each letter is a list of strokes from (x, y) to (z, w).
  static const std::array<std::vector<vec4>, 3> kLetters{{{{-1, -1, 1, 1}, {-1, 1, 1, -1}},
                                                          {{-1, -1, 0, 0}, {1, -1, 0, 0}, {0, 0, 0, 1}},
                                                          {{-1, -1, 1, -1}, {1, -1, -1, 1}, {-1, 1, 1, 1}}}};
  const vec2 centre = centre_in(image.width, scale);
  Canvas canvas(image, image.size());
  std::array far_to_near{0, 1, 2};
  std::sort(far_to_near.begin(), far_to_near.end(),
            [&](int a, int b) { return camera.forward()[a] > camera.forward()[b]; });
  for (const int axis : far_to_near) {
    const vec2 tip = centre + to_tip(camera, axis, scale);
    canvas.stroke(centre, tip, scale, pack_rgba(kColours[axis]));
    canvas.stroke(tip, tip, kTipRadius * scale, pack_rgba(kColours[axis]));
    const vec2 half = vec2(2.7F, 3.4F) * scale;
    for (const vec4& stroke : kLetters[axis])
      canvas.stroke(tip + vec2(stroke) * half, tip + vec2(stroke.z, stroke.w) * half, 0.75F * scale,
                    pack_rgba(vec3(0.08F)));
  }
}

}  // namespace durer
