// Durer's renderer as a library: build a scene, give it shaders, and render into your own framebuffer.
//
// The world is right-handed, the camera looks down -z in view space, and counter-clockwise is the front.
// Misuse throws std::invalid_argument. A file that cannot be read or written throws std::runtime_error.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "durer/shader.h"

namespace durer::api {

namespace detail {
struct TextureData;
struct MeshData;
struct RendererData;
}  // namespace detail

/// An image with its mip levels. Cheap to copy.
class DURER_API Texture {
 public:
  /// sRGB bytes R, G, B, A, top row first.
  Texture(int width, int height, std::span<const std::uint8_t> rgba);
  static Texture load(const std::filesystem::path& path);

  /// Linear colour and alpha: bilinear, repeating, with v upward and no mip-mapping.
  [[nodiscard]] Vec4 sample(Vec2 uv) const;

 private:
  friend class Mesh;
  Texture() = default;
  std::shared_ptr<const detail::TextureData> data_;
};

struct Material {
  Vec3 colour{1, 1, 1};
  Vec3 specular{};
  float shininess = 32;
  float opacity = 1;
  /// Its alpha cuts holes or blends.
  std::optional<Texture> texture{};
};

/// Triangles, prepared for drawing. Cheap to copy.
class DURER_API Mesh {
 public:
  /// Three indices a triangle; with none, the vertices are taken in threes.
  explicit Mesh(const std::vector<Vertex>& vertices, const std::vector<std::uint32_t>& indices = {},
                const Material& material = {});
  /// Reads an OBJ file with its materials and textures.
  static Mesh load(const std::filesystem::path& path);

  [[nodiscard]] Vec3 low_corner() const;
  [[nodiscard]] Vec3 high_corner() const;
  [[nodiscard]] const std::vector<std::string>& warnings() const;

 private:
  friend class Renderer;
  Mesh() = default;
  std::shared_ptr<const detail::MeshData> data_;
};

struct Object {
  Mesh mesh;
  Mat4 transform{};
  Shader shader{};
};

/// The sides of a view volume on its near plane. They need not be centred.
struct Window {
  float left = -1;
  float right = 1;
  float bottom = -1;
  float top = 1;
};

struct Camera {
  Vec3 position{0, 0, 1};
  Vec3 focal_point{};
  Vec3 up{0, 1, 0};
  /// Vertical, in degrees. An orthographic view shows the height that this shows at the focal point.
  float view_angle = 40;
  bool orthographic = false;
  /// Left out, they are fitted to the scene, and generously so where a vertex shader might move it.
  std::optional<float> near_distance{};
  std::optional<float> far_distance{};
  /// Replaces the view angle, and in perspective needs near_distance. It is widened about its middle to the
  /// framebuffer's proportions.
  std::optional<Window> window{};
};

/// A matt surface that faces a light shows its colour times the light's.
struct Light {
  /// The direction toward the light or, for a point light, its position.
  Vec3 place{0, 0, 1};
  Vec3 colour{1, 1, 1};
  bool is_point = false;
};

struct Scene {
  Camera camera{};
  std::vector<Object> objects{};
  /// At most eight. They and `ambient` are for the built-in shaders.
  std::vector<Light> lights{};
  Vec3 ambient{0.15F, 0.15F, 0.15F};
  Vec3 background{};
  bool cull_back_faces = false;
};

/// Memory of yours, top row first. Each pixel is the sRGB bytes R, G, B, A.
struct Framebuffer {
  std::uint32_t* pixels = nullptr;
  int width = 0;
  int height = 0;
  /// Pixels from one row to the next; 0 means `width`.
  std::size_t stride = 0;
  /// If given, receives Fragment::depth for each pixel, and 1 where there is nothing. It has the same stride.
  float* depth = nullptr;
};

/// Owns threads and working memory, so keep it between frames. Use it from one thread at a time.
class DURER_API Renderer {
 public:
  /// 0 uses every processor.
  explicit Renderer(int threads = 0);
  ~Renderer();
  Renderer(Renderer&& other) noexcept;
  Renderer& operator=(Renderer&& other) noexcept;

  /// Writes every pixel. An exception from a shader comes out here.
  void render(const Scene& scene, const Framebuffer& framebuffer);

 private:
  std::unique_ptr<detail::RendererData> data_;
};

DURER_API void save_png(const std::filesystem::path& path, const Framebuffer& framebuffer);

}  // namespace durer::api

// The extra namespace keeps these names apart from the library's inner ones. Write durer::Mesh, not durer::api::Mesh.
#ifndef DURER_BUILDING_LIBRARY
namespace durer {
using namespace api;
}
#endif
