// Vector types and axis-aligned boxes.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <glm/glm.hpp>
#include <limits>

namespace durer {

using glm::dmat3, glm::dmat4, glm::dvec2, glm::dvec3, glm::dvec4;
using glm::ivec2, glm::mat3, glm::mat4, glm::vec2, glm::vec3, glm::vec4;
using std::int16_t, std::int32_t, std::int64_t, std::size_t;
using std::uint16_t, std::uint32_t, std::uint64_t, std::uint8_t;

inline constexpr double kPi = 3.14159265358979323846;

template <class T>
constexpr T divide_up(T value, T divisor) {
  return (value + divisor - 1) / divisor;
}

/// An axis-aligned bounding box. It starts empty and grows to contain whatever is added.
template <class T>
struct BoxOf {
  using Point = glm::vec<3, T>;
  Point low{std::numeric_limits<T>::max()};
  Point high{std::numeric_limits<T>::lowest()};

  void add(const Point& point) {
    low = glm::min(low, point);
    high = glm::max(high, point);
  }
  void add(const BoxOf& other) {
    low = glm::min(low, other.low);
    high = glm::max(high, other.high);
  }
  [[nodiscard]] bool empty() const { return low.x > high.x; }
  [[nodiscard]] Point centre() const { return low / T(2) + high / T(2); }
  [[nodiscard]] Point size() const { return high - low; }
  [[nodiscard]] T radius() const { return glm::length(size()) / 2; }
  /// Bits 0, 1 and 2 of `index` choose the high side in x, y and z.
  [[nodiscard]] Point corner(int index) const {
    return {index & 1 ? high.x : low.x, index & 2 ? high.y : low.y, index & 4 ? high.z : low.z};
  }
  [[nodiscard]] int longest_axis() const {
    const Point extent = size();
    if (extent.x >= extent.y && extent.x >= extent.z) return 0;
    return extent.y >= extent.z ? 1 : 2;
  }
};
using Box = BoxOf<float>;
using DBox = BoxOf<double>;

struct Ray {
  dvec3 origin;
  dvec3 direction;
};

/// Returns `v` normalised, or `fallback` if `v` is zero or not finite.
template <class T>
glm::vec<3, T> normalize_or(const glm::vec<3, T>& v, const glm::vec<3, T>& fallback) {
  const T largest = glm::max(glm::abs(v.x), glm::max(glm::abs(v.y), glm::abs(v.z)));
  const bool usable = largest >= std::numeric_limits<T>::min() && largest <= std::numeric_limits<T>::max();
  return usable && !glm::any(glm::isnan(v)) ? glm::normalize(v / largest) : fallback;
}

/// Returns an arbitrary unit vector that is perpendicular to the unit vector `v`.
template <class T>
glm::vec<3, T> perpendicular(const glm::vec<3, T>& v) {
  using Vector = glm::vec<3, T>;
  return glm::normalize(glm::cross(v, glm::abs(v.x) < T(0.7) ? Vector(1, 0, 0) : Vector(0, 1, 0)));
}

inline dvec3 transform_point(const dmat4& matrix, const dvec3& point) { return matrix * dvec4(point, 1); }

/// Returns the matrix that transforms normals when `linear` transforms positions, scaled to roughly preserve their
/// length. It is the cofactor matrix, which exists even if `linear` is singular.
inline dmat3 normal_matrix(const dmat3& linear) {
  const dmat3 cofactors(glm::cross(linear[1], linear[2]), glm::cross(linear[2], linear[0]),
                        glm::cross(linear[0], linear[1]));
  const double longest =
      std::sqrt(glm::max(glm::dot(cofactors[0], cofactors[0]),
                         glm::max(glm::dot(cofactors[1], cofactors[1]), glm::dot(cofactors[2], cofactors[2]))));
  return longest > 0 ? cofactors / std::copysign(longest, glm::dot(linear[0], cofactors[0]) + 0.0) : dmat3(1);
}

/// Returns the axis-aligned bounds of a transformed box.
inline DBox transformed(const DBox& box, const dmat4& matrix) {
  DBox result;
  for (int corner = 0; corner < 8 && !box.empty(); ++corner) result.add(transform_point(matrix, box.corner(corner)));
  return result;
}

dmat3 rotation_about(const dvec3& unit_axis, double radians);

}  // namespace durer
