#include "renderer/mesh/normals.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "renderer/mesh/weld.h"

namespace durer {
namespace {

/// The corners that lack a normal, as 3 * triangle + corner, grouped by welded position.
struct Fans {
  Buffer<uint32_t> starts;
  Buffer<uint32_t> corners;
};

template <class Visit>
void for_each_bare_corner(const Mesh& mesh, const Visit& visit) {
  uint32_t triangle = 0;
  for (const Mesh::Run& run : mesh.runs) {
    const uint32_t end = triangle + run.count;
    for (; run.primitive == Primitive::Triangle && triangle < end; ++triangle) {
      for (uint32_t k = 0; k < 3; ++k) {
        if (mesh.corner_normals.empty() || mesh.corner_normals[triangle][k] == 0) visit(triangle, k);
      }
    }
    triangle = end;
  }
}

bool lacks_normals(const Mesh& mesh) {
  size_t first = 0;
  return std::any_of(mesh.runs.begin(), mesh.runs.end(), [&](const Mesh::Run& run) {
    const size_t begin = std::exchange(first, first + run.count);
    const auto is_bare = [](const std::array<PackedNormal, 3>& normals) {
      return normals[0] == 0 || normals[1] == 0 || normals[2] == 0;
    };
    return run.primitive == Primitive::Triangle && run.count > 0 &&
           (mesh.corner_normals.empty() ||
            std::any_of(mesh.corner_normals.data() + begin, mesh.corner_normals.data() + first, is_bare));
  });
}

Fans gather_fans(const Mesh& mesh, Progress& progress) {
  // Files converted from STL repeat each position for every face that touches it.
  const Buffer<uint32_t> welded = first_equal_positions(mesh.positions);
  progress.report(0.2);
  Fans fans;
  fans.starts.assign(mesh.positions.size() + 2, 0);
  for_each_bare_corner(mesh,
                       [&](uint32_t triangle, uint32_t k) { ++fans.starts[welded[mesh.corners[triangle][k]] + 2]; });
  std::partial_sum(fans.starts.begin(), fans.starts.end(), fans.starts.begin());
  fans.corners.resize(fans.starts.back());
  progress.report(0.3);
  for_each_bare_corner(mesh, [&](uint32_t triangle, uint32_t k) {
    fans.corners[fans.starts[welded[mesh.corners[triangle][k]] + 1]++] = 3 * triangle + k;
  });
  return fans;
}

struct FanFace {
  vec3 unit;
  float area;
  uint32_t group;
  uint32_t corner;
};
using Fan = std::span<const FanFace>;

/// Returns each primitive's unit normal in xyz and its area in w.
Buffer<vec4> find_faces(const Mesh& mesh, ThreadPool& pool) {
  Buffer<vec4> faces(mesh.corners.size());
  pool.for_ranges(faces.size(), 1 << 14, [&](size_t begin, size_t end) {
    for (size_t i = begin; i < end; ++i) {
      const auto [a, b, c] = mesh.corners[i];
      const dvec3 normal =
          glm::cross(dvec3(mesh.positions[b] - mesh.positions[a]), dvec3(mesh.positions[c] - mesh.positions[a]));
      const double area = glm::length(normal);
      faces[i] = area > 0 ? vec4(normal * (1 / area), area) : vec4(0);
    }
  });
  return faces;
}

/// This is equivalent to normalize_or(), but faster if the length is in a safe range.
vec3 normalize_sum_or(const vec3& sum, const vec3& fallback) {
  const float square = glm::dot(sum, sum);
  return square > 1e-30F && square < 1e30F ? sum * (1 / std::sqrt(square)) : normalize_or(sum, fallback);
}

void set_normal(Mesh& mesh, const FanFace& face, PackedNormal normal) {
  mesh.corner_normals[face.corner / 3][face.corner % 3] = normal | kGeneratedNormal;
}

constexpr vec3 kAnyDirection{0, 0, 1};

void smooth_by_angle(Mesh& mesh, Fan fan) {
  static const float kMinCosine = std::cos(glm::radians(kCreaseAngle));
  // The tip of a cone can have any number of faces; a sample of them keeps the work linear.
  constexpr size_t kMaxNeighbours = 64;
  const size_t step = divide_up(fan.size(), kMaxNeighbours);
  for (const FanFace& face : fan) {
    const float min_value = face.area == 0 ? -2 : kMinCosine;
    vec3 sum(0);
    for (size_t i = 0; i < fan.size(); i += step) {
      const bool is_near = glm::dot(face.unit, fan[i].unit) >= min_value;
      // The condition is unpredictable, so this avoids a branch.
      sum += fan[i].unit * (fan[i].area * static_cast<float>(is_near));
    }
    set_normal(mesh, face, pack_normal(normalize_sum_or(sum, face.area > 0 ? face.unit : kAnyDirection)));
  }
}

void smooth_one_group(Mesh& mesh, Fan fan) {
  // Faces within half the crease angle of their mean are within the whole angle of each other.
  static const float kHalfAngleCosine = std::cos(glm::radians(kCreaseAngle / 2));
  const uint32_t group = fan.front().group;
  vec3 sum(0);
  for (const FanFace& face : fan) sum += face.unit * face.area;
  const vec3 mean = normalize_sum_or(sum, vec3(0));
  const auto is_near_mean = [&](const FanFace& face) { return glm::dot(face.unit, mean) >= kHalfAngleCosine; };

  if (group == kFlatGroup) {
    for (const FanFace& face : fan) set_normal(mesh, face, pack_normal(face.area > 0 ? face.unit : kAnyDirection));
  } else if (mean == vec3(0) || (group == kSmoothByAngle && !std::all_of(fan.begin(), fan.end(), is_near_mean))) {
    smooth_by_angle(mesh, fan);
  } else {
    const PackedNormal normal = pack_normal(mean);
    for (const FanFace& face : fan) set_normal(mesh, face, normal);
  }
}

void smooth_fan(Mesh& mesh, std::span<FanFace> fan) {
  if (mesh.smoothing_groups.empty() && !fan.empty()) return smooth_one_group(mesh, fan);
  std::sort(fan.begin(), fan.end(), [](const FanFace& a, const FanFace& b) { return a.group < b.group; });
  for (size_t begin = 0, end = 0; begin < fan.size(); begin = end) {
    while (end < fan.size() && fan[end].group == fan[begin].group) ++end;
    smooth_one_group(mesh, Fan(fan).subspan(begin, end - begin));
  }
}

}  // namespace

void generate_normals(Mesh& mesh, ThreadPool& pool, Progress& progress) {
  if (!lacks_normals(mesh)) return;

  const Fans fans = gather_fans(mesh, progress);
  if (mesh.corner_normals.empty()) mesh.corner_normals.assign(mesh.corners.size(), {});
  const Buffer<vec4> faces = find_faces(mesh, pool);
  const size_t count = mesh.positions.size();
  pool.for_ranges(count, 1 << 13, [&](size_t begin, size_t end) {
    progress.report(0.5 + 0.5 * static_cast<double>(begin) / static_cast<double>(count));
    Buffer<FanFace> fan;
    for (size_t position = begin; position < end; ++position) {
      const uint32_t* next = fans.corners.data() + fans.starts[position];
      fan.resize(fans.starts[position + 1] - fans.starts[position]);
      for (FanFace& face : fan) {
        const uint32_t corner = *next++;
        face = {faces[corner / 3], faces[corner / 3].w,
                mesh.smoothing_groups.empty() ? kSmoothByAngle : mesh.smoothing_groups[corner / 3], corner};
      }
      smooth_fan(mesh, fan);
    }
  });
}

}  // namespace durer
