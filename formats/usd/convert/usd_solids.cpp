// Builds the basic solids of UsdGeom.
#include <cmath>
#include "formats/usd/convert/usd_shape.h"

namespace durer {
namespace {

/// The number of steps around an axis. A sphere is then accurate to 0.25% of its radius.
constexpr int kStepsAround = 48;

/// Builds a solid whose axis is z, and turns it to the prim's axis.
class SolidTopology {
 public:
  explicit SolidTopology(const std::string& axis) : shift_(axis == "X" ? 1 : axis == "Y" ? 2 : 0) {}

  void add_rectangle(const dvec3& centre, const dvec3& across, const dvec3& upward) {
    add_face({add_point(centre - across - upward), add_point(centre + across - upward),
              add_point(centre + across + upward), add_point(centre - across + upward)});
  }

  /// Each point of the outline is a radius and a height, from the bottom up. The first and the last are on the axis.
  void add_revolved(const std::vector<dvec2>& outline) {
    std::vector<double> below;
    for (const dvec2& place : outline) {
      std::vector<double> ring;
      for (int step = 0; step < kStepsAround; ++step) {
        const double angle = 2 * kPi * step / kStepsAround;
        ring.push_back(step > 0 && place.x == 0
                           ? ring.front()
                           : add_point({place.x * std::cos(angle), place.x * std::sin(angle), place.y}));
      }
      for (size_t i = 0; i < below.size(); ++i) {
        std::vector<double> face{below[i], below[(i + 1) % kStepsAround], ring[(i + 1) % kStepsAround], ring[i]};
        face.erase(std::unique(face.begin(), face.end()), face.end());
        if (face.size() > 2) add_face(face);
      }
      below = std::move(ring);
    }
  }

  UsdTopology finish() && {
    return {std::make_shared<UsdValue>(std::move(points_)), std::make_shared<UsdValue>(std::move(sizes_)),
            std::make_shared<UsdValue>(std::move(corners_))};
  }

 private:
  double add_point(const dvec3& point) {
    for (int axis = 0; axis < 3; ++axis) points_.numbers.push_back(point[(axis + 3 - shift_) % 3]);
    return static_cast<double>(points_.size() - 1);
  }
  void add_face(const std::vector<double>& corners) {
    sizes_.numbers.push_back(static_cast<double>(corners.size()));
    corners_.numbers.insert(corners_.numbers.end(), corners.begin(), corners.end());
  }

  int shift_;
  UsdValue points_{.width = 3};
  UsdValue sizes_;
  UsdValue corners_;
};

std::vector<dvec2> capsule_outline(double bottom_radius, double top_radius, double height) {
  constexpr int kQuarter = kStepsAround / 4;
  std::vector<dvec2> outline;
  for (const int side : {-1, 1}) {
    for (int step = side > 0 && height == 0 ? 1 : 0; step <= kQuarter; ++step) {
      const int from_pole = side < 0 ? step : kQuarter - step;
      const double angle = kPi / 2 * from_pole / kQuarter;
      outline.push_back(dvec2(std::sin(angle), side * std::cos(angle)) * (side < 0 ? bottom_radius : top_radius) +
                        dvec2(0, side * height / 2));
    }
  }
  return outline;
}

}  // namespace

std::optional<UsdTopology> topology_of_solid(const UsdStage& stage, const UsdPrim& prim) {
  const std::string axis = stage.token(prim, "axis", "Z");
  SolidTopology solid(axis);
  const bool is_capsule = prim.type.starts_with("Capsule");
  const double radius = stage.number(prim, "radius", is_capsule ? 0.5 : 1);
  const double bottom = stage.number(prim, "radiusBottom", radius);
  const double top = prim.type == "Cone" ? 0 : stage.number(prim, "radiusTop", radius);
  const double height = prim.type == "Sphere" ? 0 : stage.number(prim, "height", is_capsule ? 1 : 2);
  if (prim.type == "Cube") {
    const dmat3 axes(stage.number(prim, "size", 2) / 2);
    for (int i = 0; i < 3; ++i) {
      solid.add_rectangle(axes[i], axes[(i + 1) % 3], axes[(i + 2) % 3]);
      solid.add_rectangle(-axes[i], axes[(i + 2) % 3], axes[(i + 1) % 3]);
    }
  } else if (prim.type == "Plane") {
    // Its width lies along x, or along z if x is its axis.
    const dvec2 half = dvec2(stage.number(prim, "width", 2), stage.number(prim, "length", 2)) / 2.0;
    solid.add_rectangle(dvec3(0), {axis == "Z" ? half.x : half.y, 0, 0}, {0, axis == "Z" ? half.y : half.x, 0});
  } else if (is_capsule || prim.type == "Sphere") {
    solid.add_revolved(capsule_outline(bottom, top, height));
  } else if (prim.type == "Cone" || prim.type.starts_with("Cylinder")) {
    solid.add_revolved({{0, -height / 2}, {bottom, -height / 2}, {top, height / 2}, {0, height / 2}});
  } else {
    return std::nullopt;
  }
  return std::move(solid).finish();
}

}  // namespace durer
