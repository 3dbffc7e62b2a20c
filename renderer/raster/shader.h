// The programmable stages. A shader is called for a batch of vertices, or of pixels that share one surface, on many
// threads at once.
#pragma once

#include <array>
#include <optional>

#include "renderer/geometry/geometry.h"
#include "renderer/material/material.h"

namespace durer {

struct Surface {
  const Material* material = nullptr;
  const Submesh* submesh = nullptr;
  /// The factors that convert lengths in the mesh's units, and in its asset's units, to shading space.
  float mesh_scale = 1;
  float asset_scale = 1;
};

struct TextureFilter;

/// A shader's promise that a surface's radiance is a smooth function of position and normal, and at most an affine
/// function of one texture. The rasteriser may then shade a few points of a triangle and interpolate; see planar.h.
struct SmoothRadiance {
  /// The angle in radians by which the normal and the half vector may turn between shaded points without hiding a
  /// highlight. With 0, every pixel is shaded.
  float max_spread = 0;
  /// The sRGB texture, or null. It uses the first UV set. See FragmentBatch::base_texel.
  const TextureMap* base_map = nullptr;
  const TextureFilter* filter = nullptr;
};

/// The attributes that a shader needs for a surface. Attributes that it does not request cost nothing.
struct ShaderNeeds {
  bool position_and_normal = false;
  /// A bit for each set of texture coordinates.
  uint32_t uv_sets = 0;
  bool colour = false;
  /// Requests the file's tangents. If there are none, they are derived from the UV set `tangent_uv_set`, which must be
  /// in `uv_sets`.
  bool tangents = false;
  int tangent_uv_set = 0;
  /// With position_and_normal, this requests the face normal wherever the file gave no normal.
  bool flat_normals = false;
  /// These two need position_and_normal as well.
  bool face_normal = false;
  bool corners = false;
  /// Requests `triangle` and barycentrics 1 and 2, in place of position and normal.
  bool triangle = false;
  /// Requests the outputs of the shader's vertex stage and `screen`, in place of position and normal.
  bool varyings = false;
  /// With `varyings`, this requests their screen-space derivatives.
  bool varying_derivatives = false;
  /// With position_and_normal, this requests `screen`.
  bool screen = false;
  /// The shader sets alpha: 0 discards a pixel, and values below 1 blend it with what lies behind.
  bool uses_alpha = false;
  /// The surface samples the transmission buffer, and is therefore not drawn into it.
  bool refracts = false;
  SmoothRadiance smooth;

  [[nodiscard]] bool uv() const { return (uv_sets & 1) != 0; }
};

inline constexpr int kBatchCapacity = 256;

/// One UV set for a batch of pixels, and its screen-space derivatives.
struct UvValues {
  std::array<std::array<float, kBatchCapacity>, 2> uv;
  std::array<std::array<float, kBatchCapacity>, 2> per_x;
  std::array<std::array<float, kBatchCapacity>, 2> per_y;
};

/// A batch of fragments, as a structure of arrays. Only the first `count` entries are in use. Some of those may be
/// padding that repeats a neighbour's triangle, and their results are discarded.
struct alignas(64) FragmentBatch {
  static constexpr int kCapacity = kBatchCapacity;
  static constexpr int kMaxVaryings = 16;
  static constexpr uint32_t kBackFace = 0x80000000;
  using Values = std::array<float, kCapacity>;

  // The inputs follow. Positions and directions are in shading space.
  std::array<Values, 3> position;
  /// The normal is not normalised, and is reversed on a back face.
  std::array<Values, 3> normal;
  std::array<UvValues, kMaxUvSets> uv_sets;
  /// The vertex colour in linear light, and its alpha.
  std::array<Values, 4> colour;
  /// The directions in which u and v increase. They are not normalised.
  std::array<Values, 3> tangent;
  std::array<Values, 3> bitangent;

  /// The geometric normal on the visible side. It is not normalised.
  std::array<Values, 3> face_normal;
  /// The position, normal and barycentric weight of each of the triangle's corners.
  std::array<std::array<Values, 3>, 3> corner_position;
  std::array<std::array<Values, 3>, 3> corner_normal;
  std::array<Values, 3> corner_weight;
  /// The triangle's index, counted from DrawCall::first_triangle, with kBackFace set if its back is visible.
  std::array<uint32_t, kCapacity> triangle;
  std::array<Values, kMaxVaryings> varyings;
  /// The pixel's x and y, its depth from 0 (near) to 1 (far), and 1 on a front face or -1 on a back one.
  std::array<Values, 4> screen;

  // The outputs follow.
  std::array<Values, 3> radiance;
  Values alpha;

  /// The count is a multiple of the SIMD width.
  int count = 0;
  /// True if each vector of pixels lies within one primitive.
  bool is_uniform = false;
  /// This is set during the alpha test, when `radiance` is not read.
  bool alpha_only = false;
  /// If this is set, the shader must use it as the linear value of SmoothRadiance::base_map. There are then no UVs.
  std::optional<float> base_texel;

  // These come last, because they are large and seldom used.
  alignas(64) std::array<Values, kMaxVaryings> varyings_per_x;
  std::array<Values, kMaxVaryings> varyings_per_y;
};

struct VertexBatch {
  std::span<const Vertex> vertices;
  /// This is parallel to `vertices`, or null if the mesh has no attributes.
  const VertexAttributes* attributes = nullptr;
  /// The transform from stored coordinates to the asset's.
  dmat4 to_asset{1};
  // The outputs: a clip-space position for each vertex, and one array for every four varyings.
  vec4* clip = nullptr;
  std::array<vec4*, FragmentBatch::kMaxVaryings / 4> varyings{};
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
