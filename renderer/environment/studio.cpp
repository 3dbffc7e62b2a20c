#include "renderer/environment/studio.h"

namespace durer {
namespace {

/// The studio has no edge that is sharper than this resolution can show.
constexpr ivec2 kStudioSize{384, 192};

/// A emissive rectangle that faces the middle of the room.
struct SoftBox {
  vec3 toward;
  /// The tangents of half its width and half its height.
  vec2 half_size;
  vec3 radiance;
};

/// The first three soft boxes match the lights of the studio rig. The strip above gives upward faces a highlight, and
/// the panel behind the camera keeps flat metal that faces the camera from going black.
constexpr std::array kSoftBoxes{SoftBox{{-0.5F, 0.62F, 0.62F}, {0.42F, 0.30F}, {2.9F, 2.8F, 2.6F}},
                                SoftBox{{0.85F, 0.08F, 0.5F}, {0.20F, 0.55F}, {1.5F, 1.6F, 1.8F}},
                                SoftBox{{0.55F, 0.45F, -0.7F}, {0.45F, 0.16F}, {3.0F, 3.1F, 3.3F}},
                                SoftBox{{-0.85F, 0.15F, -0.5F}, {0.10F, 0.55F}, {2.2F, 2.2F, 2.2F}},
                                SoftBox{{0.05F, 1, -0.1F}, {0.55F, 0.12F}, {2.0F, 2.0F, 2.0F}},
                                SoftBox{{0.05F, -0.12F, 1}, {0.45F, 0.22F}, {0.4F, 0.4F, 0.4F}}};

/// Returns the radiance of the room: a pale floor that darkens toward the walls, which lighten upward. The step between
/// them gives metal a horizon.
vec3 room_radiance(float height) {
  const vec3 floor =
      glm::mix(vec3(0.10F, 0.095F, 0.09F), vec3(0.34F, 0.32F, 0.30F), glm::smoothstep(0.0F, 0.8F, -height));
  const vec3 wall = glm::mix(vec3(0.26F, 0.27F, 0.29F), vec3(0.36F, 0.37F, 0.40F), glm::smoothstep(0.0F, 0.7F, height));
  return glm::mix(floor, wall, glm::smoothstep(-0.08F, 0.04F, height));
}

void add_soft_box(const SoftBox& box, const Plane<vec3>& directions, Plane<vec3>& radiance) {
  constexpr float kSoftEdge = 0.05F;
  constexpr float kDimmingAtRim = 0.3F;  // The cloth of a real soft box is dimmer at its rim.
  const vec3 ahead = glm::normalize(box.toward);
  const vec3 across = glm::normalize(glm::cross(ahead, vec3(0, 1, 0)));
  const mat3 frame(across, glm::cross(across, ahead), ahead);
  for (int y = 0; y < kStudioSize.y; ++y) {
    for (int x = 0; x < kStudioSize.x; ++x) {
      if (glm::dot(directions.at(x, y), ahead) < 0.7F) continue;
      const vec3 local = directions.at(x, y) * frame;
      const vec2 place = glm::abs(vec2(local)) / local.z;
      const vec2 inside = glm::smoothstep(vec2(-kSoftEdge), vec2(kSoftEdge), box.half_size - place);
      const vec2 to_rim = glm::min(place / box.half_size, 1.0F);
      radiance.at(x, y) += box.radiance * (inside.x * inside.y * (1 - kDimmingAtRim * glm::dot(to_rim, to_rim) / 2));
    }
  }
}

std::shared_ptr<const EnvironmentMap> make_studio() {
  std::vector<vec3> around;
  around.reserve(kStudioSize.x);
  for (int x = 0; x < kStudioSize.x; ++x)
    around.push_back(direction_at(0, (static_cast<float>(x) + 0.5F) / kStudioSize.x));
  Plane<vec3> directions(kStudioSize);
  Plane<vec3> radiance(kStudioSize);
  for (int y = 0; y < kStudioSize.y; ++y) {
    const float angle = kPiF * (static_cast<float>(y) + 0.5F) / kStudioSize.y;
    const vec2 ring_and_height(std::sin(angle), std::cos(angle));
    std::fill_n(radiance.row(y), kStudioSize.x, room_radiance(ring_and_height.y));
    for (int x = 0; x < kStudioSize.x; ++x)
      directions.at(x, y) = {-around[x].y * ring_and_height.x, ring_and_height.y, around[x].x * ring_and_height.x};
  }
  for (const SoftBox& box : kSoftBoxes) add_soft_box(box, directions, radiance);
  return std::make_shared<EnvironmentMap>("", radiance.view());
}

}  // namespace

std::shared_ptr<const EnvironmentMap> studio_environment() {
  static const std::shared_ptr<const EnvironmentMap> kStudio = make_studio();
  return kStudio;
}

}  // namespace durer
