#include "formats/vrml/vrml_extrusion.h"

#include <algorithm>

#include "formats/files/limits.h"
#include "renderer/scene/camera.h"

namespace durer {
namespace {

template <int kWidth>
std::vector<glm::vec<kWidth, double>> tuples_of(const VrmlField& field,
                                                std::vector<glm::vec<kWidth, double>> fallback) {
  if (field.numbers.size() < kWidth) return fallback;
  std::vector<glm::vec<kWidth, double>> tuples(field.numbers.size() / kWidth);
  for (size_t i = 0; i < tuples.size() * kWidth; ++i)
    tuples[i / kWidth][static_cast<int>(i % kWidth)] = field.numbers[i];
  return tuples;
}

/// Returns the axes of the cross-section's plane at each point: y runs along the spine, and z is perpendicular to its
/// curvature.
std::vector<dmat3> frames_along(const std::vector<dvec3>& spine) {
  const size_t last = spine.size() - 1;
  const bool is_closed = last > 1 && spine.front() == spine.back();
  std::vector<dmat3> frames(spine.size());
  for (size_t i = 0; i <= last; ++i) {
    const dvec3 ahead = spine[i < last ? i + 1 : is_closed ? 1 : i] - spine[i];
    const dvec3 behind = spine[i > 0 ? i - 1 : is_closed ? last - 1 : i] - spine[i];
    frames[i][1] = normalize_or(ahead - behind, i > 0 ? frames[i - 1][1] : dvec3(0, 1, 0));
    frames[i][2] = normalize_or(glm::cross(ahead, behind), dvec3(0));
  }
  const auto bend = std::find_if(frames.begin(), frames.end(), [](const dmat3& frame) { return frame[2] != dvec3(0); });
  // A straight spine uses the smallest rotation from +y.
  const dvec3 along = frames.front()[1];
  dvec3 across = bend != frames.end() ? (*bend)[2]
                                      : rotation_about(normalize_or(dvec3(along.z, 0, -along.x), dvec3(1, 0, 0)),
                                                       std::acos(std::clamp(along.y, -1.0, 1.0)))[2];
  for (dmat3& frame : frames) {
    if (frame[2] != dvec3(0)) across = glm::dot(frame[2], across) < 0 ? -frame[2] : frame[2];
    frame = {glm::cross(frame[1], across), frame[1], across};
  }
  return frames;
}

/// Returns the distance to each point of a polyline, as a fraction of its length.
template <class Points>
std::vector<double> fractions_along(const Points& points) {
  std::vector<double> fractions{0};
  for (size_t i = 1; i < points.size(); ++i)
    fractions.push_back(fractions.back() + glm::distance(points[i - 1], points[i]));
  const double length = std::max(fractions.back(), 1e-30);
  for (double& fraction : fractions) fraction /= length;
  return fractions;
}

}  // namespace

VrmlFaces faces_of_extrusion(const VrmlNode& node) {
  const auto section = tuples_of<2>(node["crossSection"], {{1, 1}, {1, -1}, {-1, -1}, {-1, 1}, {1, 1}});
  const auto spine = tuples_of<3>(node["spine"], {{0, 0, 0}, {0, 1, 0}});
  const auto scales = tuples_of<2>(node["scale"], {{1, 1}});
  const auto turns = tuples_of<4>(node["orientation"], {{0, 0, 1, 0}});
  const size_t width = section.size();
  VrmlFaces faces;
  if (uint64_t{width} * spine.size() > kMaxFaceCorners) return faces;
  const bool is_closed = section.front() == section.back();
  // The seam of a closed section shares its points, so that it is smoothed, but not its texture coordinates.
  const auto add = [&](size_t index, size_t uv) {
    faces.indices.push_back(static_cast<double>(is_closed && index % width == width - 1 ? index + 1 - width : index));
    faces.uv_indices.push_back(static_cast<double>(uv));
  };
  const auto end_face = [&] {
    faces.indices.push_back(-1);
    faces.uv_indices.push_back(-1);
  };
  const std::vector<double> around = fractions_along(section);
  const std::vector<double> along = fractions_along(spine);
  const std::vector<dmat3> frames = frames_along(spine);
  for (size_t i = 0; i < spine.size(); ++i) {
    const dvec4 turn = turns[std::min(i, turns.size() - 1)];
    const dmat3 axes =
        frames[i] * rotation_about(normalize_or(dvec3(turn), dvec3(0, 0, 1)), turn.w * node.radians_per_unit());
    for (size_t k = 0; k < width; ++k) {
      const dvec2 flat = section[k] * scales[std::min(i, scales.size() - 1)];
      const dvec3 point = spine[i] + axes * dvec3(flat.x, 0, flat.y);
      faces.points.insert(faces.points.end(), {point.x, point.y, point.z});
      faces.uvs.insert(faces.uvs.end(), {around[k], along[i]});
      if (i == 0 || k == 0) continue;
      const size_t own = i * width + k;
      for (const size_t corner : {own - width - 1, own - width, own, own - 1}) add(corner, corner);
      end_face();
    }
  }
  // The caps show the section's bounding square.
  DBox box;
  for (const dvec2& point : section) box.add(dvec3(point, 0));
  const double side = std::max({box.high.x - box.low.x, box.high.y - box.low.y, 1e-30});
  for (const dvec2& point : section)
    faces.uvs.insert(faces.uvs.end(), {(point.x - box.low.x) / side, (point.y - box.low.y) / side});
  const size_t cap_uvs = width * spine.size();
  const size_t corners = width - (is_closed ? 1 : 0);
  for (size_t k = corners; node.flag("beginCap") && k-- > 0;) add(k, cap_uvs + k);
  end_face();
  for (size_t k = 0; node.flag("endCap") && k < corners; ++k) add(cap_uvs - width + k, cap_uvs + k);
  return faces;
}

}  // namespace durer
