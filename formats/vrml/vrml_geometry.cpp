#include "formats/vrml/vrml_geometry.h"
#include "formats/vrml/vrml_extrusion.h"
#include "formats/vrml/vrml_normals.h"

#include <algorithm>
#include <numeric>

namespace durer {
namespace {

/// Positions, normals, colours or texture coordinates, and how corners choose among them.
struct VrmlAttribute {
  std::span<const double> values;
  size_t width = 3;
  std::span<const double> indices;
  bool is_per_vertex = true;

  [[nodiscard]] size_t count() const { return values.size() / width; }
  /// Returns the attribute's index for the corner at `place` among the coordinate indices, or kNoIndex.
  [[nodiscard]] uint32_t index_for(size_t face, size_t place, double coordinate) const {
    const size_t at = is_per_vertex ? place : face;
    const bool has_own = at < indices.size() && indices[at] >= 0;
    const double index = has_own ? indices[at] : is_per_vertex ? coordinate : static_cast<double>(face);
    return index >= 0 && index < static_cast<double>(count()) ? static_cast<uint32_t>(index) : kNoIndex;
  }
  [[nodiscard]] dvec3 operator[](size_t index) const {
    return {values[index * width], values[index * width + 1], width > 2 ? values[index * width + 2] : 1};
  }
};

const VrmlNode& first_uv_set(const VrmlNode& geometry) {
  const VrmlNode& given = geometry.child("texCoord");
  return given.type == "MultiTextureCoordinate" ? given.child("texCoord") : given;
}

/// X3D's triangle and quad sets have no creaseAngle, and are smooth wherever they share a point.
double crease_angle_of(const VrmlNode& geometry) {
  if (geometry.type.find("Triangle") != std::string::npos || geometry.type.ends_with("QuadSet"))
    return geometry.flag("normalPerVertex") ? kPi : 0;
  return geometry.number("creaseAngle", 0) * geometry.radians_per_unit();
}

class FaceSet {
 public:
  FaceSet(const VrmlNode& node, std::span<const double> points, const std::optional<glm::dmat3x2>& uv_transform,
          PlainMesh& mesh)
      : node_(node),
        uv_transform_(uv_transform),
        mesh_(mesh),
        points_{points},
        normals_{node.child("normal")["vector"].numbers, 3, node["normalIndex"].numbers, node.flag("normalPerVertex")},
        colours_{node.child("color")[node.child("color").type == "Material" ? "diffuseColor" : "color"].numbers,
                 node.child("color").type == "ColorRGBA" ? 4U : 3U, node["colorIndex"].numbers,
                 node.flag("colorPerVertex")},
        uvs_{first_uv_set(node)["point"].numbers, 2, node["texCoordIndex"].numbers},
        crease_angle_(crease_angle_of(node)) {}

  /// Adds generated faces. Their texture coordinates apply unless the node has its own.
  void add_faces(const VrmlFaces& faces) {
    if (uvs_.count() == 0) uvs_ = {faces.uvs, 2, faces.uv_indices};
    add_runs(faces.indices);
  }

  /// Each run up to a -1 is one polygon or, with `piece` of 1 or 2, a row of points or a polyline.
  void add_runs(std::span<const double> indices, size_t piece = 0) {
    if (uv_transform_ && uvs_.count() == 0) fit_uvs(indices);
    if (piece == 0 && normals_.count() == 0)
      generated_ = generate_vrml_normals(points_.values, indices, crease_angle_, node_.flag("ccw"));
    std::vector<uint32_t> corners;
    for (size_t place = 0, face = 0; place <= indices.size(); ++place) {
      if (place < indices.size() && !(indices[place] < 0)) {
        corners.push_back(vertex_for(face, place, indices[place]));
        continue;
      }
      if (!node_.flag("ccw")) std::reverse(corners.begin(), corners.end());
      if (piece == 0 && corners.size() >= 3) mesh_.add_element(corners, node_.line);
      for (size_t i = 0; piece > 0 && i + piece <= corners.size(); ++i)
        mesh_.add_element(std::span(corners).subspan(i, piece), node_.line);
      corners.clear();
      ++face;
    }
  }

