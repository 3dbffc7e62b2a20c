// The records of a DXF file, as text or binary, by Autodesk's DXF Reference.
#pragma once

#include <functional>
#include <istream>
#include <string>
#include <vector>

#include "renderer/core/math.h"
#include "renderer/core/progress.h"

namespace durer {

inline constexpr std::string_view kBinaryDxfSignature = "AutoCAD Binary DXF";

/// A group with the code 0 and those that follow it. Each header variable is also a record, whose type is its name.
struct DxfRecord {
  struct Group {
    int code;
    double value;
  };

  std::string type;
  uint64_t line = 0;
  /// The values of the codes 2 and 8. Other text is not kept.
  std::string name;
  std::string layer;
  std::vector<Group> numbers;
  /// The VERTEX records of a POLYLINE.
  std::vector<DxfRecord> vertices;

  /// Returns the first value of a code.
  [[nodiscard]] double number(int code, double fallback = 0) const;
  [[nodiscard]] int32_t integer(int code, int32_t fallback = 0) const;
  [[nodiscard]] bool has_flag(int bit) const { return (integer(70) & bit) != 0; }
  /// A point has its y and z at the codes 10 and 20 above that of its x.
  [[nodiscard]] dvec3 point(int code, const dvec3& fallback = dvec3(0)) const;
  /// These return every value of a code.
  [[nodiscard]] std::vector<double> all_numbers(int code) const;
  [[nodiscard]] std::vector<dvec3> all_points(int code) const;
};

/// Passes on each record. Returns false if the file ends without an EOF record. Throws FileError.
bool read_dxf_records(std::istream& stream, const std::string& file, Progress& progress,
                      const std::function<void(DxfRecord&&)>& take);

}  // namespace durer
