// Shaders of your own, written for one vertex and one pixel at a time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

#include "durer/maths.h"

#if defined(_WIN32) && defined(DURER_BUILDING_LIBRARY)
#define DURER_API __declspec(dllexport)
#elif defined(_WIN32)
#define DURER_API
#else
#define DURER_API __attribute__((visibility("default")))
#endif

namespace durer::api {

/// Colours are linear everywhere in this interface; only textures and the framebuffer hold sRGB.
struct Vertex {
  Vec3 position{};
  /// If the normal is zero, one is generated.
  Vec3 normal{};
  Vec2 uv{};
  Vec3 colour{1, 1, 1};
};

/// A vertex in the mesh's own coordinates.
struct VertexInput : Vertex {
  /// The vertex's index in the array that the mesh was made from, by which you can look up your own attributes.
  std::uint32_t index = 0;
};

/// Clip space has -w <= x, y <= w, with y upward, and reversed depth: z = w on the near plane and 0 on the far one.
struct Transforms {
  Mat4 object_to_world{};
  Mat4 world_to_view{};
  Mat4 view_to_clip{};
  Mat4 object_to_clip{};
};

/// A diffuse surface that faces a light shows its colour times the light's.
struct Light {
  /// The direction toward the light or, for a point light, its position.
  Vec3 place{0, 0, 1};
  Vec3 colour{1, 1, 1};
  bool is_point = false;
};

inline constexpr std::size_t kMostSceneLights = 8;

struct Fragment {
  /// The pixel's centre, from the top left of the framebuffer.
  Vec2 pixel{};
  /// The depth z / w, remapped to run from 0 on the near plane to 1 on the far plane.
  float depth = 0;
  bool front_facing = true;
  /// The material's colour times its mip-mapped texture times the vertex colour, and its opacity.
  Vec3 base_colour{};
  float opacity = 1;
  /// The scene's lights, in world space.
  std::span<const Light> lights{};
  Vec3 ambient{};
  Vec3 eye{};
};

/// How a shader's varyings change from this pixel to the next on the right, and to the next below.
template <class Varyings>
struct Derivatives {
  Varyings per_x{};
  Varyings per_y{};
};

/// The surface point that a shader from make_fragment_shader() receives, in world space.
struct SurfacePoint {
  Vec3 position{};
  /// The unit normal on the visible side. It is zero on a line or a point that has no normal.
  Vec3 normal{};
  Vec2 uv{};
  /// The screen-space derivatives of uv, for Texture::sample().
  Vec2 uv_per_x{};
  Vec2 uv_per_y{};
  /// The unshadowed fraction of each of Fragment::lights. It is 1 unless RenderOptions::shadows is set.
  std::array<float, kMostSceneLights> lit{};
};

inline constexpr std::size_t kMostVaryings = 16;

/// The implementation of make_shader(). Do not use it directly.
namespace detail {

struct FragmentArrays {
  std::size_t count;
  std::array<const float*, kMostVaryings> varyings;
  std::array<const float*, 4> screen;  // These are x, y, depth, and a value that is above 0 on a front face.
  std::array<const float*, 4> base;
  std::array<float*, 4> result;
  // Members are only ever added at the end, so that programs compiled with fewer keep working.
  std::span<const Light> lights;
  Vec3 ambient;
  Vec3 eye;
  std::array<const float*, kMostVaryings> varyings_per_x;
  std::array<const float*, kMostVaryings> varyings_per_y;
  std::array<const float*, kMostSceneLights> lit;
};

class Program {
 public:
  virtual ~Program() = default;
  [[nodiscard]] virtual std::size_t varying_count() const = 0;
  [[nodiscard]] virtual bool is_see_through() const = 0;
  virtual void shade_vertices(std::span<const VertexInput> vertices, const Transforms& transforms, Vec4* clip,
                              float* varyings) const = 0;
  virtual void shade_fragments(const FragmentArrays& arrays) const = 0;
};

constexpr Vec4 with_alpha(Vec3 colour) { return point(colour); }
constexpr Vec4 with_alpha(Vec4 colour) { return colour; }
template <class Colour>
constexpr Vec4 with_alpha(const std::optional<Colour>& colour) {
  return colour ? with_alpha(*colour) : Vec4{};
}

enum class ProgramKind { Plain, WithDerivatives, FragmentOnly };

/// Tells the library what the program needs. Program itself can gain no function without breaking compiled users.
DURER_API std::shared_ptr<const Program> marked(std::shared_ptr<const Program> program, ProgramKind kind);

/// Makes pixel i of a struct of floats out of an array for each float.
template <class Floats, std::size_t kCount>
Floats gathered(const std::array<const float*, kMostVaryings>& arrays, std::size_t i) {
  std::array<float, kCount + 1> floats{};
  for (std::size_t k = 0; k != kCount; ++k) floats[k] = arrays[k][i];
  Floats result{};
  std::memcpy(static_cast<void*>(&result), floats.data(), kCount * sizeof(float));
  return result;
}

/// Calls shade(arrays, i, fragment) for each pixel, and stores the colours.
template <class Shade>
void shade_each(const FragmentArrays& arrays, const Shade& shade) {
  const FragmentArrays a = arrays;  // The stores cannot alias this copy, which lets the compiler vectorise.
  for (std::size_t i = 0; i < a.count; ++i) {
    const Fragment fragment{{a.screen[0][i], a.screen[1][i]},
                            a.screen[2][i],
                            a.screen[3][i] > 0,
                            {a.base[0][i], a.base[1][i], a.base[2][i]},
                            a.base[3][i],
                            a.lights,
                            a.ambient,
                            a.eye};
    const Vec4 colour = with_alpha(shade(a, i, fragment));
    a.result[0][i] = colour.x;
    a.result[1][i] = colour.y;
    a.result[2][i] = colour.z;
    a.result[3][i] = colour.w;
  }
}

template <class FragmentShader>
class FragmentProgramOf final : public Program {
 public:
  explicit FragmentProgramOf(FragmentShader fragment) : fragment_(std::move(fragment)) {}

