// Turns clicks into measurements.
#pragma once

#include "app/viewer/tools/measure.h"

namespace durer {

/// The pointer's place in a view of a scene.
struct Pointer {
  const Scene& scene;
  const Cutaway& cutaway;
  Camera camera;
  dvec2 pixel;
  dvec2 image_size;
  /// The snapping distance in pixels.
  double reach;
  /// The image's face culling, so that a click passes through faces that are not drawn.
  Culling culling;

  [[nodiscard]] std::optional<Picked> face() const {
    return pick({scene, cutaway}, camera.ray_through(pixel, image_size), culling);
  }
  [[nodiscard]] std::optional<Picked> vertex() const {
    return pick_vertex({scene, cutaway}, camera, pixel, image_size, reach, culling);
  }
};

class MeasureTool {
 public:
  void click(const Pointer& pointer);
  void hover(const Pointer& pointer);
  /// These discard an unfinished measurement.
  void set_kind(Measure kind);
  void restart() { set_kind(kind_); }

  [[nodiscard]] Measure kind() const { return kind_; }
  [[nodiscard]] bool is_under_way() const { return !pending_.empty(); }
  /// Says what to click next, or why the last click measured nothing.
  [[nodiscard]] std::string prompt() const;
  [[nodiscard]] bool has_problem() const { return !problem_.empty(); }
  /// Returns the unfinished measurement up to the pointer, and the vertex that a click would snap to.
  [[nodiscard]] Dimension preview(const Scene& scene, const UnitFormat& units) const;

  std::vector<Measurement> measurements;

 private:
  [[nodiscard]] bool takes_points() const {
    return kind_ == Measure::Distance || kind_ == Measure::Angle || kind_ == Measure::Radius;
  }
  [[nodiscard]] size_t points_needed() const { return kind_ == Measure::Distance ? 2 : 3; }
  /// Each of these returns the problem, if there is one.
  std::string click_circle(const Pointer& pointer, const Picked& face);
  std::string click_face(const Pointer& pointer, const Picked& face);
  std::string click_edge(const Pointer& pointer, const Picked& face);
  void finish() { measurements.push_back({kind_, std::exchange(pending_, {})}); }

  Measure kind_ = Measure::Distance;
  std::vector<AnchoredPoint> pending_;
  std::optional<AnchoredPoint> hovered_;
  bool is_snapped_ = false;
  std::string problem_;
};

}  // namespace durer
