#include "formats/ifc/ifc_model.h"

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>

#include "renderer/core/text.h"

namespace durer {

dmat4 frame_of(const dvec3& origin, const dvec3& z, const dvec3& x) {
  dvec3 y = glm::cross(z, x);
  if (glm::length(y) < 1e-9) y = glm::cross(z, std::abs(z.y) < 0.9 ? dvec3(0, 1, 0) : dvec3(1, 0, 0));
  y = glm::normalize(y);
  return {dvec4(glm::cross(y, z), 0), dvec4(y, 0), dvec4(z, 0), dvec4(origin, 1)};
}

Polyline transformed(Polyline points, const dmat4& matrix) {
  for (dvec3& point : points) point = transform_point(matrix, point);
  return points;
}

IfcModel::IfcModel(const StepFile& source, const std::string& file, Warnings& warnings)
    : step(source), file_(file), warnings_(warnings) {
  const auto project = std::find_if(step.entries().begin(), step.entries().end(), [](const StepFile::Entry& entry) {
    return entry.type == "IFCPROJECT" || entry.type == "IFCPROJECTLIBRARY";
  });
  if (project == step.entries().end()) return;
  const StepInstance units = step[step.at(project->id)[8]];
  for (const StepValue& reference : units[0].items) {
    const StepInstance unit = step[reference];
    if (unit[1].text == "LENGTHUNIT") metres_per_unit = factor_of_unit(unit, 0);
    if (unit[1].text == "PLANEANGLEUNIT") radians_per_unit = factor_of_unit(unit, 0);
  }
}

double IfcModel::factor_of_unit(const StepInstance& unit, int depth) const {
  step.check_depth(depth);
  if (unit.type.starts_with("IFCCONVERSIONBASEDUNIT")) {
    const StepInstance measure = step[unit[3]];
    const double factor = measure[0].number(1) * factor_of_unit(step[measure[1]], depth + 1);
    return factor > 1e-12 && factor < 1e12 ? factor : 1;
  }
  for (const auto& [prefix, factor] :
       {std::pair{"KILO", 1e3}, {"DECI", 0.1}, {"CENTI", 0.01}, {"MILLI", 1e-3}, {"MICRO", 1e-6}}) {
    if (unit[2].text == prefix) return factor;
  }
  return 1;
}

dmat4 IfcModel::operator_matrix(const StepInstance& transformation) const {
  const bool is_3d = transformation.type.find("3D") != std::string_view::npos;
  const dvec3 z = is_3d ? direction(transformation[4], {0, 0, 1}) : dvec3(0, 0, 1);
  const dmat4 frame = frame_of(point(transformation[2]), z, direction(transformation[0], {1, 0, 0}));
  const double scale = transformation[3].number(1);
  // The second axis may be opposite to the right-handed one, which mirrors.
  const double side = glm::dot(direction(transformation[1], frame[1]), dvec3(frame[1])) < 0 ? -1 : 1;
  return glm::scale(frame, dvec3(scale, side * transformation[is_3d ? 5 : 4].number(scale),
                                 is_3d ? transformation[6].number(scale) : 1));
}

dmat4 IfcModel::placement(const StepValue& reference, int depth) {
  step.check_depth(depth);
  if (const auto known = local_placements_.find(reference.id()); known != local_placements_.end()) return known->second;
  const StepInstance own = step[reference];
  if (own.type == "IFCLOCALPLACEMENT")
    return local_placements_[own.id] = placement(own[0], depth + 1) * placement(own[1], depth + 1);
  if (own.type == "IFCAXIS2PLACEMENT3D" || own.type == "IFCAXIS1PLACEMENT")
    return frame_of(point(own[0]), direction(own[1], {0, 0, 1}), direction(own[2], {1, 0, 0}));
  if (own.type == "IFCAXIS2PLACEMENT2D") return frame_of(point(own[0]), {0, 0, 1}, direction(own[1], {1, 0, 0}));
  if (own.type.starts_with("IFCCARTESIANTRANSFORMATIONOPERATOR")) return operator_matrix(own);
  // A placement along an alignment may also give its result directly.
  if (own.type == "IFCLINEARPLACEMENT" && own[2]) return placement(own[0], depth + 1) * placement(own[2], depth + 1);
  if (!own.type.empty()) skip(own, "is placed at the origin");
  return dmat4(1);
}

void IfcModel::skip(const StepInstance& instance, const char* consequence) {
  if (!skipped_.insert(instance.type).second || skipped_.size() > kFilesListed) return;
  warnings_.add("type", file_, step.line_of(instance.id),
                instance.type.empty() ? "a shape refers to an instance that the file does not have"
                                      : printable(instance.type) + " is not supported, so what uses it " + consequence,
                kFilesListed);
}

}  // namespace durer
