// Measurements, as plain values that stay attached to their parts.
#pragma once

#include <optional>
#include <span>
#include <vector>
#include "engine/annotate/annotations.h"
#include "renderer/query/pick.h"

namespace durer {

enum class Measure {
  Distance,
  /// The angle is at the second of three points, in degrees.
  Angle,
  /// These two have three points on their circle.
  Radius,
  Diameter,
  /// Three points span the first face, and the fourth lies on the second.
  Faces,
  /// The points are the edge's polyline.
  Edge,
};

/// A point of a part, which moves with it when the model is transformed or exploded.
struct AnchoredPoint {
  /// The position in the asset's coordinates, without any explosion.
  dvec3 position{0};
  uint32_t model = 0;
  uint32_t node = 0;

  /// Anchors a point of the scene, as it is shown, to the picked part.
  static AnchoredPoint on(const Scene& scene, const Picked& part, const dvec3& point);
  /// These return world coordinates.
  [[nodiscard]] dvec3 assembled_in(const Scene& scene) const;
  [[nodiscard]] dvec3 shown_in(const Scene& scene) const {
    return assembled_in(scene) + scene.models[model].shift_of(node);
  }
  bool operator==(const AnchoredPoint&) const = default;
};

struct Measurement {
  Measure kind = Measure::Distance;
  std::vector<AnchoredPoint> points;

  /// Returns the value for the assembled model, however far it is exploded.
  [[nodiscard]] std::optional<double> value_in(const Scene& scene) const;
  [[nodiscard]] std::string text(const Scene& scene, const UnitFormat& units) const;
  [[nodiscard]] Dimension dimension(const Scene& scene, const UnitFormat& units) const;
  bool operator==(const Measurement&) const = default;
};

/// Computes a measurement. Returns nothing if the points coincide or, for a circle, are collinear.
std::optional<double> measured(Measure measure, std::span<const dvec3> points);

}  // namespace durer
