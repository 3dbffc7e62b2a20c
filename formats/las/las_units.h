// The units of a LAS file's coordinate reference system, from its GeoTIFF keys or its well-known text (WKT).
#pragma once

#include <istream>
#include <string>

namespace durer {

struct LasUnits {
  /// True if x and y are longitude and latitude in degrees.
  bool is_geographic = false;
  /// The metres in a horizontal and in a vertical unit, or 0 if the file does not say.
  double horizontal = 0;
  double vertical = 0;
};

/// `header` is the start of the file.
LasUnits read_las_units(std::istream& stream, std::string_view header);

}  // namespace durer