  [[nodiscard]] std::size_t varying_count() const override { return kCount; }
  [[nodiscard]] bool is_see_through() const override {
    return !std::is_same_v<std::invoke_result_t<const FragmentShader&, const SurfacePoint&, const Fragment&>, Vec3>;
  }
  void shade_vertices(std::span<const VertexInput> /*vertices*/, const Transforms& /*transforms*/, Vec4* /*clip*/,
                      float* /*varyings*/) const override {}
  void shade_fragments(const FragmentArrays& arrays) const override {
    shade_each(arrays, [this](const FragmentArrays& a, std::size_t i, const Fragment& fragment) {
      auto point = gathered<SurfacePoint, kCount>(a.varyings, i);
      for (std::size_t k = 0; k != kMostSceneLights; ++k) point.lit[k] = a.lit[k][i];
      return fragment_(std::as_const(point), fragment);
    });
  }

 private:
  static constexpr std::size_t kCount = offsetof(SurfacePoint, lit) / sizeof(float);

  FragmentShader fragment_;
};

template <class Varyings, class VertexShader, class FragmentShader>
class ProgramOf final : public Program {
 public:
  static constexpr bool kTakesDerivatives =
      !std::is_invocable_v<const FragmentShader&, const Varyings&, const Fragment&>;

  ProgramOf(VertexShader vertex, FragmentShader fragment)
      : vertex_(std::move(vertex)), fragment_(std::move(fragment)) {}

  [[nodiscard]] std::size_t varying_count() const override { return kCount; }
  [[nodiscard]] bool is_see_through() const override {
    return !std::is_same_v<decltype(shade_one(FragmentArrays{}, 0, Fragment{})), Vec3>;
  }

