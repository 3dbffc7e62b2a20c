#include <algorithm>

#include "library/user_shader.h"
#include "renderer/io/files.h"
#include "renderer/io/image_writer.h"
#include "renderer/raster/rasteriser.h"
#include "renderer/scene/camera.h"

namespace durer {
namespace {

View<Rgba> colour_view(const api::Framebuffer& framebuffer) {
  require(framebuffer.pixels != nullptr && framebuffer.width > 0 && framebuffer.height > 0,
          "a framebuffer needs pixels, a width and a height");
  const size_t stride = framebuffer.stride == 0 ? static_cast<size_t>(framebuffer.width) : framebuffer.stride;
  require(stride >= static_cast<size_t>(framebuffer.width), "a framebuffer's stride is less than its width");
  return {framebuffer.pixels, framebuffer.width, framebuffer.height, stride};
}

Camera inner_camera(const api::Camera& camera) {
  require(camera.view_angle > 0 && camera.view_angle < 180, "a view angle must be between 0 and 180 degrees");
  require(inner(camera.position) != inner(camera.focal_point), "a camera's position and focal point are the same");
  return {inner(camera.position), inner(camera.focal_point), inner(camera.up), camera.view_angle, camera.orthographic};
}

ViewVolume volume_of(const api::Scene& scene, const DBox& bounds, double aspect) {
  const api::Camera& wanted = scene.camera;
  const Camera camera = inner_camera(wanted);
  ViewVolume volume = camera.volume(aspect, bounds);
  if (std::any_of(scene.objects.begin(), scene.objects.end(),
                  [](const api::Object& object) { return object.shader.program != nullptr; })) {
    // The bounds say nothing of where a vertex shader puts things. Reversed depth can afford nearly any range; the
    // linear depth of a parallel view cannot.
    const double reach = std::max({volume.far_distance, camera.focal_distance(), scene_radius(bounds)});
    volume.near_distance = std::min(scene_radius(bounds), camera.focal_distance()) * 1e-4;
    volume.far_distance = reach * (camera.orthographic ? 50 : 1e6);
  }
  if (wanted.near_distance) volume.near_distance = *wanted.near_distance;
  volume.far_distance =
      wanted.far_distance ? *wanted.far_distance : std::max(volume.far_distance, 2 * volume.near_distance);
  if (!wanted.near_distance && volume.near_distance >= volume.far_distance)
    volume.near_distance = volume.far_distance / 2;
  require(volume.near_distance < volume.far_distance && (camera.orthographic || volume.near_distance > 0),
          "the near distance must be less than the far one and, in perspective, above 0");
  const double top = camera.half_height_at(volume.near_distance);
  if (!wanted.window)
    return {-top * aspect, top * aspect, -top, top, volume.near_distance, volume.far_distance, camera.orthographic};

  const auto [left, right, bottom, upper] = *wanted.window;
  require(left < right && bottom < upper, "a camera's window must have left below right, and bottom below top");
  require(camera.orthographic || wanted.near_distance, "a perspective window needs a near distance");
  return ViewVolume{left, right, bottom, upper, volume.near_distance, volume.far_distance, camera.orthographic}
      .widened_to(aspect);
}

}  // namespace

struct api::detail::RendererData {
  explicit RendererData(int threads) : pool(threads), rasteriser(pool) {}

  void set_uniforms(const api::Scene& scene, const Normalisation& shading_space) {
    require(scene.lights.size() <= kMostLights, "a scene can have at most eight lights");
    const durer::Camera camera = inner_camera(scene.camera);
    Uniforms& made = uniforms[0];
    made.eye = shading_space.to_stored(camera.position);
    made.forward = camera.forward();
    made.orthographic = camera.orthographic;
    made.ambient = {inner(scene.ambient), inner(scene.ambient)};
    made.lights.clear();
    for (const api::Light& light : scene.lights) {
      const vec3 place = light.is_point ? shading_space.to_stored(inner(light.place))
                                        : normalize_or(inner(light.place), vec3(0, 0, 1));
      made.lights.push_back(
          {light.is_point ? durer::Light::Kind::Point : durer::Light::Kind::Directional, place, inner(light.colour)});
    }
    uniforms[1] = uniforms[2] = made;
    uniforms[1].highlight = Highlight::Phong;
    uniforms[2].highlight = Highlight::None;
  }

  ThreadPool pool;
  Rasteriser rasteriser;
  /// With Blinn's highlight, Phong's and none.
  std::array<Uniforms, 3> uniforms;
  /// In the order of BuiltIn.
  std::array<std::unique_ptr<durer::Shader>, 7> built_in{
      make_blinn_phong_shader(uniforms[0]), make_blinn_phong_shader(uniforms[1]), make_blinn_phong_shader(uniforms[2]),
      make_gouraud_shader(uniforms[0]),     make_flat_shader(uniforms[0]),        make_unlit_shader(uniforms[0]),
      make_normals_shader(uniforms[0])};
  std::vector<UserShader> user_shaders;
  std::vector<DrawCall> calls;
};

api::Renderer::Renderer(int threads) : data_(std::make_unique<detail::RendererData>(threads)) {}
api::Renderer::~Renderer() = default;
api::Renderer::Renderer(Renderer&& other) noexcept = default;
api::Renderer& api::Renderer::operator=(Renderer&& other) noexcept = default;

void api::Renderer::render(const Scene& scene, const Framebuffer& framebuffer) {
  const View<Rgba> colour = colour_view(framebuffer);
  DBox bounds;
  for (const Object& object : scene.objects)
    bounds.add(transformed(object.mesh.data_->model.bounds, inner(object.transform)));
  const Normalisation shading_space(bounds);
  const dmat4 view = inner_camera(scene.camera).view();
  const dmat4 projection = volume_of(scene, bounds, static_cast<double>(colour.width) / colour.height).projection();
  detail::RendererData& data = *data_;
  data.set_uniforms(scene, shading_space);

  data.calls.clear();
  data.user_shaders.clear();
  data.user_shaders.reserve(scene.objects.size());  // the calls point into it
  for (const Object& object : scene.objects) {
    const detail::MeshData& mesh = *object.mesh.data_;
    const dmat4 to_view = view * inner(object.transform);
    const durer::Shader* shader = data.built_in.at(static_cast<size_t>(object.shader.built_in)).get();
    if (object.shader.program) {
      const Transforms transforms{object.transform, outer(mat4(view)), outer(mat4(projection)),
                                  outer(mat4(projection * to_view))};
      shader = &data.user_shaders.emplace_back(*object.shader.program, mesh, transforms, data.uniforms[0]);
    }
    const dmat4 restore = mesh.model.normalisation.restoring_matrix();
    data.calls.push_back({&mesh.model, shader, projection * (to_view * restore),
                          glm::inverse(shading_space.restoring_matrix()) * inner(object.transform) * restore});
  }

  const vec3 background = linear_to_srgb(inner(scene.background));
  const View<float> depth{framebuffer.depth, colour.width, colour.height, colour.stride};
  data.rasteriser.draw(
      {.calls = data.calls, .background = {background, background}, .cull_back_faces = scene.cull_back_faces},
      {.size = colour.size(), .colour = colour, .depth = depth});
  if (!depth) return;
  for_each_row(data.pool, depth.height, [&](int y) {
    for (float& value : std::span(depth.row(y), depth.width)) value = 1 - value;
  });
}

void api::save_png(const std::filesystem::path& path, const Framebuffer& framebuffer) {
  write_file(path, encode_png(colour_view(framebuffer)));
}

}  // namespace durer
