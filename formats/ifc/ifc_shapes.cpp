#include "formats/ifc/ifc_shapes.h"

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>

#include "formats/ifc/ifc_curves.h"
#include "formats/ifc/ifc_sweeps.h"
#include "formats/mesh/polygon_holes.h"

namespace durer {
namespace {

bool is_boolean(std::string_view type) { return type == "IFCBOOLEANRESULT" || type == "IFCBOOLEANCLIPPINGRESULT"; }

void append_solids(std::vector<Facets> more, std::vector<Facets>& solids) {
  std::move(more.begin(), more.end(), std::back_inserter(solids));
}

}  // namespace

Facets IfcShapes::difference(Facets solid, std::span<const Facets> cutters) const {
  return difference_of(std::move(solid), cutters, [&](uint64_t steps) { model_.step.spend(steps); });
}

void IfcShapes::add_face(std::vector<Polyline> loops, uint32_t material, Facets& facets) const {
  for (const Polyline& loop : loops) model_.step.spend(loop.size() * loops.size());
  for (const auto& corners : triangulate_with_holes(std::move(loops))) facets.push_back({corners, material});
}

void IfcShapes::add_shell(const StepValue& reference, Facets& facets) {
  const StepInstance shell = model_.step[reference];
  const uint32_t shell_material = styles_.of_item(shell.id);
  for (const StepValue& item : shell[0].items) {
    const StepInstance face = model_.step[item];
    if (face[1] && model_.step.type_of(face[1]) != "IFCPLANE")
      model_.skip(model_.step[face[1]], "is filled from its outline");
    std::vector<Polyline> loops;
    for (const StepValue& entry : face[0].items) {
      const StepInstance bound = model_.step[entry];
      Polyline& loop = loops.emplace_back(ifc_curve(model_, bound[0]));
      if (bound[1].is_false()) std::reverse(loop.begin(), loop.end());
      // Many files do not mark the outer bound, but it has the largest area.
      if (loops.size() > 1 && glm::length(area_vector(loop)) > glm::length(area_vector(loops.front())))
        std::swap(loop, loops.front());
    }
    const uint32_t own = styles_.of_item(face.id);
    add_face(std::move(loops), own != kNoIndex ? own : shell_material, facets);
  }
}

Facets IfcShapes::face_set(const StepInstance& item) {
  const bool has_polygons = item.type == "IFCPOLYGONALFACESET";
  const Polyline points = ifc_point_list(model_, item[0]);
  // The first edition of IFC4 has normal indices, which are lists, where later ones have this indirection.
  const StepValue& indirection = item[has_polygons ? 3 : 4];
  const bool is_indirect = indirection[0].kind == StepValue::Kind::Number;
  const auto position_of = [](const StepValue& index) {
    return index.number() >= 1 && index.number() < kNoIndex ? static_cast<size_t>(index.number()) - 1 : SIZE_MAX;
  };
  const auto loop_of = [&](const StepValue& indices) {
    Polyline loop;
    for (const StepValue& index : indices.items) {
      const size_t place = position_of(is_indirect ? indirection[position_of(index)] : index);
      if (place >= points.size()) {
        model_.skip({});
        return Polyline();
      }
      loop.push_back(points[place]);
    }
    return loop;
  };
  const std::vector<uint32_t> materials = styles_.of_faces(item.id);
  const std::vector<StepValue>& faces = item[has_polygons ? 2 : 3].items;
  Facets facets;
  for (size_t i = 0; i < faces.size(); ++i) {
    const StepInstance polygon = model_.step[faces[i]];
    std::vector<Polyline> loops{loop_of(has_polygons ? polygon[0] : faces[i])};
    for (const StepValue& hole : polygon[1].items) loops.push_back(loop_of(hole));
    add_face(std::move(loops), i < materials.size() ? materials[i] : kNoIndex, facets);
  }
  return facets;
}

Facets IfcShapes::facets_of(const StepInstance& item) {
  const std::string_view type = item.type;
  if (type.ends_with("FACESET") && type != "IFCCONNECTEDFACESET") return face_set(item);
  if (type == "IFCTRIANGULATEDIRREGULARNETWORK") return face_set(item);
  if (std::optional<Facets> swept = ifc_swept_solid(model_, item)) return std::move(*swept);
  Facets facets;
  if (type.ends_with("BREP") || type.ends_with("BREPWITHVOIDS")) {
    add_shell(item[0], facets);
    for (const StepValue& shell : item[1].items) add_shell(shell, facets);
  } else if (type.ends_with("BASEDSURFACEMODEL")) {
    for (const StepValue& shell : item[0].items) add_shell(shell, facets);
  } else {
    model_.skip(item);
  }
  return facets;
}

/// Returns a closed stand-in for a half space, which is large enough to cover a box.
Facets IfcShapes::half_space(const StepInstance& item, const DBox& around) {
  const StepInstance surface = model_.step[item[0]];
  if (surface.type != "IFCPLANE") {
    model_.skip(surface, "is not cut by it");
    return {};
  }
  const auto local_centre = [&](const dmat4& frame) { return transform_point(glm::inverse(frame), around.centre()); };
  const double reach = glm::distance(around.low, around.high);
  const dmat4 plane = model_.placement(surface[0]);
  const dvec3 centre = local_centre(plane);
  const auto side_of_plane = [&](double side, double size) {
    return extruded({rectangle_loop(2 * size, 2 * size)}, glm::translate(plane, dvec3(centre.x, centre.y, 0)),
                    {0, 0, side * (size + std::abs(centre.z))});
  };
  // If the flag is true, the normal points away from the material.
  const double side = item[1].is_false() ? 1 : -1;
  if (item.type != "IFCPOLYGONALBOUNDEDHALFSPACE") return side_of_plane(side, reach);
  const dmat4 frame = model_.placement(item[2]);
  const Facets prism = extruded(profile_of_loops({ifc_curve(model_, item[3])}),
                                glm::translate(frame, dvec3(0, 0, local_centre(frame).z - reach)), {0, 0, 2 * reach});
  const DBox box = bounds_of(prism);
  return difference(prism, std::array{side_of_plane(-side, glm::distance(box.low, box.high) +
                                                               glm::distance(box.centre(), around.centre()))});
}

std::vector<Facets> IfcShapes::boolean_result(const StepInstance& item, int depth) {
  if (item[0].text == "UNION") {
    std::vector<Facets> solids = solids_of(item[1], depth + 1);
    append_solids(solids_of(item[2], depth + 1), solids);
    return solids;
  }
  // A chain of differences may be long, and is cut in one step.
  const bool intersects = item[0].text == "INTERSECTION";
  std::vector<StepValue> operands{item[2]};
  StepValue base = item[1];
  while (!intersects && is_boolean(model_.step.type_of(base))) {
    const StepInstance inner = model_.step[base];
    if (inner[0].text != "DIFFERENCE" || styles_.of_item(inner.id) != kNoIndex) break;
    operands.push_back(inner[2]);
    base = inner[1];
  }
  std::vector<Facets> solids = solids_of(base, depth + 1);
  for (Facets& solid : solids) {
    std::vector<Facets> cutters;
    for (const StepValue& operand : operands) {
      if (model_.step.type_of(operand).find("HALFSPACE") == std::string_view::npos) {
        append_solids(solids_of(operand, depth + 1), cutters);
      } else if (!solid.empty()) {
        cutters.push_back(half_space(model_.step[operand], bounds_of(solid)));
      }
    }
    const Facets rest = difference(solid, cutters);
    solid = intersects ? difference(std::move(solid), std::array{rest}) : rest;
  }
  return solids;
}

dmat4 IfcShapes::mapping_of(const StepInstance& mapped_item) {
  return model_.placement(mapped_item[1]) * model_.placement(model_.step[mapped_item[0]][0]);
}

std::vector<Facets> IfcShapes::solids_of(const StepValue& reference, int depth) {
  model_.step.check_depth(depth);
  const StepInstance item = model_.step[reference];
  std::vector<Facets> solids;
  if (item.type == "IFCSHAPEREPRESENTATION") {
    for (const StepValue& member : item[3].items) append_solids(solids_of(member, depth + 1), solids);
  } else if (item.type == "IFCMAPPEDITEM") {
    const dmat4 mapping = mapping_of(item);
    for (Facets& solid : solids_of(model_.step[item[0]][1], depth + 1))
      solids.push_back(transformed(std::move(solid), mapping));
  } else if (item.type == "IFCCSGSOLID") {
    solids = solids_of(item[0], depth + 1);
  } else if (is_boolean(item.type)) {
    solids = boolean_result(item, depth);
  } else {
    solids.push_back(facets_of(item));
  }
  const uint32_t material = styles_.of_item(item.id);
  for (Facets& solid : solids) {
    model_.step.spend(solid.size());
    for (Facet& facet : solid) {
      if (facet.material == kNoIndex) facet.material = material;
    }
  }
  return solids;
}

}  // namespace durer
