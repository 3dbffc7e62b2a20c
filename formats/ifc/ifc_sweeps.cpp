#include "formats/ifc/ifc_sweeps.h"

#include <algorithm>
#include <glm/gtc/matrix_transform.hpp>

#include "formats/ifc/ifc_curves.h"
#include "formats/mesh/polygon_holes.h"

namespace durer {
namespace {

/// Joins copies of a profile in each of the frames. `last` replaces the profile in the last one, and has as many
/// points.
Facets lofted(const IfcProfile& profile, const IfcProfile& last, const std::vector<dmat4>& frames, bool has_caps) {
  Facets facets;
  for (size_t k = 1; k < frames.size(); ++k) {
    for (size_t loop = 0; loop < profile.size(); ++loop) {
      const Polyline from = transformed(profile[loop], frames[k - 1]);
      const Polyline to = transformed((k + 1 == frames.size() ? last : profile)[loop], frames[k]);
      for (size_t i = 0; i < from.size(); ++i) {
        const size_t next = (i + 1) % from.size();
        if (from[next] != to[next]) facets.push_back({{from[i], from[next], to[next]}});
        if (from[i] != to[i]) facets.push_back({{from[i], to[next], to[i]}});
      }
    }
  }
  if (!has_caps || frames.size() < 2) return facets;
  const auto add_cap = [&](const IfcProfile& region, const dmat4& frame, bool is_reversed) {
    for (const auto& [a, b, c] : triangulate_with_holes(region))
      facets.push_back({{transform_point(frame, a), transform_point(frame, is_reversed ? c : b),
                         transform_point(frame, is_reversed ? b : c)}});
  };
  add_cap(profile, frames.front(), true);
  add_cap(last, frames.back(), false);
  return facets;
}

std::vector<dmat4> frames_around(const dmat4& base, const dmat4& axis, double angle) {
  const bool is_whole = std::abs(angle) > 2 * kPi - 1e-4;
  const int steps = is_whole ? kIfcStepsPerTurn : 1 + static_cast<int>(std::abs(angle) / (2 * kPi) * kIfcStepsPerTurn);
  std::vector<dmat4> frames;
  for (int i = 0; i <= steps; ++i) {
    const double turn = is_whole ? 2 * kPi * (i % steps) / steps : angle * i / steps;
    frames.push_back(
        glm::translate(glm::rotate(glm::translate(base, dvec3(axis[3])), turn, dvec3(axis[2])), -dvec3(axis[3])));
  }
  return frames;
}

/// Returns mitred frames along a path. Their x axis follows `reference` if there is one, and otherwise twists least.
std::vector<dmat4> frames_on_path(Polyline path, const dmat4& base, const std::optional<dvec3>& reference) {
  path.erase(std::unique(path.begin(), path.end()), path.end());
  std::vector<dmat4> frames;
  dvec3 x(1, 0, 0);
  for (size_t i = 0; i < path.size() && path.size() > 1; ++i) {
    const auto tangent = [&](size_t end) { return normalize_or(path[end] - path[end - 1], dvec3(0, 0, 1)); };
    const dvec3 in = tangent(std::max<size_t>(i, 1));
    const dvec3 out = tangent(std::min(i + 1, path.size() - 1));
    const dvec3 mitre = normalize_or(in + out, in);
    dmat4 frame = frame_of(path[i], in, reference.value_or(x));
    // The section slides along the incoming segment onto the plane that bisects the bend.
    constexpr double kMinCosine = 0.2;
    for (int axis = 0; axis < 2; ++axis)
      frame[axis] -= dvec4(in * glm::dot(dvec3(frame[axis]), mitre) / std::max(glm::dot(in, mitre), kMinCosine), 0);
    x = normalize_or(dvec3(frame[0]), x);
    frames.push_back(base * frame);
  }
  return frames;
}

bool has_same_points(const IfcProfile& a, const IfcProfile& b) {
  return std::equal(a.begin(), a.end(), b.begin(), b.end(),
                    [](const Polyline& x, const Polyline& y) { return x.size() == y.size(); });
}

std::optional<Facets> primitive_solid(IfcModel& model, const StepInstance& item) {
  const dvec3 size(item[1].number(), item[2].number(), item[3].number());
  const auto revolved = [&](const Polyline& outline) {
    const IfcProfile profile = profile_of_loops({outline});
    const dmat4 upright = model.placement(item[0]) * frame_of(dvec3(0), {0, -1, 0}, {1, 0, 0});
    return lofted(profile, profile, frames_around(upright, frame_of(dvec3(0), {0, 1, 0}, {1, 0, 0}), 2 * kPi), false);
  };
  if (item.type == "IFCBLOCK")
    return extruded({rectangle_loop(size.x, size.y)},
                    glm::translate(model.placement(item[0]), dvec3(size.x, size.y, 0) / 2.0), {0, 0, size.z});
  if (item.type == "IFCRIGHTCIRCULARCYLINDER")
    return extruded(profile_of_loops({circle_loop(size.y)}), model.placement(item[0]), {0, 0, size.x});
  if (item.type == "IFCRIGHTCIRCULARCONE") return revolved({{0, 0, 0}, {size.y, 0, 0}, {0, size.x, 0}});
  if (item.type != "IFCSPHERE") return std::nullopt;
  Polyline half = tessellate_arc(dvec3(0), {0, -size.x, 0}, {size.x, 0, 0}, 0, kPi, kIfcStepsPerTurn);
  half.back().x = 0;
  return revolved(half);
}

}  // namespace

Facets extruded(const IfcProfile& profile, const dmat4& frame, const dvec3& along) {
  return lofted(profile, profile, {frame, glm::translate(frame, along)}, true);
}

std::optional<Facets> ifc_swept_solid(IfcModel& model, const StepInstance& item) {
  const std::string_view type = item.type;
  std::vector<dmat4> frames;
  std::vector<IfcProfile> profiles;
  bool has_caps = true;
  if (type.starts_with("IFCEXTRUDEDAREASOLID")) {
    const dmat4 base = model.placement(item[1]);
    frames = {base, glm::translate(base, model.direction(item[2], {0, 0, 1}) * item[3].number())};
  } else if (type.starts_with("IFCREVOLVEDAREASOLID")) {
    frames =
        frames_around(model.placement(item[1]), model.placement(item[2]), item[3].number() * model.radians_per_unit);
    has_caps = frames.front() != frames.back();
  } else if (type == "IFCFIXEDREFERENCESWEPTAREASOLID" || type == "IFCSURFACECURVESWEPTAREASOLID") {
    const StepInstance guide = model.step[item[5]];
    const std::optional<dvec3> reference =
        guide.type == "IFCDIRECTION" ? std::optional(model.direction(item[5], {0, 0, 1}))
        : guide.type == "IFCPLANE"   ? std::optional(dvec3(model.placement(guide[0])[2]))
                                     : std::nullopt;
    if (!reference) model.skip(guide, "may be turned about its path");
    frames = frames_on_path(ifc_curve(model, item[2]), model.placement(item[1]), reference);
  } else if (type.starts_with("IFCSWEPTDISKSOLID")) {
    frames = frames_on_path(ifc_curve(model, item[0]), dmat4(1), std::nullopt);
    profiles = {profile_of_loops({circle_loop(item[1].number()), circle_loop(item[2].number())})};
  } else {
    return primitive_solid(model, item);
  }
  if (profiles.empty()) profiles = ifc_profiles(model, item[0]);
  const std::vector<IfcProfile> ends = type.ends_with("TAPERED") ? ifc_profiles(model, item[4]) : profiles;
  Facets facets;
  for (size_t i = 0; i < profiles.size(); ++i) {
    for (const Polyline& loop : profiles[i]) model.step.spend(loop.size() * (2 * frames.size() + profiles[i].size()));
    const bool has_end = i < ends.size() && has_same_points(profiles[i], ends[i]);
    if (!has_end) model.skip(item, "does not taper");
    Facets own = lofted(profiles[i], has_end ? ends[i] : profiles[i], frames, has_caps);
    orient_outward(own);
    facets.insert(facets.end(), own.begin(), own.end());
  }
  return facets;
}

}  // namespace durer
