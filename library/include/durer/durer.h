// Durer's renderer as a library: build a scene, give it shaders, and render into your own framebuffer.
//
// The world is right-handed, the camera looks down -z in view space, and counter-clockwise is the front.
// Misuse throws std::invalid_argument. A file that cannot be read or written throws std::runtime_error.
#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>
#include <vector>

#include "durer/shader.h"

namespace durer::api {

namespace detail {
struct TextureData;
struct MeshData;
struct RendererData;
struct ProgressData;
struct EnvironmentData;
}  // namespace detail

/// Thrown by work whose Progress was cancelled.
class DURER_API Cancelled : public std::runtime_error {
 public:
  Cancelled();
  ~Cancelled() override;
};

/// Follows a load or a render from another thread. Copies share their state, and any thread may use them.
class DURER_API Progress {
 public:
  Progress();

  /// Returns the progress, from 0 to 1, of the work that it was last given to.
  [[nodiscard]] float fraction() const;
  /// Returns the name of the stage, such as "Reading" or "Drawing".
  [[nodiscard]] std::string stage() const;
  /// Cancels the work. The Progress stays cancelled.
  void cancel() const;

 private:
  friend class Mesh;
  friend class Renderer;
  std::shared_ptr<detail::ProgressData> data_;
};

/// An image with its mip levels. Copies are cheap.
class DURER_API Texture {
 public:
  /// Creates a texture from sRGB bytes in the order R, G, B, A, with the top row first.
  Texture(int width, int height, std::span<const std::uint8_t> rgba);
  static Texture load(const std::filesystem::path& path);

  /// Returns the linear colour and alpha. Sampling is bilinear and repeating, with v upward and no mip-mapping.
  [[nodiscard]] Vec4 sample(Vec2 uv) const;
  /// Samples trilinearly, with the mip levels chosen from the screen-space derivatives of uv.
  [[nodiscard]] Vec4 sample(Vec2 uv, Vec2 uv_per_x, Vec2 uv_per_y) const;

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

/// Triangles that are prepared for drawing. Copies are cheap.
struct ClipInfo {
  std::string name;
  double seconds = 0;
};

class DURER_API Mesh {
 public:
  /// Each triangle has three indices. If there are no indices, every three vertices form a triangle.
  explicit Mesh(const std::vector<Vertex>& vertices, const std::vector<std::uint32_t>& indices = {},
                const Material& material = {});
  /// Reads a model of any format, or a scene list, with its materials and textures.
  static Mesh load(const std::filesystem::path& path);
  static Mesh load(const std::filesystem::path& path, const Progress& progress);

  [[nodiscard]] Vec3 low_corner() const;
  [[nodiscard]] Vec3 high_corner() const;
  [[nodiscard]] const std::vector<std::string>& warnings() const;

  [[nodiscard]] std::vector<ClipInfo> clips() const;
  /// Returns the model posed at a time in one of its clips, which is clamped to the clip's end. Static geometry is
  /// shared. The result's corners contain the whole clip.
  [[nodiscard]] Mesh posed(std::size_t clip, double seconds) const;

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
  /// The vertical field of view in degrees. An orthographic view shows the height that this angle shows at the focal
  /// point.
  float view_angle = 40;
  bool orthographic = false;
  /// If these are not set, they are fitted to the scene, with a wide margin if a vertex shader might move it.
  std::optional<float> near_distance{};
  std::optional<float> far_distance{};
  /// If set, this replaces the view angle, and a perspective camera then needs near_distance. It is widened about its
  /// centre to the framebuffer's aspect ratio.
  std::optional<Window> window{};
};

struct Scene {
  Camera camera{};
  std::vector<Object> objects{};
  /// There may be at most eight lights. Your own shaders find them and `ambient` in Fragment.
  std::vector<Light> lights{};
  Vec3 ambient{0.15F, 0.15F, 0.15F};
  Vec3 background{};
  bool cull_back_faces = false;
};

/// Memory that you own, with the top row first. Each pixel is the sRGB bytes R, G, B, A.
struct Framebuffer {
  std::uint32_t* pixels = nullptr;
  int width = 0;
  int height = 0;
  /// The number of pixels from one row to the next. The value 0 means `width`.
  std::size_t stride = 0;
  /// If given, receives Fragment::depth for each pixel, and 1 where there is nothing. It has the same stride.
  float* depth = nullptr;
};

/// An equirectangular environment map. Copies are cheap.
class DURER_API Environment {
 public:
  /// Reads a Radiance .hdr file.
  static Environment load(const std::filesystem::path& path);

 private:
  friend class Renderer;
  Environment() = default;
  std::shared_ptr<const detail::EnvironmentData> data_;
};

enum class Preset {
  /// One sample a pixel, at full detail.
  Basic,
  /// The same, with LODs, which are built when a mesh is first drawn with this preset.
  Interactive,
  /// Anti-aliased, with trilinear filtering and SSAO.
  Best
};

enum class ToneMapping { None, Reinhard, Filmic, Neutral };

/// The names that RenderOptions::mode can have.
DURER_API std::vector<std::string> mode_names();

/// Each option has the same meaning as the command-line flag of that name.
struct RenderOptions {
  /// Objects' own shaders apply in "textured" and "shaded". What another mode prepares, such as a bake, is kept by the
  /// Renderer until the scene changes.
  std::string mode = "textured";
  Preset preset = Preset::Basic;
  /// With 0, the default of the mode and the preset is used.
  int samples = 0;
  std::optional<int> bounces{};
  bool denoise = true;
  /// Enables shadow maps. A mesh casts its shadow from its position before any vertex shader.
  bool shadows = false;
  /// If set, this replaces Scene::ambient.
  std::optional<Environment> environment{};
  float environment_rotation = 0;
  float environment_strength = 1;
  bool backdrop = false;
  Vec3 up{0, 1, 0};
  ToneMapping tone_mapping = ToneMapping::None;
  float exposure = 0;
  bool transparent = false;
  std::optional<Progress> progress{};
};

/// Owns threads and working memory, so keep it between frames. Use it from one thread at a time.
class DURER_API Renderer {
 public:
  /// With 0 threads, it uses every processor.
  explicit Renderer(int threads = 0);
  ~Renderer();
  Renderer(Renderer&& other) noexcept;
  Renderer& operator=(Renderer&& other) noexcept;

  /// Writes every pixel. An exception from a shader comes out here.
  void render(const Scene& scene, const Framebuffer& framebuffer);
  /// Throws std::runtime_error if the scene exceeds a limit of the mode. After Cancelled, the pixels are unspecified.
  void render(const Scene& scene, const Framebuffer& framebuffer, const RenderOptions& options);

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
