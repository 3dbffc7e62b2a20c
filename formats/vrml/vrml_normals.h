#pragma once

#include <span>
#include <vector>

#include "renderer/mesh/mesh.h"

namespace durer {

/// Generates a normal for each entry of `indices`, whose faces each end at a negative one. Faces that share a point are
/// smoothed if their normals differ by less than `crease_angle` radians (ISO/IEC 14772-1, 4.6.3.5).
std::vector<PackedNormal> generate_vrml_normals(std::span<const double> points, std::span<const double> indices,
                                                double crease_angle, bool is_counter_clockwise);

}  // namespace durer
