// The vectors and matrices of Durer's public interface: just enough to place objects and write shaders.
#pragma once

#include <array>
#include <cmath>

namespace durer::api {

struct Vec2 {
  float x = 0;
  float y = 0;
};

struct Vec3 {
  float x = 0;
  float y = 0;
  float z = 0;
};

struct Vec4 {
  float x = 0;
  float y = 0;
  float z = 0;
  float w = 0;
};

constexpr Vec3 operator+(Vec3 a, Vec3 b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
constexpr Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
constexpr Vec3 operator-(Vec3 a) { return {-a.x, -a.y, -a.z}; }
constexpr Vec3 operator*(Vec3 a, Vec3 b) { return {a.x * b.x, a.y * b.y, a.z * b.z}; }
constexpr Vec3 operator*(Vec3 a, float s) { return {a.x * s, a.y * s, a.z * s}; }
constexpr Vec3 operator*(float s, Vec3 a) { return a * s; }
constexpr float dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
constexpr Vec3 cross(Vec3 a, Vec3 b) { return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x}; }
constexpr Vec3 mix(Vec3 from, Vec3 to, float share) { return from + (to - from) * share; }
constexpr Vec3 xyz(Vec4 v) { return {v.x, v.y, v.z}; }
inline float length(Vec3 v) { return std::sqrt(dot(v, v)); }
inline Vec3 normalize(Vec3 v) { return v * (1 / length(v)); }

/// Multiplies column vectors, and starts as the identity.
struct Mat4 {
  std::array<Vec4, 4> columns{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
};

constexpr Vec4 operator*(const Mat4& m, Vec4 v) {
  const auto row = [&](float Vec4::*part) {
    return m.columns[0].*part * v.x + m.columns[1].*part * v.y + m.columns[2].*part * v.z + m.columns[3].*part * v.w;
  };
  return {row(&Vec4::x), row(&Vec4::y), row(&Vec4::z), row(&Vec4::w)};
}
constexpr Mat4 operator*(const Mat4& a, const Mat4& b) {
  return {{a * b.columns[0], a * b.columns[1], a * b.columns[2], a * b.columns[3]}};
}

/// These prepare a vector for multiplication by a matrix. Translation moves a point but not a direction.
constexpr Vec4 point(Vec3 p) { return {p.x, p.y, p.z, 1}; }
constexpr Vec4 direction(Vec3 d) { return {d.x, d.y, d.z, 0}; }

constexpr Mat4 translation(Vec3 offset) { return {{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, point(offset)}}}; }
constexpr Mat4 scaling(Vec3 factors) {
  return {{{{factors.x, 0, 0, 0}, {0, factors.y, 0, 0}, {0, 0, factors.z, 0}, {0, 0, 0, 1}}}};
}

/// Returns a rotation that is counter-clockwise when seen from the tip of the axis.
inline Mat4 rotation(Vec3 axis, float degrees) {
  const Vec3 unit = normalize(axis);
  const float angle = degrees * (3.14159265F / 180);
  const auto turned = [&](Vec3 v) {
    return direction(v * std::cos(angle) + cross(unit, v) * std::sin(angle) +
                     unit * (dot(unit, v) * (1 - std::cos(angle))));
  };
  return {{turned({1, 0, 0}), turned({0, 1, 0}), turned({0, 0, 1}), Vec4{0, 0, 0, 1}}};
}

}  // namespace durer::api
