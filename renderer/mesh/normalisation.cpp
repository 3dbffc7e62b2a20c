#include "renderer/mesh/normalisation.h"

#include <cmath>

namespace durer {
namespace {

double power_of_two_above(double size) {
  return size >= std::numeric_limits<double>::min() ? std::exp2(std::ceil(std::log2(size))) : 1;
}

}  // namespace

Normalisation::Normalisation(const DBox& bounds) {
  if (bounds.empty()) return;
  centre = bounds.centre();
  scale = power_of_two_above(bounds.size()[bounds.longest_axis()] / 2);
}

// The difference of two floats within a factor of two of each other is exact (Sterbenz, 1974). An axis on which that
// does not hold is left uncentred, and then reaches at most 1.5 times its own size from the origin.
Normalisation Normalisation::lossless(const DBox& bounds) {
  Normalisation result;
  if (bounds.empty()) return result;
  double reach = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const double middle = static_cast<float>(bounds.centre()[axis]);
    const auto is_near = [&](double end) { return middle != 0 && end / middle >= 0.5 && end / middle <= 2; };
    const double centre = result.centre[axis] = is_near(bounds.low[axis]) && is_near(bounds.high[axis]) ? middle : 0;
    reach = std::fmax(reach, std::fmax(bounds.high[axis] - centre, centre - bounds.low[axis]));
  }
  result.scale = power_of_two_above(reach);
  return result;
}

dmat4 Normalisation::restoring_matrix() const {
  dmat4 matrix(scale);
  matrix[3] = dvec4(centre, 1);
  return matrix;
}

}  // namespace durer
