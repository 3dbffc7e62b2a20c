// Helps readers to store and describe scalar fields.
#pragma once

#include <functional>
#include "renderer/scene/asset.h"

namespace durer {

inline constexpr const char* kIntensityName = "Intensity";

/// Returns the value as a float, or 0 if it is not a finite number of ordinary size.
inline float usable_scalar(double value) { return std::abs(value) < 1e30 ? static_cast<float>(value) : 0; }

/// Finds the range of a field from a sample of its values.
ScalarField describe_scalars(std::string name, size_t count, const std::function<double(size_t)>& value_at);

}  // namespace durer
