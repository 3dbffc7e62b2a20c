#include "formats/ifc/ifc_curves.h"

#include <algorithm>

namespace durer {
namespace {

/// Appends a piece, without repeating the point at which it joins.
void extend(Polyline& curve, Polyline piece, bool is_reversed) {
  if (piece.empty()) return;
  if (is_reversed) std::reverse(piece.begin(), piece.end());
  const bool joins = !curve.empty() && glm::distance(curve.back(), piece.front()) <=
                                           1e-4 * glm::distance(piece.front(), piece[piece.size() / 2]);
  curve.insert(curve.end(), piece.begin() + (joins ? 1 : 0), piece.end());
}

/// A circle or an ellipse.
class Conic {
 public:
  Conic(IfcModel& model, const StepInstance& source)
      : frame_(model.placement(source[0])), radii_(source[1].number(), source[2].number(source[1].number())) {}

  static bool is_one(const StepInstance& curve) { return curve.type == "IFCCIRCLE" || curve.type == "IFCELLIPSE"; }

  [[nodiscard]] double angle_of(const dvec3& point) const {
    const dvec3 offset = point - dvec3(frame_[3]);
    return std::atan2(glm::dot(offset, dvec3(frame_[1])) * radii_.x, glm::dot(offset, dvec3(frame_[0])) * radii_.y);
  }
  [[nodiscard]] Polyline arc(double from, double to, bool is_forward) const {
    return tessellate_arc(frame_[3], frame_[0] * radii_.x, frame_[1] * radii_.y, from,
                          is_forward ? sweep_between(from, to) : -sweep_between(to, from), kIfcStepsPerTurn);
  }

 private:
  dmat4 frame_;
  dvec2 radii_;
};

/// A trim is a point, a parameter or both. The point is preferred, because it does not depend on the unit of angles.
const StepValue& trim_of(const StepValue& choices) {
  return choices[1].kind == StepValue::Kind::Reference ? choices[1] : choices[0];
}

Polyline trimmed_curve(IfcModel& model, const StepInstance& trimmed, int depth) {
  const StepInstance basis = model.step[trimmed[0]];
  const StepValue& from = trim_of(trimmed[1]);
  const StepValue& to = trim_of(trimmed[2]);
  if (Conic::is_one(basis)) {
    const Conic conic(model, basis);
    const auto angle = [&](const StepValue& trim) {
      return trim.id() != 0 ? conic.angle_of(model.point(trim)) : trim.number() * model.radians_per_unit;
    };
    return conic.arc(angle(from), angle(to), !trimmed[3].is_false());
  }
  if (basis.type == "IFCLINE") {
    const StepInstance vector = model.step[basis[1]];
    const auto point = [&](const StepValue& trim) {
      return trim.id() != 0
                 ? model.point(trim)
                 : model.point(basis[0]) + model.direction(vector[0], {1, 0, 0}) * vector[1].number(1) * trim.number();
    };
    return {point(from), point(to)};
  }
  model.skip(trimmed, "has the whole of a curve that is not a line or a conic");
  Polyline whole;
  extend(whole, ifc_curve(model, trimmed[0], depth + 1), trimmed[3].is_false());
  return whole;
}

Polyline indexed_curve(const IfcModel& model, const StepInstance& source) {
  Polyline points = ifc_point_list(model, source[0]);
  if (source[1].items.empty()) return points;
  Polyline curve;
  for (const StepValue& segment : source[1].items) {
    Polyline piece;
    for (const StepValue& index : segment.items) {
      if (index.number() >= 1 && index.number() <= static_cast<double>(points.size()))
        piece.push_back(points[static_cast<size_t>(index.number()) - 1]);
    }
    const bool is_arc = segment.text == "IFCARCINDEX" && piece.size() == 3;
    extend(curve, is_arc ? tessellate_arc_through(piece[0], piece[1], piece[2], kIfcStepsPerTurn) : piece, false);
  }
  return curve;
}

Polyline points_of(const IfcModel& model, const StepValue& references) {
  Polyline points;
  for (const StepValue& reference : references.items) points.push_back(model.point(reference));
  return points;
}

Polyline spline_curve(const IfcModel& model, const StepInstance& source) {
  const Polyline controls = points_of(model, source[1]);
  std::vector<double> knots;
  for (size_t i = 0; i < source[6].items.size(); ++i)
    knots.insert(knots.end(), static_cast<size_t>(std::clamp(source[5][i].number(), 0.0, 32.0)), source[6][i].number());
  std::vector<double> weights;
  for (const StepValue& weight : source[8].items) weights.push_back(weight.number(1));
  const Polyline curve = tessellate_nurbs(controls, weights, knots, source[0].number());
  return curve.empty() ? controls : curve;
}

Polyline edge_curve(IfcModel& model, const StepInstance& edge, int depth) {
  const dvec3 from = model.point(model.step[edge[0]][0]);
  const dvec3 to = model.point(model.step[edge[1]][0]);
  const StepInstance basis = model.step[edge[2]];
  Polyline points;
  if (Conic::is_one(basis)) {
    const Conic conic(model, basis);
    points = conic.arc(conic.angle_of(from), conic.angle_of(to), !edge[3].is_false());
  } else if (!basis.type.empty() && basis.type != "IFCLINE") {
    extend(points, ifc_curve(model, edge[2], depth + 1), edge[3].is_false());
  }
  points.resize(std::max<size_t>(points.size(), 2));
  points.front() = from;
  points.back() = to;
  return points;
}

}  // namespace

Polyline ifc_point_list(const IfcModel& model, const StepValue& reference) {
  const StepInstance list = model.step[reference];
  Polyline points;
  for (const StepValue& coordinates : list[0].items) points.push_back(IfcModel::vector_of(coordinates));
  return points;
}

Polyline ifc_curve(IfcModel& model, const StepValue& reference, int depth) {
  model.step.check_depth(depth);
  const StepInstance source = model.step[reference];
  const std::string_view type = source.type;
  if (type == "IFCPOLYLINE" || type == "IFCPOLYLOOP") return points_of(model, source[0]);
  if (type == "IFCINDEXEDPOLYCURVE") return indexed_curve(model, source);
  if (type == "IFCTRIMMEDCURVE") return trimmed_curve(model, source, depth);
  if (type.ends_with("BSPLINECURVEWITHKNOTS")) return spline_curve(model, source);
  if (Conic::is_one(source)) return Conic(model, source).arc(0, 0, true);
  Polyline curve;
  if (type.ends_with("COMPOSITECURVE")) {
    for (const StepValue& item : source[0].items) {
      const StepInstance segment = model.step[item];
      extend(curve, ifc_curve(model, segment.type.ends_with("COMPOSITECURVESEGMENT") ? segment[2] : item, depth + 1),
             segment[1].is_false());
    }
  } else if (type == "IFCEDGELOOP") {
    for (const StepValue& item : source[0].items) {
      const StepInstance oriented = model.step[item];
      extend(curve, edge_curve(model, model.step[oriented[2]], depth), oriented[3].is_false());
    }
  } else if (type != "IFCVERTEXLOOP") {
    model.skip(source);
  }
  return curve;
}

}  // namespace durer