 private:
  /// Generates UVs that run from 0 to 1 along the longest side of the bounds, and at the same scale along the next.
  void fit_uvs(std::span<const double> indices) {
    DBox box;
    for (const double index : indices) {
      if (const uint32_t point = points_.index_for(0, 0, index); point != kNoIndex) box.add(points_[point]);
    }
    const dvec3 size = box.high - box.low;
    const int first = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    const int earlier = first == 0 ? 1 : 0;
    const int later = first == 2 ? 1 : 2;
    const std::array axes{first, size[earlier] >= size[later] ? earlier : later};
    for (int i = 0; i < 2; ++i) {
      fitted_uvs_[axes[i]][i] = 1 / size[first];
      fitted_uvs_[3][i] = -box.low[axes[i]] / size[first];
    }
  }

  uint32_t vertex_for(size_t face, size_t place, double coordinate) {
    const std::array key{points_.index_for(face, place, coordinate),
                         generated_.empty() ? normals_.index_for(face, place, coordinate) : generated_[place],
                         colours_.index_for(face, place, coordinate),
                         uv_transform_ ? uvs_.index_for(face, place, coordinate) : kNoIndex};
    const auto& [point, normal, colour, uv] = key;
    if (point == kNoIndex) return kNoIndex;
    const auto [known, is_new] = vertices_.try_emplace(key);
    if (!is_new) return known->second;
    known->second = mesh_.add_vertex(points_[point], node_.line);
    if (normal != kNoIndex) mesh_.set_normal(generated_.empty() ? normals_[normal] : dvec3(unpack_normal(normal)));
    if (colour != kNoIndex) {
      const dvec4 value(colours_[colour], colours_.width == 4 ? colours_.values[4 * size_t{colour} + 3] : 1);
      const vec4 unit = glm::any(glm::isnan(value)) ? dvec4(1) : glm::clamp(value, 0.0, 1.0);
      mesh_.set_colour((pack_rgba(vec3(unit)) & 0x00FFFFFF) | to_byte(unit.a) << 24);
    }
    if (uv_transform_)
      mesh_.set_uv(*uv_transform_ * (uv != kNoIndex ? uvs_[uv] : dvec3(fitted_uvs_ * dvec4(points_[point], 1), 1)));
    return known->second;
  }

