#include "app/viewer/tools/measure_tool.h"

#include "renderer/core/number_text.h"
#include "renderer/query/surface_features.h"

namespace durer {

void MeasureTool::set_kind(Measure kind) {
  kind_ = kind;
  pending_.clear();
  hovered_.reset();
  problem_.clear();
}

std::string MeasureTool::click_circle(const Pointer& pointer, const Picked& face) {
  const double pixel =
      2 * pointer.camera.half_height_at(glm::distance(face.point, pointer.camera.position)) / pointer.image_size.y;
  const std::optional<Circle> circle = circle_near(face, pointer.reach * pixel);
  if (!circle) return "That is not round. Click the wall or the rim of a hole or a shaft.";
  for (int i = 0; i < 3; ++i)
    pending_.push_back(AnchoredPoint::on(pointer.scene, face, circle->point_at(2 * kPi * i / 3)));
  finish();
  return "";
}

std::string MeasureTool::click_face(const Pointer& pointer, const Picked& face) {
  constexpr double kMaxDegreesFromParallel = 0.5;
  const dvec3 normal = face_normal_at(face);
  const auto add = [&](const dvec3& point) { pending_.push_back(AnchoredPoint::on(pointer.scene, face, point)); };
  if (pending_.empty()) {
    const dvec3 across = perpendicular(normal) * scene_radius(pointer.scene.bounds());
    for (const dvec3& offset : {dvec3(0), across, glm::cross(normal, across)}) add(face.point + offset);
    return "";
  }
  const auto at = [&](size_t i) { return pending_[i].assembled_in(pointer.scene); };
  const dvec3 first_normal = normalize_or(glm::cross(at(1) - at(0), at(2) - at(0)), normal);
  const double angle = glm::degrees(std::acos(std::min(std::abs(glm::dot(normal, first_normal)), 1.0)));
  if (angle > kMaxDegreesFromParallel)
    return "That face is at " + number_text(angle, 3) + "\xC2\xB0 to the first. Click a parallel one.";
  add(face.point);
  finish();
  return "";
}

std::string MeasureTool::click_edge(const Pointer& pointer, const Picked& face) {
  for (const dvec3& point : edge_near(face)) pending_.push_back(AnchoredPoint::on(pointer.scene, face, point));
  if (pending_.empty()) return "There is no sharp edge near there. Click closer to one.";
  finish();
  return "";
}

void MeasureTool::click(const Pointer& pointer) {
  const std::optional<Picked> face = pointer.face();
  const std::optional<Picked> vertex = takes_points() || !face ? pointer.vertex() : std::nullopt;
  const std::optional<Picked>& picked = vertex ? vertex : face;
  problem_.clear();
  if (!picked) {
    problem_ = kind_ == Measure::Diameter ? "That missed the model. Click the wall or the rim of the hole."
                                          : "That missed the model. " + prompt();
  } else if (takes_points()) {
    pending_.push_back(AnchoredPoint::on(pointer.scene, *picked, picked->point));
    if (pending_.size() == points_needed()) finish();
  } else if (!picked->is_on_surface || picked->primitive >= picked->geometry->triangle_count()) {
    problem_ = "This measurement needs a surface. Use Distance, Angle or Radius for points and lines.";
  } else {
    problem_ = kind_ == Measure::Diameter ? click_circle(pointer, *picked)
               : kind_ == Measure::Faces  ? click_face(pointer, *picked)
                                          : click_edge(pointer, *picked);
  }
}

void MeasureTool::hover(const Pointer& pointer) {
  std::optional<Picked> picked = takes_points() ? pointer.vertex() : std::nullopt;
  is_snapped_ = picked.has_value();
  if (!picked && takes_points() && is_under_way()) picked = pointer.face();
  hovered_ = picked ? std::optional(AnchoredPoint::on(pointer.scene, *picked, picked->point)) : std::nullopt;
}

std::string MeasureTool::prompt() const {
  if (has_problem()) return problem_;
  const size_t done = pending_.size();
  switch (kind_) {
    case Measure::Distance:
      return done == 0 ? "Click the first point. It snaps to a vertex nearby." : "Click the second point.";
    case Measure::Angle:
      return done == 0   ? "Click a point on the first side."
             : done == 1 ? "Click the corner."
                         : "Click a point on the second side.";
    case Measure::Radius: return "Click point " + std::to_string(done + 1) + " of 3 on the arc.";
    case Measure::Diameter: return "Click the wall or the rim of a hole or a shaft.";
    case Measure::Faces: return done == 0 ? "Click the first face." : "Click a face that is parallel to it.";
    default: return "Click next to an edge.";
  }
}

Dimension MeasureTool::preview(const Scene& scene, const UnitFormat& units) const {
  std::vector<AnchoredPoint> points(pending_.begin(),
                                    pending_.begin() + (takes_points() || pending_.empty() ? std::ssize(pending_) : 1));
  if (hovered_ && (is_snapped_ || is_under_way()) && (points.empty() || points.back() != *hovered_))
    points.push_back(*hovered_);
  if (takes_points() && points.size() == points_needed()) return Measurement{kind_, points}.dimension(scene, units);
  Dimension drawn;
  for (const AnchoredPoint& point : points) drawn.dots.push_back(point.shown_in(scene));
  if (drawn.dots.size() == 2) drawn.segments = {{drawn.dots[0], drawn.dots[1]}};
  return drawn;
}

}  // namespace durer
