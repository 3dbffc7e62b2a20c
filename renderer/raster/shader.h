// The programmable stages. A shader is called for a batch of vertices, or of pixels that share one surface, on many
// threads at once.
#pragma once

#include <array>

#include "renderer/material/material.h"
#include "renderer/scene/geometry.h"

namespace durer {

struct Surface {
  const Material* material = nullptr;
  const Submesh* submesh = nullptr;
  /// From lengths in the mesh's own units, and in its asset's, to shading space.
  float mesh_scale = 1;
  float asset_scale = 1;
};

/// What a shader wants interpolated for a surface. What it does not ask for costs nothing.
struct ShaderNeeds {
  bool position_and_normal = false;
  /// A bit for each set of texture coordinates.
  uint32_t uv_sets = 0;
  bool colour = false;
  /// The file's, or else those of the set `tangent_uv_set`, which must be among `uv_sets`.
  bool tangents = false;
  int tangent_uv_set = 0;
  /// With position_and_normal: the triangle's own normal, where the file gave none.
  bool flat_normals = false;
  /// These two need position_and_normal as well.
  bool face_normal = false;
  bool corners = false;
  /// `triangle`, and the corner weights 1 and 2, in place of position and normal.
  bool triangle = false;
  /// What the shader's own vertex stage made, and `screen`, in place of position and normal.
  bool varyings = false;
  /// With varyings: how they change from pixel to pixel.
  bool varying_derivatives = false;
  /// With position_and_normal: `screen`.
  bool screen = false;
  /// The shader sets alpha: 0 discards a pixel, and values below 1 blend it with what lies behind.
  bool see_through = false;
  /// It shows a picture of what lies behind it, and so is left out of that picture.
  bool refracts = false;

  [[nodiscard]] bool uv() const { return (uv_sets & 1) != 0; }
};

inline constexpr int kBatchCapacity = 256;

/// One set of texture coordinates for a batch of pixels, and how they change from one pixel to the next.
struct UvValues {
  std::array<std::array<float, kBatchCapacity>, 2> uv;
  std::array<std::array<float, kBatchCapacity>, 2> per_x;
  std::array<std::array<float, kBatchCapacity>, 2> per_y;
};

/// An array for each quantity. Only the first `count` pixels are in use; some of those may be padding that repeats
/// a neighbour's triangle, and their results are dropped.
struct alignas(64) FragmentBatch {
  static constexpr int kCapacity = kBatchCapacity;
  static constexpr int kMostVaryings = 16;
  static constexpr uint32_t kBackFace = 0x80000000;
  using Values = std::array<float, kCapacity>;

  // Inputs, in shading space.
  std::array<Values, 3> position;
  /// Of any length, and reversed on a back face.
  std::array<Values, 3> normal;
  std::array<UvValues, kMostUvSets> uv_sets;
  /// Linear, and alpha.
  std::array<Values, 4> colour;
  /// The directions, of any length, in which u and v grow.
  std::array<Values, 3> tangent;
  std::array<Values, 3> bitangent;

  /// The triangle's own, of any length, on the side that is seen.
  std::array<Values, 3> face_normal;
  /// For each of the triangle's corners.
  std::array<std::array<Values, 3>, 3> corner_position;
  std::array<std::array<Values, 3>, 3> corner_normal;
  std::array<Values, 3> corner_weight;
  /// Counted from DrawCall::first_triangle, with kBackFace added where that is the side seen.
  std::array<uint32_t, kCapacity> triangle;
  std::array<Values, kMostVaryings> varyings;
  /// The pixel's x and y, its depth from 0 (near) to 1 (far), and 1 on a front face or -1 on a back one.
  std::array<Values, 4> screen;

  // Outputs.
  std::array<Values, 3> radiance;
  Values alpha;

  /// A multiple of the vector width.
  int count = 0;
  /// Whether each vector of pixels lies within one primitive.
  bool is_uniform = false;
  /// Set while testing which pixels are discarded; `radiance` is then not read.
  bool alpha_only = false;

  // Last, since they are large and seldom used.
  alignas(64) std::array<Values, kMostVaryings> varyings_per_x;
  std::array<Values, kMostVaryings> varyings_per_y;
};

struct VertexBatch {
  std::span<const Vertex> vertices;
  /// Beside `vertices`; null for a mesh with none.
  const VertexAttributes* attributes = nullptr;
  /// From stored positions to the asset's coordinates.
  dmat4 to_asset{1};
  // Outputs: a position in clip space for each vertex, and its varyings in an array for each four.
  vec4* clip = nullptr;
  std::array<vec4*, FragmentBatch::kMostVaryings / 4> varyings{};
};

class Shader {
 public:
  virtual ~Shader() = default;

  /// Without a vertex stage of its own, a shader's vertices go through the job's matrices, and only where they may
  /// show.
  [[nodiscard]] virtual bool has_vertex_stage() const { return false; }
  [[nodiscard]] virtual int varying_count() const { return 0; }
  virtual void shade_vertices(const VertexBatch& /*batch*/) const {}

  [[nodiscard]] virtual ShaderNeeds needs(const Surface& surface) const = 0;
  virtual void shade(const Surface& surface, FragmentBatch& batch) const = 0;
};

}  // namespace durer
