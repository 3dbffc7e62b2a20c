#include "formats/dxf/dxf_entities.h"

#include <algorithm>

#include "formats/mesh/curves.h"

namespace durer {
namespace {

/// A circle that fills a 1080p window is then within half a pixel of its true shape.
constexpr int kStepsPerTurn = 72;

/// The flags of a POLYLINE, and then those of a VERTEX.
enum Flag : uint8_t { kClosed = 1, k3dPolyline = 8, kGrid = 16, kClosedInN = 32, kPolyface = 64 };
enum VertexFlag : uint8_t { kSplineControl = 16, kMeshVertex = 64 };

struct BulgedVertex {
  dvec3 position;
  /// The tangent of a quarter of the angle of the arc to the next vertex.
  double bulge = 0;
};

Polyline with_arcs(const std::vector<BulgedVertex>& vertices, bool is_closed) {
  Polyline points;
  for (size_t i = 0; i < vertices.size(); ++i) {
    const auto& [from, bulge] = vertices[i];
    points.push_back(from);
    if (std::abs(bulge) < 1e-9 || (i + 1 == vertices.size() && !is_closed)) continue;
    const dvec3 chord = vertices[(i + 1) % vertices.size()].position - from;
    const dvec3 middle = from + (chord + dvec3(chord.y, -chord.x, 0) * bulge) / 2.0;
    const Polyline arc = tessellate_arc_through(from, middle, from + chord, kStepsPerTurn);
    points.insert(points.end(), arc.begin() + 1, arc.end() - 1);
  }
  if (is_closed && !points.empty()) points.push_back(points.front());
  return points;
}

uint32_t index_from(double value, size_t count, uint32_t first) {
  return value >= 0 && value < static_cast<double>(count) ? first + static_cast<uint32_t>(value) : kNoIndex;
}

class EntityWriter {
 public:
  EntityWriter(const DxfRecord& entity, PlainMesh& mesh) : entity_(entity), mesh_(mesh) {}

  /// An entity with a thickness is extruded along its normal.
  void add_curve(const Polyline& points) {
    const dvec3 rise = dvec3(dxf_object_to_world(entity_)[2]) * entity_.number(39);
    const uint32_t first = add_vertices(points);
    const auto count = static_cast<uint32_t>(points.size());
    for (size_t i = 0; i < points.size() && rise != dvec3(0); ++i) mesh_.add_vertex(points[i] + rise, entity_.line);
    for (uint32_t i = first; i + 1 < first + count; ++i) {
      const std::array corners{i, i + 1, i + 1 + count, i + count};
      mesh_.add_element(std::span(corners).first(rise == dvec3(0) ? 2 : 4), entity_.line);
    }
  }

  [[nodiscard]] Polyline in_world(Polyline points) const {
    const dmat4 matrix = dxf_object_to_world(entity_);
    for (dvec3& point : points) point = transform_point(matrix, point);
    return points;
  }

  void add_face(Polyline corners) {
    corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
    if (corners.size() > 1 && corners.back() == corners.front()) corners.pop_back();
    std::vector<uint32_t> indices;
    for (const dvec3& corner : corners) indices.push_back(mesh_.add_vertex(corner, entity_.line));
    mesh_.add_element(indices, entity_.line);
  }

  void add_circle() {
    const double radius = entity_.number(40);
    const double start = entity_.type == "ARC" ? glm::radians(entity_.number(50)) : 0;
    const double end = entity_.type == "ARC" ? glm::radians(entity_.number(51, 360)) : 0;
    add_curve(in_world(tessellate_arc(entity_.point(10), {radius, 0, 0}, {0, radius, 0}, start,
                                      sweep_between(start, end), kStepsPerTurn)));
  }

  void add_ellipse() {
    const dvec3 major = entity_.point(11);
    const dvec3 minor = glm::cross(dvec3(dxf_object_to_world(entity_)[2]), major) * entity_.number(40, 1);
    const double start = entity_.number(41);
    // Writers round a whole turn up or down in its last digits.
    const double sweep = std::abs(entity_.number(42, 2 * kPi) - start - 2 * kPi) < 1e-4
                             ? 2 * kPi
                             : sweep_between(start, entity_.number(42));
    add_curve(tessellate_arc(entity_.point(10), major, minor, start, sweep, kStepsPerTurn));
  }

  void add_spline() {
    const Polyline controls = entity_.all_points(10);
    Polyline points =
        tessellate_nurbs(controls, entity_.all_numbers(41), entity_.all_numbers(40), entity_.number(71, 3));
    if (points.empty()) points = tessellate_interpolating_spline(entity_.all_points(11), entity_.has_flag(kClosed));
    add_curve(points.empty() ? controls : points);
  }

  void add_light_polyline() {
    const double elevation = entity_.number(38);
    std::vector<BulgedVertex> vertices;
    for (const auto& [code, value] : entity_.numbers) {
      if (code == 10) vertices.push_back({{value, 0, elevation}});
      if (code == 20 && !vertices.empty()) vertices.back().position.y = value;
      if (code == 42 && !vertices.empty()) vertices.back().bulge = value;
    }
    add_curve(in_world(with_arcs(vertices, entity_.has_flag(kClosed))));
  }

  void add_polyline() {
    const bool is_3d = entity_.has_flag(k3dPolyline);
    const double elevation = entity_.number(30);
    std::vector<BulgedVertex> vertices;
    for (const DxfRecord& vertex : entity_.vertices) {
      if (vertex.has_flag(kSplineControl)) continue;
      vertices.push_back({vertex.point(10), is_3d ? 0 : vertex.number(42)});
      if (!is_3d && elevation != 0) vertices.back().position.z = elevation;
    }
    const Polyline points = with_arcs(vertices, entity_.has_flag(kClosed));
    add_curve(is_3d ? points : in_world(points));
  }