  void shade_vertices(std::span<const VertexInput> vertices, const Transforms& transforms, Vec4* clip,
                      float* varyings) const override {
    for (std::size_t i = 0; i < vertices.size(); ++i) {
      Varyings made{};
      clip[i] = vertex_(vertices[i], transforms, made);
      std::memcpy(varyings + i * kCount, &made, kCount * sizeof(float));
    }
  }

  void shade_fragments(const FragmentArrays& arrays) const override {
    shade_each(arrays, [this](const FragmentArrays& a, std::size_t i, const Fragment& fragment) {
      return shade_one(a, i, fragment);
    });
  }

 private:
  [[nodiscard]] auto shade_one(const FragmentArrays& a, std::size_t i, const Fragment& fragment) const {
    const auto varyings = gathered<Varyings, kCount>(a.varyings, i);
    if constexpr (kTakesDerivatives) {
      const Derivatives<Varyings> derivatives{gathered<Varyings, kCount>(a.varyings_per_x, i),
                                              gathered<Varyings, kCount>(a.varyings_per_y, i)};
      return fragment_(varyings, fragment, derivatives);
    } else {
      return fragment_(varyings, fragment);
    }
  }

  static constexpr std::size_t kCount = sizeof(Varyings) / sizeof(float);
  static_assert(std::is_trivially_copyable_v<Varyings> &&
                    (std::is_empty_v<Varyings> || alignof(Varyings) == alignof(float)),
                "varyings must be made of floats, such as float, Vec2, Vec3 and Vec4");
  static_assert(kCount <= kMostVaryings, "at most 16 floats can pass from the vertex to the fragment shader");

  VertexShader vertex_;
  FragmentShader fragment_;
};

}  // namespace detail

enum class BuiltIn { BlinnPhong, Phong, Lambert, Gouraud, Flat, Unlit, Normals, Pbr };

/// One of the built-in shaders, or one from make_shader(). Copies are cheap.
struct Shader {
  Shader(BuiltIn which = BuiltIn::BlinnPhong) : built_in(which) {}
  explicit Shader(std::shared_ptr<const detail::Program> own) : program(std::move(own)) {}

  BuiltIn built_in = BuiltIn::BlinnPhong;
  std::shared_ptr<const detail::Program> program{};
};

struct NoVaryings {};

/// `Varyings` is a struct of up to 16 floats, which are interpolated with perspective correction.
///
///   vertex:   (const VertexInput&, const Transforms&, Varyings& out) -> Vec4, the position in clip space
///   fragment: (const Varyings&, const Fragment&) -> Vec3 (opaque), Vec4 (with alpha), or a std::optional of
///             either, where std::nullopt discards the pixel. It may take a const Derivatives<Varyings>& as well.
///
/// Both run on many threads, in any order, perhaps more than once for a vertex or pixel, and also for pixels just
/// outside a triangle whose results are dropped. So they should only compute, and change nothing.
template <class Varyings = NoVaryings, class VertexShader, class FragmentShader>
Shader make_shader(VertexShader vertex, FragmentShader fragment) {
  using Made = detail::ProgramOf<Varyings, VertexShader, FragmentShader>;
  return Shader(
      detail::marked(std::make_shared<Made>(std::move(vertex), std::move(fragment)),
                     Made::kTakesDerivatives ? detail::ProgramKind::WithDerivatives : detail::ProgramKind::Plain));
}

/// Makes a shader without a vertex stage, so that its meshes keep cluster culling and LODs.
///
/// fragment: (const SurfacePoint&, const Fragment&) -> a colour, as for make_shader()
template <class FragmentShader>
Shader make_fragment_shader(FragmentShader fragment) {
  return Shader(detail::marked(std::make_shared<detail::FragmentProgramOf<FragmentShader>>(std::move(fragment)),
                               detail::ProgramKind::FragmentOnly));
}

}  // namespace durer::api
