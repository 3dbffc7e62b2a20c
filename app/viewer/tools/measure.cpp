#include "app/viewer/tools/measure.h"

#include "renderer/core/number_text.h"
#include "renderer/query/surface_features.h"

namespace durer {
namespace {

/// Returns the foot of the perpendicular from the fourth point to the plane of the first three.
dvec3 foot_on_first_face(std::span<const dvec3> points) {
  const dvec3 normal = normalize_or(glm::cross(points[1] - points[0], points[2] - points[0]), dvec3(0));
  return points[3] - normal * glm::dot(points[3] - points[0], normal);
}

void add_polyline(std::span<const dvec3> points, Dimension& dimension) {
  for (size_t i = 1; i < points.size(); ++i) dimension.segments.push_back({points[i - 1], points[i]});
}

void add_circle(const Circle& circle, const dvec3& rim, bool has_diameter, Dimension& dimension) {
  constexpr int kSegments = 64;
  for (int i = 0; i < kSegments; ++i)
    dimension.segments.push_back(
        {circle.point_at(2 * kPi * i / kSegments), circle.point_at(2 * kPi * (i + 1) / kSegments)});
  dimension.segments.push_back({rim, has_diameter ? 2.0 * circle.centre - rim : circle.centre});
  dimension.anchor = circle.centre;
}

}  // namespace

AnchoredPoint AnchoredPoint::on(const Scene& scene, const Picked& part, const dvec3& point) {
  const Model& model = scene.models[part.model];
  return {transform_point(glm::inverse(model.to_world()), point - model.shift_of(part.node) + model.explosion_shift),
          part.model, part.node};
}

dvec3 AnchoredPoint::assembled_in(const Scene& scene) const {
  return transform_point(scene.models[model].to_world(), position) - scene.models[model].explosion_shift;
}

std::optional<double> measured(Measure measure, std::span<const dvec3> points) {
  if (measure == Measure::Edge) return edge_length(points);
  if (measure == Measure::Faces) return glm::distance(points[3], foot_on_first_face(points));
  const dvec3 first = points[0] - points[1];
  if (measure == Measure::Distance) return glm::length(first);
  const dvec3 second = points[2] - points[1];
  const double lengths = glm::length(first) * glm::length(second);
  if (!(lengths > 0)) return std::nullopt;
  const double sine = glm::length(glm::cross(first, second)) / lengths;
  if (measure == Measure::Angle) return glm::degrees(std::atan2(sine, glm::dot(first, second) / lengths));
  constexpr double kMinSine = 1e-6;  // Stored positions are no more precise than this.
  return sine > kMinSine
             ? std::optional(glm::distance(points[0], points[2]) / (measure == Measure::Radius ? 2 * sine : sine))
             : std::nullopt;
}

std::optional<double> Measurement::value_in(const Scene& scene) const {
  std::vector<dvec3> assembled;
  assembled.reserve(points.size());
  for (const AnchoredPoint& point : points) assembled.push_back(point.assembled_in(scene));
  return measured(kind, assembled);
}

std::string Measurement::text(const Scene& scene, const UnitFormat& units) const {
  const std::optional<double> value = value_in(scene);
  if (!value) return kind == Measure::Angle ? "no angle" : "in a line";
  if (kind == Measure::Angle) return number_text(*value, 4) + "\xC2\xB0";
  // A fitted circle or plane is less precise than a vertex.
  return (kind == Measure::Radius     ? "R "
          : kind == Measure::Diameter ? "\xC3\x98 "
                                      : "") +
         units.length(*value, kind == Measure::Distance ? 6 : 5);
}

Dimension Measurement::dimension(const Scene& scene, const UnitFormat& units) const {
  std::vector<dvec3> at;
  at.reserve(points.size());
  for (const AnchoredPoint& point : points) at.push_back(point.shown_in(scene));
  Dimension drawn{.label = text(scene, units)};
  if (kind == Measure::Faces) at = {at[0], foot_on_first_face(at), at[3]};
  const std::optional<Circle> circle =
      kind == Measure::Radius || kind == Measure::Diameter ? circle_through(at) : std::nullopt;
  if (circle) {
    add_circle(*circle, at[0], kind == Measure::Diameter, drawn);
  } else {
    add_polyline(at, drawn);
    const size_t middle = kind == Measure::Faces ? 2 : at.size() / 2;
    drawn.anchor = kind == Measure::Angle ? at[1] : (at[middle - 1] + at[middle]) / 2.0;
  }
  if (kind != Measure::Diameter)
    drawn.dots = kind == Measure::Edge || kind == Measure::Faces ? std::vector{at.front(), at.back()} : at;
  return drawn;
}

}  // namespace durer
