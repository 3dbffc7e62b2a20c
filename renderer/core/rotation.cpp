#include <glm/gtc/matrix_transform.hpp>

#include "renderer/core/math.h"

namespace durer {

dmat3 rotation_about(const dvec3& unit_axis, double radians) { return glm::rotate(dmat4(1), radians, unit_axis); }

}  // namespace durer
