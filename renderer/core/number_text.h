// Formats numbers for people.
#pragma once

#include <string>

#include "renderer/core/math.h"

namespace durer {

/// Formats a number to `digits` significant digits, with an exponent only if it is very large or small.
std::string number_text(double value, int digits);
/// Formats the three sides of a box in the same way.
std::string size_text(const dvec3& size, int digits);
/// Returns text such as "1,200 triangles".
std::string counted(uint64_t count, const char* noun);

}  // namespace durer
