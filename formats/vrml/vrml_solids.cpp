#include "formats/vrml/vrml_geometry.h"
#include "renderer/core/sampling.h"

namespace durer {
namespace {

/// The number of steps around an axis. A sphere is then accurate to 0.25% of its radius.
constexpr int kSolidSteps = 48;

class SolidWriter {
 public:
  SolidWriter(const std::optional<glm::dmat3x2>& uv_transform, PlainMesh& mesh)
      : uv_transform_(uv_transform), mesh_(mesh) {}

  void add_box(const dvec3& size) {
    for (const auto& [normal, up] : {std::pair{dvec3(0, 0, 1), dvec3(0, 1, 0)},
                                     {{0, 0, -1}, {0, 1, 0}},
                                     {{1, 0, 0}, {0, 1, 0}},
                                     {{-1, 0, 0}, {0, 1, 0}},
                                     {{0, 1, 0}, {0, 0, -1}},
                                     {{0, -1, 0}, {0, 0, 1}}}) {
      std::vector<uint32_t> corners;
      for (const dvec2 uv : {dvec2(0, 0), dvec2(1, 0), dvec2(1, 1), dvec2(0, 1)})
        corners.push_back(
            add(size * (normal / 2.0 + glm::cross(up, normal) * (uv.x - 0.5) + up * (uv.y - 0.5)), normal, uv));
      mesh_.add_element(corners);
    }
  }

  void add_sphere(double radius) {
    const auto ring = [&](int step) {
      const double v = 2.0 * step / kSolidSteps;
      const dvec2 normal(step % (kSolidSteps / 2) == 0 ? 0 : std::sin(kPi * v), -std::cos(kPi * v));
      return Ring{normal * radius, normal, v};
    };
    for (int step = 0; step < kSolidSteps / 2; ++step) add_band(ring(step), ring(step + 1));
  }

  /// A cylinder, or a cone where `top_radius` is 0.
  void add_frustum(const VrmlNode& node, double bottom_radius, double top_radius) {
    const double height = node.number("height", 2);
    const dvec2 normal(height, bottom_radius - top_radius);
    if (node.flag("side")) add_band({{bottom_radius, -height / 2}, normal, 0}, {{top_radius, height / 2}, normal, 1});
    if (node.flag("bottom")) add_disc(bottom_radius, -height / 2, -1);
    if (node.flag("top") && top_radius > 0) add_disc(top_radius, height / 2, 1);
  }

 private:
  /// A ring of a surface of revolution. Its position and normal are given as a distance from the axis and a height.
  struct Ring {
    dvec2 place;
    dvec2 normal;
    double v = 0;
  };

  /// Textures start at the back.
  static dvec3 turned(const dvec2& flat, int step) {
    const double angle = 2 * kPi * (step % kSolidSteps) / kSolidSteps;
    return {-flat.x * std::sin(angle), flat.y, -flat.x * std::cos(angle)};
  }

  uint32_t add(const dvec3& position, const dvec3& normal, const dvec2& uv) {
    const uint32_t vertex = mesh_.add_vertex(position);
    mesh_.set_normal(normal);
    if (uv_transform_) mesh_.set_uv(*uv_transform_ * dvec3(uv, 1));
    return vertex;
  }

  void add_band(const Ring& low, const Ring& high) {
    const auto corner = [&](const Ring& ring, int step) {
      return add(turned(ring.place, step), turned(ring.normal, step),
                 {static_cast<double>(step) / kSolidSteps, ring.v});
    };
    for (int step = 0; step < kSolidSteps; ++step) {
      std::vector corners{corner(low, step)};
      if (low.place.x != 0) corners.push_back(corner(low, step + 1));
      corners.push_back(corner(high, step + 1));
      if (high.place.x != 0) corners.push_back(corner(high, step));
      mesh_.add_element(corners);
    }
  }

  void add_disc(double radius, double height, int facing) {
    std::vector<uint32_t> corners;
    for (int step = 0; step < kSolidSteps; ++step) {
      const dvec3 unit = turned({1, 0}, step * facing);
      corners.push_back(
          add(unit * radius + dvec3(0, height, 0), {0, facing, 0}, dvec2(1 + unit.x, 1 - facing * unit.z) / 2.0));
    }
    mesh_.add_element(corners);
  }

  const std::optional<glm::dmat3x2>& uv_transform_;
  PlainMesh& mesh_;
};

}  // namespace

bool add_vrml_solid(const VrmlNode& solid, const std::optional<glm::dmat3x2>& uv_transform, PlainMesh& mesh) {
  SolidWriter writer(uv_transform, mesh);
  if (solid.type == "Box") {
    writer.add_box(solid.vector("size", dvec4(2)));
  } else if (solid.type == "Sphere") {
    writer.add_sphere(solid.number("radius", 1));
  } else if (solid.type == "Cylinder") {
    writer.add_frustum(solid, solid.number("radius", 1), solid.number("radius", 1));
  } else if (solid.type == "Cone") {
    writer.add_frustum(solid, solid.number("bottomRadius", 1), 0);
  } else {
    return false;
  }
  return true;
}

}  // namespace durer
