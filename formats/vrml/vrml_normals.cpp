#include "formats/vrml/vrml_normals.h"

#include <algorithm>
#include <tuple>

namespace durer {
namespace {

struct FaceCorner {
  size_t point;
  size_t place;
  vec3 face_normal;
};

std::vector<FaceCorner> corners_of(std::span<const double> points, std::span<const double> indices, double facing) {
  const size_t count = points.size() / 3;
  const auto position = [&](const FaceCorner& corner) {
    return dvec3(points[3 * corner.point], points[3 * corner.point + 1], points[3 * corner.point + 2]);
  };
  std::vector<FaceCorner> corners;
  for (size_t place = 0, first = 0; place <= indices.size(); ++place) {
    if (place < indices.size() && !(indices[place] < 0)) {
      if (indices[place] < static_cast<double>(count))
        corners.push_back({static_cast<size_t>(indices[place]), place, vec3(0)});
      continue;
    }
    dvec3 area(0);
    for (size_t i = first + 2; i < corners.size(); ++i)
      area += glm::cross(position(corners[i - 1]) - position(corners[first]),
                         position(corners[i]) - position(corners[first]));
    for (; first < corners.size(); ++first) corners[first].face_normal = normalize_or(area * facing, dvec3(0));
  }
  return corners;
}

}  // namespace

std::vector<PackedNormal> generate_vrml_normals(std::span<const double> points, std::span<const double> indices,
                                                double crease_angle, bool is_counter_clockwise) {
  // Around the apex of a large fan, each face is compared only with this many others on each side.
  constexpr size_t kMaxNeighbours = 32;
  std::vector<FaceCorner> corners = corners_of(points, indices, is_counter_clockwise ? 1 : -1);
  if (crease_angle > 0)
    std::sort(corners.begin(), corners.end(), [](const FaceCorner& a, const FaceCorner& b) {
      return std::tie(a.point, a.place) < std::tie(b.point, b.place);
    });
  const float min_cosine = crease_angle >= kPi ? -2 : static_cast<float>(std::cos(crease_angle));
  std::vector<PackedNormal> normals(indices.size());
  for (size_t i = 0, first = 0; i < corners.size(); ++i) {
    if (corners[i].point != corners[first].point) first = i;
    const vec3& own = corners[i].face_normal;
    dvec3 sum(0);
    for (size_t k = std::max(first + kMaxNeighbours, i) - kMaxNeighbours;
         crease_angle > 0 && k < std::min(corners.size(), i + kMaxNeighbours) && corners[k].point == corners[i].point;
         ++k) {
      if (glm::dot(own, corners[k].face_normal) > min_cosine) sum += corners[k].face_normal;
    }
    normals[corners[i].place] = pack_normal(normalize_or(sum, dvec3(own)));
  }
  return normals;
}

}  // namespace durer
