#include "app/render/draw_list.h"

#include "app/render/guides.h"
#include "renderer/painter/painter.h"

namespace durer {

DrawList::DrawList(ThreadPool& pool, const Uniforms& uniforms)
    : pool_(pool),
      uniforms_(uniforms),
      ink_shader_(make_ink_shader(uniforms)),
      unlit_shader_(make_unlit_shader(uniforms)) {}

void DrawList::update_guides(const Shot& shot, std::span<const Light> lights) {
  light_vectors_.reset();
  if (shot.settings.light_vectors) light_vectors_ = light_vectors(lights, shot.scene->bounds(), pool_);
  if (!shot.settings.grid || shot.scene->instances.empty()) {
    grid_.reset();
    scene_of_grid_.reset();
  } else if (scene_of_grid_.lock() != shot.scene || up_of_grid_ != shot.settings.up) {
    grid_ = ground_grid(shot.scene->bounds(), up_of_grid_ = shot.settings.up, pool_);
    scene_of_grid_ = shot.scene;
  }
  if (!shot.settings.normal_vectors) {
    normal_vectors_.reset();
    scene_of_normals_.reset();
  } else if (scene_of_normals_.lock() != shot.scene) {
    normal_vectors_ = normal_vectors(*shot.scene, pool_);
    scene_of_normals_ = shot.scene;
  }
}

void DrawList::build(const Shot& shot, std::span<const Light> lights, const std::atomic<bool>* interrupt) {
  const RenderSettings& settings = shot.settings;
  if (const ShaderFactory factory = shader_for(settings); factory != face_factory_) {
    face_shader_ = factory(uniforms_);
    face_factory_ = factory;
  }
  update_guides(shot, lights);
  DBox bounds = shot.scene->bounds();
  const dmat4 shading_to_world = Normalisation(bounds).restoring_matrix();
  const std::array guides{&normal_vectors_, &light_vectors_, &grid_};
  for (const std::optional<Model>* guide : guides) bounds.add(*guide ? (*guide)->bounds : DBox{});
  volume_ = shot.camera.volume(shot.aspect(), bounds);
  const auto call_for = [&, view = shot.camera.view(), to_shading = glm::inverse(shading_to_world)](
                            const Model& model, const dmat4& to_world, const Shader& shader) {
    return DrawCall{&model, &shader, volume_.projection() * (view * to_world), to_shading * to_world};
  };

  const bool is_wireframe = settings.mode == Mode::Wireframe;
  const bool has_edges = is_wireframe || settings.edges;
  const Method method = info_of(settings.mode).method;
  const ModelFacts facts = shot.scene->facts();
  // Over a traced picture, faces are drawn only to hide lines.
  const bool has_lines =
      has_edges || settings.grid || settings.normal_vectors || settings.light_vectors || facts.lines + facts.points > 0;
  const bool hides_only = is_wireframe || method == Method::Traced;
  calls_.clear();
  casters_.clear();
  painted_.reset();
  if (method == Method::Traced && !has_lines) return;
  uint64_t triangles_before = 0;
  for (const Instance& instance : shot.scene->instances) {
    DrawCall call = call_for(*instance.model, instance.stored_to_world(), *unlit_shader_);
    call.materials = &instance.materials();
    call.first_triangle = static_cast<uint32_t>(triangles_before);
    triangles_before += instance.model->facts.triangles;
    // Simplified triangles have neither the model's edges nor its lattice.
    if (settings.quality.simplified && !has_edges && method == Method::Local) call.detail = instance.detail.get();
    casters_.push_back(call);
    const auto add = [&](const Shader& shader, Fill fill) {
      calls_.push_back(call);
      calls_.back().shader = &shader;
      calls_.back().fill = fill;
    };
    if (!hides_only) add(*face_shader_, has_edges ? Fill::BehindEdges : Fill::Faces);
    if (hides_only && !(is_wireframe && settings.hidden_lines_shown)) add(*ink_shader_, Fill::HideOnly);
    if (method == Method::Traced && !has_edges) add(*unlit_shader_, Fill::None);
    if (has_edges) add(*ink_shader_, Fill::Edges);
  }

  if (settings.painter && !has_edges && method == Method::Local) {
    painted_ = in_painting_order(calls_, settings.cull_back_faces, interrupt);
    calls_.assign(1, call_for(*painted_, shading_to_world, *face_shader_));
  }
  for (const std::optional<Model>* guide : guides) {
    if (!*guide || (*guide)->bounds.empty()) continue;
    // With no depth buffer, the grid must be painted before what stands on it.
    calls_.insert(painted_ && guide == &grid_ ? calls_.begin() : calls_.end(),
                  call_for(**guide, (*guide)->normalisation.restoring_matrix(), *unlit_shader_));
  }
}

}  // namespace durer
