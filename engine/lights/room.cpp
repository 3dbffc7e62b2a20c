#include "engine/lights/room.h"

#include <algorithm>
#include <utility>

#include "renderer/core/sampling.h"
#include "renderer/query/pick.h"

namespace durer {
namespace {

constexpr int kProbes = 48;
/// This many probe rays may escape, because a room may have a door and windows.
constexpr int kMaxEscapes = 7;

bool is_in_sight(const ShownMeshes& scene, const dvec3& eye, const dvec3& point) {
  const auto met = pick_point(scene, {eye, normalize_or(point - eye, dvec3(0, 1, 0))});
  return !met || glm::distance(*met, eye) > glm::distance(point, eye);
}

}  // namespace

void settle_room(const Scene& whole, const Cutaway& cutaway, const dvec3& eye, RenderSettings& settings) {
  const std::optional<Room> earlier = std::exchange(settings.room, std::nullopt);
  const bool is_forced = settings.global.indoors == true;
  const DBox bounds = whole.bounds();
  const ShownMeshes scene(whole, cutaway);
  if (settings.global.indoors == false || bounds.empty()) return;
  if (!is_forced && eye != glm::clamp(eye, bounds.low, bounds.high)) return;

  std::vector<double> distances;
  dvec3 sum(0);
  double highest = 0;
  for (int probe = 0, escapes = 0; probe < kProbes; ++probe) {
    const auto met = pick_point(scene, {eye, stratified_direction(probe, kProbes)});
    if (!met && ++escapes > kMaxEscapes && !is_forced) return;
    if (!met) continue;
    distances.push_back(glm::distance(*met, eye));
    sum += *met - eye;
    highest = std::max(highest, glm::dot(*met - eye, settings.up));
  }
  settings.room = earlier;
  if (earlier && is_in_sight(scene, eye, earlier->lamp)) return;
  if (distances.empty()) distances.push_back(scene_radius(bounds));
  std::sort(distances.begin(), distances.end());
  const dvec3 to_middle = sum / static_cast<double>(distances.size());
  dvec3 to_lamp = to_middle + settings.up * (0.55 * highest - glm::dot(to_middle, settings.up));
  for (int tries = 0; tries < 8 && !is_in_sight(scene, eye, eye + to_lamp * 1.2); ++tries) to_lamp /= 2;
  settings.room = {eye + to_lamp, distances[distances.size() / 2]};
}

}  // namespace durer
