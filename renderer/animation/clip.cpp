#include "renderer/animation/clip.h"

#include <algorithm>
#include <glm/gtc/quaternion.hpp>

namespace durer {
namespace {

/// Spherical linear interpolation along the shorter arc (Shoemake, "Animating Rotation with Quaternion Curves", 1985).
void slerp(const double* from, const double* to, double fraction, std::span<double> value) {
  constexpr double kNearlyParallel = 0.9995;  // Above this cosine, linear interpolation is just as accurate.
  const double cosine = from[0] * to[0] + from[1] * to[1] + from[2] * to[2] + from[3] * to[3];
  dvec2 fractions(1 - fraction, fraction);
  if (std::abs(cosine) < kNearlyParallel) {
    const double angle = std::acos(std::abs(cosine));
    fractions = glm::sin(fractions * angle) / std::sin(angle);
  }
  for (size_t i = 0; i < 4; ++i) value[i] = from[i] * fractions.x + to[i] * std::copysign(fractions.y, cosine);
}

}  // namespace

Trs Trs::of_matrix(const dmat4& matrix) {
  dmat3 axes(matrix);
  dvec3 scale(glm::length(axes[0]), glm::length(axes[1]), glm::length(axes[2]));
  if (glm::determinant(axes) < 0) scale.x = -scale.x;
  for (int axis = 0; axis < 3; ++axis) axes[axis] = scale[axis] != 0 ? axes[axis] / scale[axis] : dmat3(1)[axis];
  const glm::dquat turn = glm::quat_cast(axes);
  return {matrix[3], {turn.x, turn.y, turn.z, turn.w}, scale};
}

dmat4 Trs::matrix() const {
  const dvec4 unit = glm::length(rotation) > 0 ? glm::normalize(rotation) : dvec4(0, 0, 0, 1);
  dmat4 result(1);
  for (int axis = 0; axis < 3; ++axis) {
    const dvec3 scaled = dmat3(1)[axis] * scale[axis];
    result[axis] = dvec4(scaled + 2.0 * glm::cross(dvec3(unit), glm::cross(dvec3(unit), scaled) + unit.w * scaled), 0);
  }
  result[3] = dvec4(translation, 1);
  return result;
}

void Track::sample(double seconds, std::span<double> value) const {
  const size_t count = width();
  const bool is_cubic = interpolation == Interpolation::Cubic;
  const auto key = [&](size_t index) { return &(*values)[(is_cubic ? 3 * index + 1 : index) * count]; };
  // Keys are floats, so 0.1 s must count as having reached the one that is written as 0.1.
  const auto next = static_cast<size_t>(
      std::upper_bound(times->begin(), times->end(), double{static_cast<float>(seconds)}) - times->begin());
  if (next == 0 || next == times->size() || interpolation == Interpolation::Step) {
    std::copy_n(key(std::max<size_t>(next, 1) - 1), value.size(), value.begin());
    return;
  }
  const double span = (*times)[next] - (*times)[next - 1];
  const double t = std::clamp((seconds - (*times)[next - 1]) / span, 0.0, 1.0);
  const double* from = key(next - 1);
  const double* to = key(next);
  if (!is_cubic && path == Path::Rotation) return slerp(from, to, t, value);
  for (size_t i = 0; i < value.size(); ++i) {
    // A cubic key uses the Hermite basis.
    value[i] = !is_cubic ? from[i] + (to[i] - from[i]) * t
                         : from[i] + (to[i] - from[i]) * t * t * (3 - 2 * t) +
                               span * t * (1 - t) * ((from + count)[i] * (1 - t) - (to - count)[i] * t);
  }
}

}  // namespace durer
