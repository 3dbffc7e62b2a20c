// Units of length, which are named by their symbols.
#pragma once

#include <array>
#include <optional>
#include <string>
#include "renderer/core/math.h"

namespace durer {

/// The units that a user can choose.
inline constexpr std::array kCommonUnits{"mm", "cm", "m", "in", "ft"};

/// Returns the symbol of the unit that is this many metres long, or an empty string if it is not a common one.
std::string symbol_of_length(double metres);
/// Returns the factor that converts lengths from one unit to another. It is 1 if either is unknown.
double conversion_factor(std::string_view from, std::string_view to);

/// Formats a model's measurements with their units.
struct UnitFormat {
  /// The model's units, which may be unknown.
  std::string source;
  /// The units to show. If this is empty they are the model's, except that less than a metre is shown in millimetres.
  std::string shown;

  /// Returns the units for a thing of about this length.
  [[nodiscard]] std::string units_for(double length) const;
  [[nodiscard]] std::string length(double value, int digits = 6) const;
  [[nodiscard]] std::string size(const dvec3& sides) const;
  /// `extent` is the length of the thing that is measured, and decides the units.
  [[nodiscard]] std::string area(double value, double extent) const;
  [[nodiscard]] std::string volume(double value, double extent) const;
};

}  // namespace durer
