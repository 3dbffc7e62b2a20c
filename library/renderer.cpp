#include "engine/renderer.h"

#include "engine/lights/room.h"
#include "engine/modes/table.h"
#include "engine/passes/point_style.h"
#include "engine/scene/scene_state.h"
#include "formats/files/files.h"
#include "formats/image/image_writer.h"
#include "library/settings.h"
#include "library/user_shader.h"

namespace durer {
namespace {

View<Rgba> colour_view(const api::Framebuffer& framebuffer) {
  require(framebuffer.pixels != nullptr && framebuffer.width > 0 && framebuffer.height > 0,
          "a framebuffer needs pixels, a width and a height");
  const size_t stride = framebuffer.stride == 0 ? static_cast<size_t>(framebuffer.width) : framebuffer.stride;
  require(stride >= static_cast<size_t>(framebuffer.width), "a framebuffer's stride is less than its width");
  return {framebuffer.pixels, framebuffer.width, framebuffer.height, stride};
}

ModelShader shader_of(const api::Scene& scene, const api::Object& object, const api::detail::MeshData& mesh,
                      const Placement& placement) {
  // The entries are in the order of BuiltIn.
  static constexpr std::array kBuiltIn{make_blinn_phong_shader, make_phong_shader, make_lambert_shader,
                                       make_gouraud_shader,     make_flat_shader,  make_unlit_shader,
                                       make_normals_shader,     make_pbr_shader};
  if (!object.shader.program) {
    const ShaderFactory make = kBuiltIn.at(static_cast<size_t>(object.shader.built_in));
    return [make](const Uniforms& uniforms, const ViewVolume& /*volume*/) { return make(uniforms); };
  }
  return [&](const Uniforms& uniforms, const ViewVolume& volume) {
    const dmat4 view = inner_camera(scene.camera).view();
    const api::Transforms transforms{object.transform, outer(mat4(view)), outer(mat4(volume.projection())),
                                     outer(mat4(volume.projection() * (view * inner(object.transform))))};
    return make_user_shader(*object.shader.program, {scene, mesh, placement.matrix(), transforms}, uniforms);
  };
}

bool have_same_lods(const Scene& a, const Scene& b) {
  return std::equal(a.models.begin(), a.models.end(), b.models.begin(), b.models.end(),
                    [](const Model& x, const Model& y) { return x.lods == y.lods; });
}

}  // namespace

struct api::detail::RendererData {
  explicit RendererData(int threads) : pool(threads), renderer(pool) {}

  /// Renders `next`, which is complete except for its mode's precomputed lighting.
  void draw(RenderRequest next, View<Rgba> colour, View<float> depth, durer::Progress& progress) {
    // The engine reuses shadow maps only if the scene is the same object.
    if (scene && have_same_surfaces(*scene, *next.scene) && have_same_lods(*scene, *next.scene)) next.scene = scene;
    scene = next.scene;
    const bool is_global = next.settings.mode->is_global();
    if (is_global) {
      next.settings.room = room;
      settle_room(*scene, {}, next.camera.position, next.settings);
      room = next.settings.room;
      next.precomputed = precomputed;
      progress.begin_part(0, 0.5);
      next = completed(next, pool, progress);
      precomputed = next.precomputed;
    }
    progress.begin_part(is_global ? 0.5 : 0, 1);
    progress.begin_stage("Drawing", 1);
    renderer.render(next, colour, depth, &progress);
  }

  ThreadPool pool;
  durer::Renderer renderer;
  // These are from the last frame.
  std::shared_ptr<const durer::Scene> scene;
  std::shared_ptr<const PrecomputedLighting> precomputed;
  std::optional<Room> room;
};

api::Renderer::Renderer(int threads) : data_(std::make_unique<detail::RendererData>(threads)) {}
api::Renderer::~Renderer() = default;
api::Renderer::Renderer(Renderer&& other) noexcept = default;
api::Renderer& api::Renderer::operator=(Renderer&& other) noexcept = default;

void api::Renderer::render(const Scene& scene, const Framebuffer& framebuffer) { render(scene, framebuffer, {}); }

void api::Renderer::render(const Scene& scene, const Framebuffer& framebuffer, const RenderOptions& options) {
  const View<Rgba> colour = colour_view(framebuffer);
  const View<float> depth{framebuffer.depth, colour.width, colour.height, colour.stride};
  RenderRequest request{nullptr, inner_camera(scene.camera), settings_of(scene, options), colour.size()};
  if (options.environment) request.settings.hdr.map = options.environment->data_->map;
  durer::Progress unwatched;
  durer::Progress& progress = options.progress ? options.progress->data_->progress : unwatched;
  const bool simplifies = request.settings.quality.uses_lods && !request.settings.mode->is_global();

  try {
    const auto models = std::make_shared<durer::Scene>();
    const auto shaders = std::make_shared<std::vector<ModelShader>>();
    for (const Object& object : scene.objects) {
      const detail::MeshData& mesh = *object.mesh.data_;
      const durer::Scene& own = object.shader.program && cloud_attributes_of(mesh.scene).exist
                                    ? mesh.as_clusters(data_->pool, progress)
                                : simplifies ? mesh.with_lods(data_->pool, progress)
                                             : mesh.scene;
      for (const Model& model : own.models) {
        models->models.emplace_back(model).parent_transform = inner(object.transform);
        shaders->push_back(shader_of(scene, object, mesh, model.placement));
      }
    }
    request.scene = models;
    request.shaders = shaders;
    request.volume = volume_of(scene, models->bounds(), request.aspect());
    data_->draw(request, colour, depth, progress);
  } catch (const durer::Cancelled&) {
    throw Cancelled();
  }
  if (!depth) return;
  for_each_row(data_->pool, depth.height, [&](int y) {
    for (float& value : std::span(depth.row(y), depth.width)) value = 1 - value;
  });
}

void api::save_png(const std::filesystem::path& path, const Framebuffer& framebuffer) {
  write_file(path, encode_png(colour_view(framebuffer)));
}

}  // namespace durer
