#include "formats/usd/convert/usd_transform.h"

#include <cmath>
#include <glm/gtc/matrix_transform.hpp>
#include "renderer/animation/clip.h"
#include "renderer/core/text.h"

namespace durer {
namespace {

dmat4 matrix_of_operation(std::string_view kind, const UsdValue& value) {
  if (value.numbers.empty()) return dmat4(1);
  if (kind == "transform") return value.matrix(0);
  if (kind == "orient") return Trs{.rotation = value.vector(0)}.matrix();
  const auto axis_of = [](char letter) { return std::clamp(letter - 'X', 0, 2); };
  if (kind.starts_with("rotate")) {
    // The first axis that is named turns first, but the angles are always in the order x, y, z.
    dmat4 matrix(1);
    for (const char letter : kind.substr(6)) {
      const double degrees = value.vector(0)[kind.size() == 7 ? 0 : axis_of(letter)];
      matrix = glm::rotate(dmat4(1), glm::radians(degrees), dmat3(1)[axis_of(letter)]) * matrix;
    }
    return matrix;
  }
  const bool scales = kind.starts_with("scale");
  if (!scales && !kind.starts_with("translate")) return dmat4(1);
  dvec3 amounts = value.width == 1 ? dvec3(scales ? 1 : 0) : dvec3(value.vector(0));
  if (value.width == 1) amounts[axis_of(kind.back())] = value.number(0);
  return scales ? glm::scale(dmat4(1), amounts) : glm::translate(dmat4(1), amounts);
}

}  // namespace

UsdTransform::UsdTransform(const UsdPrim& prim) {
  constexpr std::string_view kInvert = "!invert!";
  const UsdValuePointer order = prim.attribute("xformOpOrder").at(0);
  for (std::string_view name : order->texts) {
    if (name == "!resetXformStack!") {
      operations_.clear();
      resets_ = true;
    }
    const bool is_inverted = name.starts_with(kInvert);
    if (is_inverted) name.remove_prefix(kInvert.size());
    const std::vector<std::string_view> parts = split(name, ':');
    if (parts.size() > 1) operations_.push_back({std::string(parts[1]), prim.attribute(name), is_inverted});
  }
  for (const UsdPrim* above = prim.parent; resets_ && above != nullptr; above = above->parent) {
    if (undone_.emplace_back(*above).resets_) break;
  }
}

dmat4 UsdTransform::at(double time) const {
  const auto own_matrix = [time](const UsdTransform& transform) {
    dmat4 matrix(1);
    for (const Operation& operation : transform.operations_) {
      const dmat4 step = matrix_of_operation(
          operation.kind,
          *operation.attribute.at(time, operation.kind == "orient" ? UsdBlend::Rotation : UsdBlend::Linear));
      matrix *= operation.is_inverted ? glm::inverse(step) : step;
    }
    return matrix;
  };
  dmat4 above(1);
  for (const UsdTransform& ancestor : undone_) above = own_matrix(ancestor) * above;
  return resets_ ? glm::inverse(above) * own_matrix(*this) : own_matrix(*this);
}

std::vector<double> UsdTransform::key_times() const {
  constexpr double kMaxDegreesPerKey = 10;  // A pivot then strays from its circle by less than 0.4%.
  constexpr double kMaxKeysPerSample = 1000;
  std::vector<double> keys;
  for (const Operation& operation : operations_) {
    const std::vector<double> times = operation.attribute.times();
    keys.insert(keys.end(), times.begin(), times.end());
    for (size_t i = 1; i < times.size() && operation.kind.starts_with("rotate"); ++i) {
      const double turn =
          glm::distance(operation.attribute.at(times[i - 1])->vector(0), operation.attribute.at(times[i])->vector(0));
      const int steps =
          turn > 0 ? static_cast<int>(std::min(std::ceil(turn / kMaxDegreesPerKey), kMaxKeysPerSample)) : 1;
      for (int step = 1; step < steps; ++step) keys.push_back(times[i - 1] + (times[i] - times[i - 1]) * step / steps);
    }
  }
  for (const UsdTransform& ancestor : undone_) {
    const std::vector<double> times = ancestor.key_times();
    keys.insert(keys.end(), times.begin(), times.end());
  }
  return keys;
}

}  // namespace durer
