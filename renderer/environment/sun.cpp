#include "renderer/environment/sun.h"

#include "renderer/environment/environment_map.h"

namespace durer {
namespace {

/// The cosine of 15 degrees. This cone is wide enough for a hazy sun or a soft box.
constexpr float kCosineOfCone = 0.966F;
/// The sun is clamped to this multiple of the sky's mean, so that the backdrop still shows it.
constexpr float kBrightestLeft = 8;
/// The sun must supply this fraction of the sky's light. A weaker source would not cast a shadow that is worth its
/// cost.
constexpr float kMinFraction = 0.05F;

/// Calls visit(x, y, direction, solid angle) for each pixel of an equirectangular image.
template <class Visit>
void for_each_direction(ivec2 size, const Visit& visit) {
  for (int y = 0; y < size.y; ++y) {
    const auto solid_angle =
        static_cast<float>(2 * kPi * (height_of_edge(y, size.y) - height_of_edge(y + 1, size.y)) / size.x);
    const auto height = static_cast<float>(height_of_edge(2 * y + 1, 2 * size.y));
    for (int x = 0; x < size.x; ++x)
      visit(x, y, direction_in_map(static_cast<float>((x + 0.5) / size.x), height), solid_angle);
  }
}

}  // namespace

Sun sun_of(const EnvironmentMap& sky) {
  double total = 0;
  float peak = 0;
  vec3 toward_peak(0);
  for_each_direction(sky.cells().size(), [&](int x, int y, const vec3& direction, float solid_angle) {
    const float brightness = brightest(sky.cells().at(x, y));
    total += brightness * solid_angle;
    if (brightness > peak) toward_peak = direction;
    peak = std::max(peak, brightness);
  });
  const auto max_value = static_cast<float>(kBrightestLeft * total / (4 * kPi));
  Sun sun;
  Plane<vec3> rest(sky.image().size() - 2);
  for_each_direction(rest.size(), [&](int x, int y, const vec3& direction, float solid_angle) {
    const vec3 light(sky.image().at(x + 1, y + 1));
    rest.at(x, y) = glm::dot(direction, toward_peak) > kCosineOfCone ? glm::min(light, max_value) : light;
    const vec3 taken = (light - rest.at(x, y)) * (solid_angle / kPiF);
    sun.colour += taken;
    sun.direction += direction * brightest(taken);
  });
  if (!(brightest(sun.colour) * kPi > kMinFraction * total)) return {};
  return {glm::normalize(sun.direction), sun.colour, std::make_shared<EnvironmentMap>(sky.file(), rest.view())};
}

}  // namespace durer
