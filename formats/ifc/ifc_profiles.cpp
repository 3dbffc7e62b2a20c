#include "formats/ifc/ifc_profiles.h"

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>

#include "formats/ifc/ifc_curves.h"
#include "formats/mesh/polygon_holes.h"

namespace durer {
namespace {

Polyline loop_of(std::initializer_list<dvec2> corners) {
  Polyline loop;
  for (const dvec2& corner : corners) loop.emplace_back(corner, 0);
  return loop;
}

/// Completes an outline with its mirror image, whose coordinates are multiplied by `mirror`.
Polyline symmetric_loop(std::initializer_list<dvec2> half, const dvec2& mirror) {
  Polyline loop = loop_of(half);
  for (size_t i = loop.size(); i-- > 0;) loop.push_back(loop[i] * dvec3(mirror, 1));
  return loop;
}

Polyline rounded_rectangle_loop(double width, double height, double radius) {
  if (!(radius > 0)) return rectangle_loop(width, height);
  Polyline loop;
  double start = 0;
  for (const dvec3& centre : rectangle_loop(width - 2 * radius, height - 2 * radius)) {
    const Polyline arc = tessellate_arc(centre, {radius, 0, 0}, {0, radius, 0}, start, kPi / 2, kIfcStepsPerTurn);
    loop.insert(loop.end(), arc.begin(), arc.end());
    start += kPi / 2;
  }
  return loop;
}

/// Returns the loops of a profile that is given by its dimensions, about the centre of its bounds.
std::vector<Polyline> parametric_loops(const StepInstance& source) {
  const std::string_view type = source.type;
  const double a = source[3].number();
  const double b = source[4].number(a);
  const double c = source[5].number();
  const double d = source[6].number();
  if (type == "IFCRECTANGLEPROFILEDEF") return {rectangle_loop(a, b)};
  if (type == "IFCROUNDEDRECTANGLEPROFILEDEF") return {rounded_rectangle_loop(a, b, c)};
  if (type == "IFCRECTANGLEHOLLOWPROFILEDEF")
    return {rounded_rectangle_loop(a, b, source[7].number()), rounded_rectangle_loop(a - 2 * c, b - 2 * c, d)};
  if (type == "IFCCIRCLEPROFILEDEF") return {circle_loop(a)};
  if (type == "IFCCIRCLEHOLLOWPROFILEDEF") return {circle_loop(a), circle_loop(a - b)};
  if (type == "IFCELLIPSEPROFILEDEF")
    return {tessellate_arc(dvec3(0), {a, 0, 0}, {0, b, 0}, 0, 2 * kPi, kIfcStepsPerTurn)};
  if (type == "IFCTRAPEZIUMPROFILEDEF")
    return {loop_of({{-a / 2, -c / 2}, {a / 2, -c / 2}, {d + b - a / 2, c / 2}, {d - a / 2, c / 2}})};
  if (type == "IFCISHAPEPROFILEDEF" || type == "IFCASYMMETRICISHAPEPROFILEDEF") {
    const bool is_symmetric = type == "IFCISHAPEPROFILEDEF";
    const double top = (is_symmetric ? a : source[8].number(a)) / 2;
    const double under_top = b / 2 - (is_symmetric ? d : source[9].number(d));
    return {symmetric_loop(
        {{a / 2, -b / 2}, {a / 2, d - b / 2}, {c / 2, d - b / 2}, {c / 2, under_top}, {top, under_top}, {top, b / 2}},
        {-1, 1})};
  }
  // The other sections give their depth first, and then their width.
  const double x = b / 2;
  const double y = a / 2;
  if (type == "IFCLSHAPEPROFILEDEF")
    return {loop_of({{-x, -y}, {x, -y}, {x, c - y}, {c - x, c - y}, {c - x, y}, {-x, y}})};
  if (type == "IFCTSHAPEPROFILEDEF")
    return {symmetric_loop({{c / 2, -y}, {c / 2, y - d}, {x, y - d}, {x, y}}, {-1, 1})};
  if (type == "IFCUSHAPEPROFILEDEF") return {symmetric_loop({{-x, -y}, {x, -y}, {x, d - y}, {c - x, d - y}}, {1, -1})};
  if (type == "IFCCSHAPEPROFILEDEF")
    return {symmetric_loop({{-x, -y}, {x, -y}, {x, d - y}, {x - c, d - y}, {x - c, c - y}, {c - x, c - y}}, {1, -1})};
  if (type == "IFCZSHAPEPROFILEDEF")
    return {loop_of({{-c / 2, -y},
                     {b - c / 2, -y},
                     {b - c / 2, d - y},
                     {c / 2, d - y},
                     {c / 2, y},
                     {c / 2 - b, y},
                     {c / 2 - b, y - d},
                     {-c / 2, y - d}})};
  return {};
}

IfcProfile moved(IfcProfile profile, const dmat4& matrix) {
  for (Polyline& loop : profile) loop = transformed(std::move(loop), matrix);
  return profile_of_loops(std::move(profile));
}

}  // namespace

Polyline circle_loop(double radius) {
  return tessellate_arc(dvec3(0), {radius, 0, 0}, {0, radius, 0}, 0, 2 * kPi, kIfcStepsPerTurn);
}

Polyline rectangle_loop(double width, double height) {
  return loop_of(
      {{width / 2, height / 2}, {-width / 2, height / 2}, {-width / 2, -height / 2}, {width / 2, -height / 2}});
}

IfcProfile profile_of_loops(std::vector<Polyline> loops) {
  IfcProfile profile;
  for (Polyline& loop : loops) {
    remove_repeated_points(loop);
    if (loop.size() < 3 && profile.empty()) break;
    if ((area_vector(loop).z > 0) != profile.empty()) std::reverse(loop.begin(), loop.end());
    if (loop.size() >= 3) profile.push_back(std::move(loop));
  }
  return profile;
}

std::vector<IfcProfile> ifc_profiles(IfcModel& model, const StepValue& reference, int depth) {
  model.step.check_depth(depth);
  const StepInstance source = model.step[reference];
  std::vector<IfcProfile> profiles;
  if (source.type == "IFCARBITRARYCLOSEDPROFILEDEF" || source.type == "IFCARBITRARYPROFILEDEFWITHVOIDS") {
    std::vector<Polyline> loops{ifc_curve(model, source[2])};
    for (const StepValue& hole : source[3].items) loops.push_back(ifc_curve(model, hole));
    profiles.push_back(profile_of_loops(std::move(loops)));
  } else if (source.type == "IFCCOMPOSITEPROFILEDEF") {
    for (const StepValue& member : source[2].items) {
      for (IfcProfile& profile : ifc_profiles(model, member, depth + 1)) profiles.push_back(std::move(profile));
    }
  } else if (source.type == "IFCDERIVEDPROFILEDEF" || source.type == "IFCMIRROREDPROFILEDEF") {
    const dmat4 matrix =
        source.type == "IFCDERIVEDPROFILEDEF" ? model.placement(source[3]) : glm::scale(dmat4(1), dvec3(-1, 1, 1));
    for (IfcProfile& profile : ifc_profiles(model, source[2], depth + 1))
      profiles.push_back(moved(std::move(profile), matrix));
  } else if (std::vector<Polyline> loops = parametric_loops(source); !loops.empty()) {
    profiles.push_back(moved(std::move(loops), model.placement(source[2])));
  } else {
    model.skip(source);
  }
  std::erase(profiles, IfcProfile());
  return profiles;
}

}  // namespace durer
