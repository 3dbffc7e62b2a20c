// A mesh as the readers deliver it, before it is split into clusters.
#pragma once

#include <array>
#include <vector>

#include "renderer/core/buffer.h"
#include "renderer/core/colour.h"

namespace durer {

enum class Primitive : uint8_t { Triangle, Line, Point };

/// A unit vector as three signed 10-bit fields, with x in the lowest bits. Zero means that there is no normal.
using PackedNormal = uint32_t;
inline constexpr float kNormalScale = 511;
/// A spare bit, which is set if the file had no normal and one was generated.
inline constexpr PackedNormal kGeneratedNormal = 1U << 30;

inline PackedNormal pack_normal(const vec3& unit) {
  // The value is biased to be positive, so that truncation rounds it to the nearest integer.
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
/// Bit k plus this is set where the edge lies on the boundary of a CAD model's face.
inline constexpr int kFaceBoundaryShift = 3;
/// Returns a triangle's flags after its second and third corners are swapped.
constexpr EdgeFlags reversed_edges(EdgeFlags edges) {
  return static_cast<EdgeFlags>((edges & 022) | (edges & 044) >> 2 | (edges & 011) << 2);
}

/// Faces with the same smoothing group, other than these two, share their generated normals.
inline constexpr uint32_t kFlatGroup = 0;
inline constexpr uint32_t kSmoothByAngle = 0xFFFFFFFF;

/// Rare attributes are stored in planes of four floats for each vertex. The first plane has the file's tangents, with
/// the bitangent's sign in w. Each other plane has two further UV sets.
inline constexpr size_t kTangentPlane = 0;
inline constexpr size_t kExtraPlanes = 4;
inline constexpr int kMaxUvSets = 2 * kExtraPlanes - 1;
/// An unused plane is empty.
using ExtraPlanes = std::array<Buffer<vec4>, kExtraPlanes>;

/// These return the plane of a UV set other than the first, and the component of that plane that holds u.
constexpr size_t plane_of_uv_set(int set) { return static_cast<size_t>(set + 1) / 2; }
constexpr int component_of_uv_set(int set) { return (set + 1) % 2 * 2; }

/// A mesh's scalar fields are stored as the components of its further UV sets, so that they are interpolated,
/// simplified and cached like any UVs, and a palette can be applied as a texture.
inline constexpr size_t kMaxScalarFields = 2 * (size_t{kMaxUvSets} - 1);
constexpr int uv_set_of_scalar(size_t field) { return 1 + static_cast<int>(field / 2); }
constexpr size_t plane_of_scalar(size_t field) { return 1 + field / 4; }

/// Transforms a tangent, and flips its sign if the transform mirrors.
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
  Buffer<Rgba> colours;  ///< There is one colour for each position, or none.
  ExtraPlanes extras;    ///< Each plane has one value for each position, or none.
  Buffer<vec2> uvs;

  std::vector<Run> runs;
  Buffer<Corners> corners;  ///< These are indices into `positions`.
  // Each of the following arrays has one entry for each primitive, or is empty.
  Buffer<Corners> corner_uvs;  ///< These are indices into `uvs`, or kNoIndex.
  Buffer<std::array<PackedNormal, 3>> corner_normals;
  Buffer<EdgeFlags> edges;
  Buffer<uint32_t> smoothing_groups;
};

/// Appends a run, or extends the last run if its properties are the same.
inline void append_run(std::vector<Mesh::Run>& runs, const Mesh::Run& run) {
  if (runs.empty() || runs.back().material != run.material || runs.back().primitive != run.primitive ||
      runs.back().node != run.node || runs.back().has_tangents != run.has_tangents)
    return runs.push_back(run);
  runs.back().count += run.count;
}

}  // namespace durer
