#include "formats/usd/convert/usd_shape.h"

#include <numeric>
#include <utility>

namespace durer {
namespace {

UsdValuePointer value_of_numbers(std::vector<double> numbers) {
  return std::make_shared<UsdValue>(UsdValue{std::move(numbers)});
}

/// A curve is drawn through its control points.
UsdTopology topology_of_curves(const UsdStage& stage, const UsdPrim& prim) {
  UsdTopology topology{stage.value(prim, "points")};
  const bool is_closed = stage.token(prim, "wrap") == "periodic";
  const UsdValuePointer sizes = stage.held_value(prim, "curveVertexCounts");
  std::vector<double> ends;
  for (size_t curve = 0, first = 0; curve < sizes->numbers.size(); ++curve) {
    const size_t size = std::min<size_t>(usd_index(sizes->numbers[curve]), topology.points->size() - first);
    for (size_t i = is_closed ? 0 : 1; i < size; ++i) {
      ends.insert(ends.end(), {static_cast<double>(first + (i + size - 1) % size), static_cast<double>(first + i)});
      topology.owners.push_back(static_cast<uint32_t>(curve));
    }
    first += size;
  }
  topology.face_sizes = value_of_numbers(std::vector<double>(topology.owners.size(), 2));
  topology.corners = value_of_numbers(std::move(ends));
  return topology;
}

UsdTopology topology_of(const UsdStage& stage, const UsdPrim& prim) {
  if (std::optional<UsdTopology> solid = topology_of_solid(stage, prim)) return std::move(*solid);
  if (prim.type == "Mesh")
    return {stage.value(prim, "points"), stage.held_value(prim, "faceVertexCounts"),
            stage.held_value(prim, "faceVertexIndices")};
  if (prim.type != "Points") return topology_of_curves(stage, prim);
  const UsdValuePointer points = stage.value(prim, "points");
  std::vector<double> each(points->size());
  std::iota(each.begin(), each.end(), 0);
  return {points, value_of_numbers(std::vector<double>(points->size(), 1)), value_of_numbers(std::move(each))};
}

/// The primvars that one material reads.
struct PartPrimvars {
  std::vector<UsdPrimvar> uvs;
  UsdPrimvar colour;
  UsdPrimvar opacity;
};

/// Returns the part of each face, or kNoIndex for a hole.
std::vector<uint32_t> parts_of_faces(const UsdShapeSource& source, const UsdStage& stage, size_t faces) {
  std::vector<uint32_t> parts(faces, 0);
  const auto assign = [&](const UsdValuePointer& listed, uint32_t part) {
    for (const double face : listed->numbers) {
      if (usd_index(face) < faces) parts[usd_index(face)] = part;
    }
  };
  for (uint32_t i = 1; i < source.parts.size(); ++i) assign(stage.held_value(*source.parts[i].first, "indices"), i);
  assign(stage.held_value(*source.prim, "holeIndices"), kNoIndex);
  return parts;
}

}  // namespace

bool is_usd_shape(const UsdPrim& prim) {
  constexpr std::array<std::string_view, 12> kTypes{"Mesh", "Points",  "BasisCurves", "NurbsCurves",
                                                    "Cube", "Sphere",  "Cylinder",    "Cylinder_1",
                                                    "Cone", "Capsule", "Capsule_1",   "Plane"};
  return std::find(kTypes.begin(), kTypes.end(), prim.type) != kTypes.end();
}

UsdShapeSource::UsdShapeSource(const UsdPrim& shape, const UsdStage& stage, UsdMaterials& materials)
    : prim(&shape), parts{{nullptr, &materials.material_of(shape, shape)}}, key(shape.type) {
  for (const UsdPrim* child : shape.children) {
    const bool is_subset = child->type == "GeomSubset" && stage.token(*child, "elementType", "face") == "face";
    if (is_subset && !child->properties_under("material:binding").empty())
      parts.emplace_back(child, &materials.material_of(shape, *child));
  }

  for (const char* name : {"points", "faceVertexCounts", "faceVertexIndices", "holeIndices", "normals", "orientation",
                           "curveVertexCounts", "wrap"})
    shape.attribute(name).add_identity(key);
  for (const char* name : {"size", "radius", "radiusTop", "radiusBottom", "height", "width", "length", "axis"}) {
    if (shape.type != "Mesh") shape.attribute(name).add_identity(key);
  }
  const auto add_primvar = [&](const std::string& name) {
    const UsdPrim* owner = name.empty() ? nullptr : find_primvar_owner(shape, name);
    for (const char* suffix : {"", ":indices"})
      (owner != nullptr ? owner->attribute("primvars:" + name + suffix) : UsdAttribute()).add_identity(key);
  };
  add_primvar("normals");
  for (const auto& [subset, material] : parts) {
    key += std::to_string(material->index) + ";";
    if (subset != nullptr) subset->attribute("indices").add_identity(key);
    for (const std::string& name : material->uv_primvars) add_primvar(name);
    add_primvar(material->colour_primvar);
    add_primvar(material->opacity_primvar);
  }
}

UsdShape::UsdShape(const UsdShapeSource& source, const UsdStage& stage, const std::string& file, Warnings& warnings)
    : is_left_handed_(stage.token(*source.prim, "orientation") == "leftHanded") {
  const UsdPrim& prim = *source.prim;
  const UsdTopology topology = topology_of(stage, prim);
  points_ = topology.points;
  latest_.assign(points_->size(), kNoIndex);
  UsdPrimvar normals = UsdPrimvar::named(stage, prim, "normals");
  if (!normals) normals = {stage, &prim, "normals", "vertex"};
  std::map<std::string, UsdPrimvar> by_name;
  const auto primvar = [&](const std::string& name) {
    const auto [known, is_new] = by_name.try_emplace(name);
    return is_new ? known->second = UsdPrimvar::named(stage, prim, name) : known->second;
  };
  std::vector<PartPrimvars> primvars;
  for (const auto& [subset, material] : source.parts) {
    PartPrimvars& own =
        primvars.emplace_back(PartPrimvars{{}, primvar(material->colour_primvar), primvar(material->opacity_primvar)});
    for (const std::string& name : material->uv_primvars) own.uvs.push_back(primvar(name));
  }

  const std::vector<double>& corners = topology.corners->numbers;
  const std::vector<uint32_t> parts = parts_of_faces(source, stage, topology.face_sizes->numbers.size());
  size_t first = 0;
  for (size_t face = 0; face < parts.size(); first += usd_index(topology.face_sizes->numbers[face++])) {
    const uint32_t size = usd_index(topology.face_sizes->numbers[face]);
    if (size > corners.size() - first) {
      warnings.add("counts", file, 0,
                   "the mesh " + in_quotes(prim.name) +
                       " has fewer indices than its faces need, and the last faces are skipped");
      break;
    }
    if (parts[face] == kNoIndex || (prim.type == "Mesh" && size < 3)) continue;
    const PartPrimvars& own = primvars[parts[face]];
    faces_.push_back({size, source.parts[parts[face]].second->index});
    for (size_t corner = first; corner < first + size; ++corner) {
      const UsdCorner place{topology.owners.empty() ? face : topology.owners[face], usd_index(corners[corner]), corner};
      ShapeVertex vertex{.point = static_cast<uint32_t>(place.point),
                         .normal = normals.at(place, dvec4(0)),
                         .uv_sets = own.uvs.size()};
      for (size_t set = 0; set < own.uvs.size(); ++set) vertex.uvs[set] = own.uvs[set].at(place, dvec4(0));
      if (own.colour || own.opacity)
        vertex.colour = pack_rgba(linear_to_srgb(vec3(own.colour.at(place, dvec4(1)))),
                                  static_cast<float>(own.opacity.at(place, dvec4(1)).x));
      corners_.push_back(place.point < latest_.size() ? index_of(vertex) : kNoIndex);
    }
  }
}

uint32_t UsdShape::index_of(const ShapeVertex& vertex) {
  // The search is bounded, because one point may belong to any number of faces.
  constexpr int kMaxSearched = 16;
  uint32_t& latest = latest_[vertex.point];
  for (uint32_t other = latest, searched = 0; other != kNoIndex && searched < kMaxSearched;
       other = earlier_[other], ++searched) {
    if (vertices_[other] == vertex) return other;
  }
  earlier_.push_back(std::exchange(latest, static_cast<uint32_t>(vertices_.size())));
  vertices_.push_back(vertex);
  return latest;
}

void UsdShape::add_to(PlainMesh& mesh, const dmat4& transform) const {
  const dmat3 normal_transform = normal_matrix(dmat3(transform));
  const auto first = static_cast<uint32_t>(mesh.vertex_count());
  for (const ShapeVertex& vertex : vertices_) {
    mesh.add_vertex(transform_point(transform, dvec3(points_->vector(vertex.point))));
    if (vertex.normal != vec3(0)) mesh.set_normal(normal_transform * dvec3(vertex.normal));
    for (size_t set = 0; set < vertex.uv_sets; ++set) mesh.set_uv(vertex.uvs[set], static_cast<int>(set));
    if (vertex.colour) mesh.set_colour(*vertex.colour);
  }
  const bool reverses = is_left_handed_ != (glm::determinant(dmat3(transform)) < 0);
  std::vector<uint32_t> polygon;
  auto next = corners_.begin();
  for (const Face& face : faces_) {
    polygon.resize(face.size);
    for (uint32_t& corner : polygon) {
      const uint32_t vertex = *next++;
      corner = vertex == kNoIndex ? kNoIndex : first + vertex;
    }
    if (reverses) std::reverse(polygon.begin() + 1, polygon.end());
    mesh.material = face.material;
    mesh.add_element(polygon);
  }
}

}  // namespace durer
