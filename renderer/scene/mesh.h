// Geometry as readers deliver it, before it is cut into clusters.
#pragma once

#include <array>
#include <vector>

#include "renderer/core/buffer.h"
#include "renderer/core/colour.h"

namespace durer {

enum class Primitive : uint8_t { Triangle, Line, Point };

/// A unit vector as three signed 10-bit fields, x lowest. Zero means that there is none.
using PackedNormal = uint32_t;
inline constexpr float kNormalScale = 511;
/// A spare bit, set where the file gave no normal and one was generated.
inline constexpr PackedNormal kGeneratedNormal = 1U << 30;

inline PackedNormal pack_normal(const vec3& unit) {
  // Shifted to be positive, so that the conversion's truncation rounds to nearest.
  const auto field = [](float value) { return (static_cast<uint32_t>(value * kNormalScale + 512.5F) - 512) & 1023; };
  return field(unit.x) | field(unit.y) << 10 | field(unit.z) << 20;
}

inline vec3 unpack_normal(PackedNormal packed) {
  const auto field = [packed](int shift) { return static_cast<int32_t>(packed << (22 - shift)) >> 22; };
  return vec3(field(0), field(10), field(20)) / kNormalScale;
}

using Corners = std::array<uint32_t, 3>;
inline constexpr uint32_t kNoIndex = 0xFFFFFFFF;

/// Bit k is set where the edge from corner k to the next belongs to the original polygon, not to its triangulation.
using EdgeFlags = uint8_t;
inline constexpr EdgeFlags kAllEdges = 7;

/// Faces with the same smoothing group, other than these two, share their generated normals.
inline constexpr uint32_t kFlatGroup = 0;
inline constexpr uint32_t kSmoothByAngle = 0xFFFFFFFF;

/// Attributes that few meshes have lie in planes of four floats a vertex. The first has the file's tangents, with the
/// bitangent's sign in w. Each of the others has two further sets of texture coordinates.
inline constexpr size_t kTangentPlane = 0;
inline constexpr size_t kExtraPlanes = 4;
inline constexpr int kMostUvSets = 2 * kExtraPlanes - 1;
/// An unused plane is empty.
using ExtraPlanes = std::array<Buffer<vec4>, kExtraPlanes>;

/// For sets from 1 on: their plane, and where in it u lies.
constexpr size_t plane_of_uv_set(int set) { return static_cast<size_t>(set + 1) / 2; }
constexpr int component_of_uv_set(int set) { return (set + 1) % 2 * 2; }

/// Under a transform that may mirror it.
inline vec4 transformed_tangent(const dmat3& linear, const vec4& tangent) {
  return {normalize_or(linear * dvec3(tangent), dvec3(0)), glm::determinant(linear) < 0 ? -tangent.w : tangent.w};
}

/// Every primitive has three corners: a line repeats its second and a point its only one.
struct Mesh {
  /// Consecutive primitives of one kind, material and node.
  struct Run {
    uint32_t count = 0;
    uint32_t material = 0;
    Primitive primitive = Primitive::Triangle;
    uint32_t node = 0;
    bool has_tangents = false;
  };

  Buffer<vec3> positions;
  Buffer<Rgba> colours;  ///< one for each position, or none
  ExtraPlanes extras;    ///< the same
  Buffer<vec2> uvs;

  std::vector<Run> runs;
  Buffer<Corners> corners;  ///< into positions
  // The rest have one entry for each primitive, or none.
  Buffer<Corners> corner_uvs;  ///< into uvs, or kNoIndex
  Buffer<std::array<PackedNormal, 3>> corner_normals;
  Buffer<EdgeFlags> edges;
  Buffer<uint32_t> smoothing_groups;
};

/// Lengthens the last run instead, if it is of the same kind.
inline void append_run(std::vector<Mesh::Run>& runs, const Mesh::Run& run) {
  if (runs.empty() || runs.back().material != run.material || runs.back().primitive != run.primitive ||
      runs.back().node != run.node || runs.back().has_tangents != run.has_tangents)
    return runs.push_back(run);
  runs.back().count += run.count;
}

}  // namespace durer
