#include "renderer/core/units.h"

#include "renderer/core/number_text.h"

namespace durer {
namespace {

constexpr std::array<std::pair<double, std::string_view>, 9> kMetresInUnit{{{1e-6, "\xC2\xB5m"},
                                                                            {1e-3, "mm"},
                                                                            {0.01, "cm"},
                                                                            {0.0254, "in"},
                                                                            {0.1, "dm"},
                                                                            {0.3048, "ft"},
                                                                            {0.9144, "yd"},
                                                                            {1.0, "m"},
                                                                            {1000.0, "km"}}};

double metres_in(std::string_view unit) {
  for (const auto& [length, symbol] : kMetresInUnit) {
    if (symbol == unit) return length;
  }
  return 0;
}

std::string unit_suffix(const std::string& units, const char* power = "") {
  return units.empty() ? "" : " " + units + power;
}

}  // namespace

std::string symbol_of_length(double metres) {
  for (const auto& [length, symbol] : kMetresInUnit) {
    // The tolerance lets the US survey foot count as a foot.
    if (std::abs(metres / length - 1) < 1e-3) return std::string(symbol);
  }
  return "";
}

double conversion_factor(std::string_view from, std::string_view to) {
  return metres_in(from) > 0 && metres_in(to) > 0 ? metres_in(from) / metres_in(to) : 1;
}

std::string UnitFormat::units_for(double length) const {
  if (metres_in(source) > 0 && !shown.empty()) return shown;
  // A length that is one metre but for rounding stays in metres.
  return source == "m" && length != 0 && std::abs(length) < 0.99999 ? "mm" : source;
}

std::string UnitFormat::length(double value, int digits) const {
  const std::string units = units_for(value);
  return number_text(value * conversion_factor(source, units), digits) + unit_suffix(units);
}

std::string UnitFormat::size(const dvec3& sides) const {
  const std::string units = units_for(std::max({sides.x, sides.y, sides.z}));
  return size_text(sides * conversion_factor(source, units), 4) + unit_suffix(units);
}

std::string UnitFormat::area(double value, double extent) const {
  const std::string units = units_for(extent);
  return number_text(value * std::pow(conversion_factor(source, units), 2), 5) + unit_suffix(units, "\xC2\xB2");
}

std::string UnitFormat::volume(double value, double extent) const {
  const std::string units = units_for(extent);
  return number_text(value * std::pow(conversion_factor(source, units), 3), 5) + unit_suffix(units, "\xC2\xB3");
}

}  // namespace durer
