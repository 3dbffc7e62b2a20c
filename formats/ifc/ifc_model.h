// The state that the parts of the IFC reader share, and IFC's points and placements.
#pragma once

#include <set>

#include "formats/files/warnings.h"
#include "formats/ifc/step_file.h"
#include "formats/mesh/curves.h"

namespace durer {

/// A building has many small pipes and bars, so circles are coarser than in a drawing.
inline constexpr int kIfcStepsPerTurn = 24;

class IfcModel {
 public:
  IfcModel(const StepFile& source, const std::string& file, Warnings& warnings);

  [[nodiscard]] static dvec3 vector_of(const StepValue& list) {
    return {list[0].number(), list[1].number(), list[2].number()};
  }
  [[nodiscard]] dvec3 point(const StepValue& reference) const { return vector_of(step[reference][0]); }
  [[nodiscard]] dvec3 direction(const StepValue& reference, const dvec3& fallback) const {
    return normalize_or(point(reference), fallback);
  }
  /// Returns the matrix of any placement or transformation operator. For a null value it is the identity.
  dmat4 placement(const StepValue& reference, int depth = 0);

  /// Warns once for each type that it is not supported.
  void skip(const StepInstance& instance, const char* consequence = "is not drawn");

  const StepFile& step;
  double metres_per_unit = 1;
  double radians_per_unit = 1;

 private:
  [[nodiscard]] double factor_of_unit(const StepInstance& unit, int depth) const;
  [[nodiscard]] dmat4 operator_matrix(const StepInstance& transformation) const;

  const std::string& file_;
  Warnings& warnings_;
  std::set<std::string_view> skipped_;
  std::unordered_map<uint64_t, dmat4> local_placements_;
};

/// Returns a right-handed frame whose x axis is as near to `x` as the z axis allows.
dmat4 frame_of(const dvec3& origin, const dvec3& z, const dvec3& x);

Polyline transformed(Polyline points, const dmat4& matrix);

}  // namespace durer