  const VrmlNode& node_;
  const std::optional<glm::dmat3x2>& uv_transform_;
  PlainMesh& mesh_;
  VrmlAttribute points_;
  VrmlAttribute normals_;
  VrmlAttribute colours_;
  VrmlAttribute uvs_;
  double crease_angle_;
  /// If the node has no normals, this has one for each coordinate index.
  std::vector<PackedNormal> generated_;
  glm::dmat4x2 fitted_uvs_{0};
  std::map<std::array<uint32_t, 4>, uint32_t> vertices_;
};

/// Returns the indices with a -1 after every `corners` of them.
std::vector<double> in_runs_of(size_t corners, std::span<const double> indices) {
  std::vector<double> runs;
  for (size_t i = 0; i < indices.size(); ++i) {
    runs.push_back(indices[i]);
    if ((i + 1) % corners == 0) runs.push_back(-1);
  }
  return runs;
}

std::vector<double> strips_as_triangles(std::span<const double> indices) {
  std::vector<double> runs;
  for (size_t i = 0, length = 0; i < indices.size(); ++i) {
    length = indices[i] < 0 ? 0 : length + 1;
    if (length >= 3)
      runs.insert(runs.end(), {indices[i - 1 - length % 2], indices[i - 2 + length % 2], indices[i], -1});
  }
  return runs;
}

std::vector<double> fans_as_triangles(std::span<const double> indices) {
  std::vector<double> runs;
  for (size_t i = 0, length = 0; i < indices.size(); ++i) {
    length = indices[i] < 0 ? 0 : length + 1;
    if (length >= 3) runs.insert(runs.end(), {indices[i + 1 - length], indices[i - 1], indices[i], -1});
  }
  return runs;
}

/// Numbers the points in order, in runs of the given lengths.
std::vector<double> counted_runs(std::span<const double> counts, size_t points) {
  std::vector<double> runs;
  size_t next = 0;
  for (const double count : counts) {
    for (size_t i = 0; static_cast<double>(i) < count && next < points; ++i)
      runs.push_back(static_cast<double>(next++));
    runs.push_back(-1);
  }
  return runs;
}

VrmlFaces faces_of_elevation_grid(const VrmlNode& grid) {
  const std::vector<double>& heights = grid["height"].numbers;
  const auto width =
      static_cast<size_t>(std::clamp(grid.number("xDimension", 0), 1.0, static_cast<double>(heights.size() + 1)));
  const dvec2 last = glm::max(dvec2(width, heights.size() / width) - 1.0, 1.0);
  const dvec2 spacing(grid.number("xSpacing", 1), grid.number("zSpacing", 1));
  VrmlFaces faces;
  for (size_t i = 0; i < heights.size(); ++i) {
    const dvec2 cell(i % width, i / width);
    faces.points.insert(faces.points.end(), {cell.x * spacing.x, heights[i], cell.y * spacing.y});
    faces.uvs.insert(faces.uvs.end(), {cell.x / last.x, cell.y / last.y});
    if (cell.x == 0 || cell.y == 0) continue;
    for (const size_t corner : {i - width - 1, i - 1, i, i - width})
      faces.indices.push_back(static_cast<double>(corner));
    faces.indices.push_back(-1);
  }
  return faces;
}

}  // namespace

bool add_vrml_geometry(const VrmlNode& geometry, const std::optional<glm::dmat3x2>& uv_transform, PlainMesh& mesh) {
  const std::string& type = geometry.type;
  const std::vector<double>& points = geometry.child("coord")["point"].numbers;
  const auto in_order = [&] {
    std::vector<double> indices(points.size() / 3);
    std::iota(indices.begin(), indices.end(), 0.0);
    return indices;
  };
  FaceSet set(geometry, points, uv_transform, mesh);
  if (type == "IndexedFaceSet" || type == "IndexedLineSet") {
    set.add_runs(geometry["coordIndex"].numbers, type == "IndexedLineSet" ? 2 : 0);
  } else if (type == "IndexedTriangleSet" || type == "IndexedQuadSet") {
    set.add_runs(in_runs_of(type == "IndexedQuadSet" ? 4 : 3, geometry["index"].numbers));
  } else if (type == "TriangleSet" || type == "QuadSet") {
    set.add_runs(in_runs_of(type == "QuadSet" ? 4 : 3, in_order()));
  } else if (type == "IndexedTriangleStripSet") {
    set.add_runs(strips_as_triangles(geometry["index"].numbers));
  } else if (type == "IndexedTriangleFanSet") {
    set.add_runs(fans_as_triangles(geometry["index"].numbers));
  } else if (type == "TriangleStripSet") {
    set.add_runs(strips_as_triangles(counted_runs(geometry["stripCount"].numbers, points.size() / 3)));
  } else if (type == "TriangleFanSet") {
    set.add_runs(fans_as_triangles(counted_runs(geometry["fanCount"].numbers, points.size() / 3)));
  } else if (type == "LineSet") {
    set.add_runs(counted_runs(geometry["vertexCount"].numbers, points.size() / 3), 2);
  } else if (type == "PointSet") {
    set.add_runs(in_order(), 1);
  } else if (type == "ElevationGrid" || type == "Extrusion") {
    const VrmlFaces faces = type == "Extrusion" ? faces_of_extrusion(geometry) : faces_of_elevation_grid(geometry);
    FaceSet(geometry, faces.points, uv_transform, mesh).add_faces(faces);
    return !faces.points.empty();
  } else {
    return add_vrml_solid(geometry, uv_transform, mesh);
  }
  return true;
}

}  // namespace durer