  void add_polyface(const std::function<uint32_t(const DxfRecord&)>& material_of) {
    const auto is_face = [](const DxfRecord& vertex) {
      return !vertex.has_flag(kMeshVertex) && vertex.number(71) != 0;
    };
    Polyline points;
    for (const DxfRecord& vertex : entity_.vertices) {
      if (!is_face(vertex)) points.push_back(vertex.point(10));
    }
    const uint32_t first = add_vertices(points);
    const uint32_t own_material = mesh_.material;
    for (const DxfRecord& face : entity_.vertices) {
      if (!is_face(face)) continue;
      std::vector<uint32_t> corners;
      // A negative index only hides the edge.
      for (int code = 71; code <= 74 && face.number(code) != 0; ++code)
        corners.push_back(index_from(std::abs(face.number(code)) - 1, points.size(), first));
      corners.erase(std::unique(corners.begin(), corners.end()), corners.end());
      const bool has_colour = (face.integer(62) > 0 && face.integer(62) < 256) || face.integer(420, -1) != -1;
      mesh_.material = has_colour ? material_of(face) : own_material;
      mesh_.add_element(corners, face.line);
    }
  }

  void add_grid() {
    // A smoothed grid has both its control points and its fitted ones.
    Polyline points;
    for (const DxfRecord& vertex : entity_.vertices) {
      if (!vertex.has_flag(kSplineControl)) points.push_back(vertex.point(10));
    }
    const auto columns =
        static_cast<uint32_t>(std::max(entity_.integer(points.size() < entity_.vertices.size() ? 74 : 72), 1));
    const auto rows = static_cast<uint32_t>(points.size() / columns);
    const uint32_t first = add_vertices(points);
    const auto at = [&](uint32_t row, uint32_t column) { return first + row % rows * columns + column % columns; };
    for (uint32_t row = 0; row + (entity_.has_flag(kClosed) ? 0 : 1) < rows; ++row) {
      for (uint32_t column = 0; column + (entity_.has_flag(kClosedInN) ? 0 : 1) < columns; ++column)
        mesh_.add_element(
            std::array{at(row, column), at(row + 1, column), at(row + 1, column + 1), at(row, column + 1)},
            entity_.line);
    }
  }

  /// After the code 93, each face is its number of corners followed by their indices.
  void add_mesh() {
    const Polyline points = entity_.all_points(10);
    const uint32_t first = add_vertices(points);
    const auto& groups = entity_.numbers;
    auto at =
        std::find_if(groups.begin(), groups.end(), [](const DxfRecord::Group& group) { return group.code == 93; });
    if (at == groups.end()) return;
    for (++at; at != groups.end() && at->code == 90;) {
      std::vector<uint32_t> corners;
      for (const double count = (at++)->value;
           static_cast<double>(corners.size()) < count && at != groups.end() && at->code == 90; ++at)
        corners.push_back(index_from(at->value, points.size(), first));
      mesh_.add_element(corners, entity_.line);
    }
  }

 private:
  uint32_t add_vertices(const Polyline& points) {
    const auto first = static_cast<uint32_t>(mesh_.vertex_count());
    for (const dvec3& point : points) mesh_.add_vertex(point, entity_.line);
    return first;
  }

  const DxfRecord& entity_;
  PlainMesh& mesh_;
};

}  // namespace

dmat4 dxf_object_to_world(const DxfRecord& entity) {
  constexpr double kNearPole = 1.0 / 64;
  const dvec3 z = normalize_or(entity.point(210, {0, 0, 1}), dvec3(0, 0, 1));
  const bool is_near_pole = std::abs(z.x) < kNearPole && std::abs(z.y) < kNearPole;
  const dvec3 x = glm::normalize(glm::cross(is_near_pole ? dvec3(0, 1, 0) : dvec3(0, 0, 1), z));
  return {dmat3(x, glm::cross(z, x), z)};
}

bool add_dxf_entity(const DxfRecord& entity, const std::function<uint32_t(const DxfRecord&)>& material_of,
                    PlainMesh& mesh) {
  EntityWriter writer(entity, mesh);
  const std::string& type = entity.type;
  if (type == "3DFACE") {
    writer.add_face({entity.point(10), entity.point(11), entity.point(12), entity.point(13, entity.point(12))});
  } else if (type == "SOLID" || type == "TRACE") {
    writer.add_face(
        writer.in_world({entity.point(10), entity.point(11), entity.point(13, entity.point(12)), entity.point(12)}));
  } else if (type == "POINT") {
    writer.add_face({entity.point(10)});
  } else if (type == "LINE" || type == "3DLINE") {
    writer.add_curve({entity.point(10), entity.point(11)});
  } else if (type == "LEADER") {
    writer.add_curve(entity.all_points(10));
  } else if (type == "CIRCLE" || type == "ARC") {
    writer.add_circle();
  } else if (type == "ELLIPSE") {
    writer.add_ellipse();
  } else if (type == "SPLINE") {
    writer.add_spline();
  } else if (type == "LWPOLYLINE") {
    writer.add_light_polyline();
  } else if (type == "POLYLINE") {
    entity.has_flag(kPolyface) ? writer.add_polyface(material_of)
    : entity.has_flag(kGrid)   ? writer.add_grid()
                               : writer.add_polyline();
  } else if (type == "MESH") {
    writer.add_mesh();
  } else {
    return false;
  }
  return true;
}

}  // namespace durer
