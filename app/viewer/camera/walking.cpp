#include "app/viewer/camera/walking.h"

#include <algorithm>
#include <limits>

namespace durer {
namespace {

constexpr double kNothing = std::numeric_limits<double>::infinity();
/// This puts the eye at 1.6 m in a room of 2.5 m.
constexpr double kEyeFractionOfRoom = 0.64;
// These are fractions of the eye height.
constexpr double kHighestStair = 0.22;
constexpr double kHalfWidth = 0.15;

double distance_along(const ShownMeshes& scene, const dvec3& from, const dvec3& direction) {
  const std::optional<dvec3> met = pick_point(scene, {from, direction});
  return met ? glm::distance(*met, from) : kNothing;
}

struct Gap {
  dvec3 floor;
  double height;
  /// True if the gap lies between the outer faces of one part, and so may be filled with material.
  bool is_in_shell;
};

/// Adds the gaps between consecutive surfaces along a vertical line. Returns true if the line enters one shell while it
/// is inside another.
bool add_gaps(const ShownMeshes& scene, dvec3 at, const dvec3& up, double thinnest, std::vector<Gap>& gaps) {
  constexpr int kMaxSurfaces = 64;
  bool is_nested = false;
  std::optional<Picked> ceiling;
  for (int surface = 0; surface < kMaxSurfaces; ++surface) {
    const std::optional<Picked> floor = pick(scene, {at, -up});
    if (!floor) break;
    if (ceiling) {
      const bool is_entered = !ceiling->is_from_behind;
      is_nested |= is_entered && !floor->is_from_behind;
      gaps.push_back({floor->point, glm::distance(floor->point, at) + thinnest,
                      is_entered && floor->is_from_behind && floor->node == ceiling->node &&
                          floor->material == ceiling->material});
    }
    at = floor->point - up * thinnest;
    ceiling = floor;
  }
  return is_nested;
}

/// Returns what is left of a step after it has been deflected along any obstacle in front of `from`.
dvec3 slid(const ShownMeshes& scene, const dvec3& from, const dvec3& step, const dvec3& up, double half_width) {
  if (step == dvec3(0)) return step;
  const dvec3 ahead = glm::normalize(step);
  const double distance = distance_along(scene, from, ahead);
  if (distance == kNothing) return step;
  // A second ray, just beside the first, shows how the wall runs.
  const dvec3 aside = glm::cross(ahead, up) * (half_width / 50);
  const double beside = distance_along(scene, from + aside, ahead);
  const dvec3 normal = std::abs(beside - distance) < half_width
                           ? glm::normalize(glm::cross(up, aside + ahead * (beside - distance)))
                           : ahead;
  const double room = std::max(distance * glm::dot(ahead, normal) - half_width, 0.0);
  return step - normal * std::max(glm::dot(step, normal) - room, 0.0);
}

}  // namespace

std::optional<Standpoint> find_standpoint(const ShownMeshes& scene, const DBox& bounds, const dvec3& up,
                                          const Progress& progress) {
  constexpr int kColumnsAcross = 11;
  constexpr int kDirections = 8;
  const dvec3 across = perpendicular(up);
  const dvec3 along = glm::cross(up, across);
  const auto extent = [&](const dvec3& axis) { return axis * glm::dot(glm::abs(axis), bounds.size()); };
  std::vector<Gap> gaps;
  int nested_columns = 0;
  for (int i = 0; i < kColumnsAcross * kColumnsAcross; ++i) {
    progress.throw_if_cancelled();
    const dvec2 place = (dvec2(i % kColumnsAcross, i / kColumnsAcross) + 0.5) / double{kColumnsAcross} - 0.5;
    const dvec3 start = bounds.centre() + extent(across) * place.x + extent(along) * place.y + extent(up);
    nested_columns += add_gaps(scene, start, up, scene_radius(bounds) * 1e-4, gaps) ? 1 : 0;
  }
  // A shell is solid unless things stand in it, as furniture does in a house whose walls have no thickness.
  if (nested_columns < kColumnsAcross) std::erase_if(gaps, [](const Gap& gap) { return gap.is_in_shell; });
  if (gaps.empty()) return std::nullopt;
  // Half of all the enclosed space is in gaps at least this high, which leaves out slabs and furniture.
  std::sort(gaps.begin(), gaps.end(), [](const Gap& a, const Gap& b) { return a.height > b.height; });
  double left = 0;
  for (const Gap& gap : gaps) left += gap.height / 2;
  const double room =
      std::find_if(gaps.begin(), gaps.end(), [&](const Gap& gap) { return (left -= gap.height) <= 0; })->height;

  std::optional<Standpoint> best;
  double best_score = 0;
  for (const Gap& gap : gaps) {
    progress.throw_if_cancelled();
    if (gap.height < 0.9 * room) break;
    Standpoint here{gap.floor + up * (kEyeFractionOfRoom * room), across, kEyeFractionOfRoom * room};
    double score = 0;
    double longest = 0;
    int walls = 0;
    for (int i = 0; i < kDirections; ++i) {
      const dvec3 direction = rotation_about(up, 2 * kPi * i / kDirections) * across;
      const double distance = distance_along(scene, here.eye, direction);
      if (distance == kNothing) continue;
      ++walls;
      // The square root favours space in all directions over one long corridor.
      score += std::sqrt(distance);
      if (distance > longest) here.forward = direction;
      longest = std::max(longest, distance);
    }
    // Slots and gaps between parts are open on most sides.
    if (walls < kDirections / 2) continue;
    if (score > best_score) best = here;
    best_score = std::max(best_score, score);
  }
  return best;
}

std::optional<dvec3> beyond_near_wall(const ShownMeshes& scene, const Ray& ray, Culling culling, double scene_radius) {
  // A wall is near if one face fills the view, or if the space behind it is far deeper than the distance to it. A face
  // that is seen from behind probably belongs to a room, and has no detail worth a closer look.
  constexpr double kNearInBreadths = 0.1;
  constexpr double kNearInDepths = 0.01;
  constexpr double kNearInRadiiFromBehind = 0.15;
  const std::optional<Picked> wall = pick(scene, ray, culling);
  if (!wall || !wall->is_on_surface) return std::nullopt;
  const double distance = glm::distance(wall->point, ray.origin);
  const std::optional<dvec3> beyond =
      pick_point(scene, {wall->point + ray.direction * (1e-3 * distance), ray.direction}, Culling::Back);
  if (!beyond) return std::nullopt;
  const double depth = glm::distance(*beyond, wall->point);
  const double reach = std::max({kNearInBreadths * wall->breadth, kNearInDepths * depth,
                                 wall->is_from_behind ? kNearInRadiiFromBehind * scene_radius : 0});
  // The point is far enough that one or two wheel notches get through, whatever stands close behind the wall.
  return distance < reach ? std::optional(wall->point + ray.direction * std::max(depth, 2 * reach)) : std::nullopt;
}

dvec3 walked(const ShownMeshes& scene, const dvec3& eye, const dvec3& step, const dvec3& up, double eye_height) {
  const double half_width = kHalfWidth * eye_height;
  const std::array probes{eye - up * ((1 - kHighestStair) * eye_height), eye - up * (eye_height / 3), eye};
  dvec3 allowed = step;
  // A flight of stairs rises ahead of the feet, so they need less room.
  for (int round = 0; round < 2; ++round) {
    for (const dvec3& probe : probes)
      allowed = slid(scene, probe, allowed, up, probe == probes[0] ? half_width / 3 : half_width);
  }
  const double drop = distance_along(scene, probes[0] + allowed, -up);
  if (drop == kNothing) return eye + allowed;
  // The vertical speed is limited, so that a stair feels like a slope and not a jolt.
  const double max_value = 2 * glm::length(step);
  return eye + allowed + up * std::clamp(kHighestStair * eye_height - drop, -max_value, max_value);
}

}  // namespace durer
