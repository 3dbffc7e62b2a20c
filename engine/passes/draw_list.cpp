#include "engine/passes/draw_list.h"

#include "engine/core/mode.h"
#include "engine/passes/point_style.h"
#include "renderer/core/text.h"
#include "renderer/geometry/geometry_kind.h"
#include "renderer/query/feature_edges.h"

namespace durer {
namespace {

/// The full depth bias would show edges through thin walls. A simplified surface may stand a pixel in front of its
/// edges, and so needs more.
constexpr float kStillEdgeBias = 0.15F;
constexpr float kMovingEdgeBias = 0.4F;

/// Returns the width, in stored coordinates, within which the vertices of a mesh's feature edges may merge.
double max_edge_cell(const RenderRequest& request, const ShownMesh& mesh) {
  // The chord of a curve strays from it by much less than the chord's length.
  constexpr double kCellInTolerances = 4;
  const Quality& quality = request.settings.quality;
  if (!quality.uses_lods) return 0;
  const DBox box = transformed({mesh.geometry->bounds.low, mesh.geometry->bounds.high}, mesh.to_world);
  const double distance =
      glm::distance(request.camera.position, glm::clamp(request.camera.position, box.low, box.high));
  const double stretch =
      std::max({glm::length(mesh.to_world[0]), glm::length(mesh.to_world[1]), glm::length(mesh.to_world[2])});
  return kCellInTolerances * quality.tolerance * 2 * request.camera.half_height_at(distance) /
         (request.size.y * stretch);
}

bool has_outlines(const RenderRequest& request) {
  const Cutaway& cutaway = request.cutaway;
  return request.settings.feature_angle ||
         (cutaway.has_caps() && !cutaway.caps->caps.empty() && cutaway.caps->caps.front().material);
}

void check_can_outline(const RenderRequest& request) {
  if (request.scene->statistics().triangles <= DrawList::kMaxOutlinedTriangles) return;
  const uint64_t count = count_shown(*request.scene, request.cutaway);
  if (count <= DrawList::kMaxOutlinedTriangles) return;
  throw LimitExceeded("edges are not drawn for a scene of " + with_thousands(count) + " triangles; the limit is " +
                      with_thousands(DrawList::kMaxOutlinedTriangles) + ". Hide some of it, or use another mode");
}

}  // namespace

DrawList::DrawList(ThreadPool& pool, const Uniforms& uniforms)
    : uniforms_(uniforms),
      guides_(pool),
      line_shader_(make_line_colour_shader(uniforms)),
      unlit_shader_(make_unlit_shader(uniforms)) {}

void DrawList::build(const RenderRequest& request, const FaceStyle& style, std::span<const Light> lights,
                     const CancelFlag* interrupt) {
  const RenderSettings& settings = request.settings;
  guides_.update(request, lights);
  DBox bounds = request.scene->bounds();
  for (const Asset* guide : guides_.all()) bounds.add(guide != nullptr ? guide->bounds : DBox{});
  volume_ = request.volume ? *request.volume : request.camera.volume(request.aspect(), bounds);
  const dmat4 shading_to_world = uniforms_.space.restoring_matrix();
  world_to_shading_ = glm::inverse(shading_to_world);
  to_clip_ = volume_.projection() * (request.camera.view() * shading_to_world);

  make_shaders(request, style);
  add_scene(request, style);
  painting_.reset();
  if (settings.painter && !settings.edges && style.use == FaceStyle::Use::Shaded && !style.needs_whole_triangles)
    paint_in_order(request, interrupt);
  // With no depth test, the grid must be painted before what stands on it.
  for (const Asset* guide : guides_.all()) {
    if (guide != nullptr && !guide->bounds.empty()) add_guide(*guide, painting_ && guide == guides_.grid());
  }
}

void DrawList::make_shaders(const RenderRequest& request, const FaceStyle& style) {
  if (style.make_shader != nullptr && style.make_shader != face_factory_) {
    face_shader_ = style.make_shader(uniforms_);
    face_factory_ = style.make_shader;
  }
  model_shaders_.clear();
  if (!request.shaders || !request.settings.mode->uses_shading) return;
  for (const ModelShader& make : *request.shaders) model_shaders_.push_back(make ? make(uniforms_, volume_) : nullptr);
}

void DrawList::add_scene(const RenderRequest& request, const FaceStyle& style) {
  const RenderSettings& settings = request.settings;
  const bool has_edges = style.use == FaceStyle::Use::Outlined || settings.edges;
  if (has_edges) check_can_outline(request);
  const ModelStatistics statistics = request.scene->statistics();
  const bool has_lines =
      has_edges || statistics.lines + statistics.points > 0 || guides_.any() || has_outlines(request);
  const bool hides_lines = style.use == FaceStyle::Use::Outlined ? !settings.hidden_lines_shown : has_lines;
  // Simplified triangles have neither the model's edges nor its triangle indices.
  const bool simplifies = settings.quality.uses_lods && !has_edges && !style.needs_whole_triangles;

  calls_.clear();
  faces_.clear();
  splats_.clear();
  const bool has_splats = blends_splats(request);
  uint32_t triangles_before = 0;
  ShownMeshes(*request.scene, request.cutaway).for_each([&](const ShownMesh& mesh) {
    if (const SplatCloud* cloud = has_splats ? splats_of(*mesh.geometry) : nullptr) {
      if (!mesh.filter.hides_material(mesh.geometry->submeshes.front().material))
        splats_.push_back({cloud, request.camera.view() * mesh.to_world, mesh.filter});
      return;
    }
    const bool has_topology = mesh.geometry->kind().has_topology();
    const DrawCall& face = faces_.emplace_back(
        DrawCall{.geometry = mesh.geometry,
                 .materials = mesh.materials,
                 .shader = unlit_shader_.get(),
                 .to_shading = world_to_shading_ * mesh.to_world,
                 .lods = mesh.lods,
                 .tolerance = (has_topology ? simplifies : settings.quality.uses_lods) ? settings.quality.tolerance : 0,
                 .filter = mesh.filter,
                 .first_triangle = triangles_before,
                 .to_asset = mesh.to_asset,
                 .scalar_field =
                     find_scalar_field(*request.scene->models[mesh.model].asset, request.scene->colouring.field.name)});
    if (style.needs_whole_triangles) triangles_before += mesh.geometry->triangle_count();
    const auto add = [&](const Shader& shader, Fill fill) {
      calls_.push_back(face);
      calls_.back().shader = &shader;
      calls_.back().fill = fill;
    };
    if (!has_topology && (style.use != FaceStyle::Use::Shaded || style.needs_whole_triangles))
      return add(*unlit_shader_, Fill::None);
    if (style.use == FaceStyle::Use::Shaded) {
      const bool has_own = mesh.model < model_shaders_.size() && model_shaders_[mesh.model];
      add(has_own ? *model_shaders_[mesh.model] : *face_shader_,
          has_edges || has_outlines(request) ? Fill::BehindEdges : Fill::Faces);
    } else if (hides_lines) {
      add(*line_shader_, Fill::HideOnly);
      if (!has_edges) add(*unlit_shader_, Fill::None);
    }
    if (has_edges && has_topology) add(*line_shader_, Fill::Edges);
  });
}

void DrawList::add_outlines(const RenderRequest& request) {
  if (!has_outlines(request) || painting_) return;
  const FeatureEdges* edges = request.settings.feature_angle ? request.feature_edges.get() : nullptr;
  ShownMeshes(*request.scene, request.cutaway).for_each([&](const ShownMesh& mesh) {
    const Geometry* lines = mesh.cap != nullptr ? mesh.cap->outline.get()
                            : edges != nullptr  ? edges->of(*mesh.geometry, max_edge_cell(request, mesh))
                                                : nullptr;
    if (lines != nullptr)
      calls_.push_back({.geometry = lines,
                        .materials = mesh.materials,
                        .shader = line_shader_.get(),
                        .to_shading = world_to_shading_ * mesh.to_world,
                        .filter = mesh.filter,
                        .line_bias = request.settings.quality.uses_lods ? kMovingEdgeBias : kStillEdgeBias});
  });
}

void DrawList::paint_in_order(const RenderRequest& request, const CancelFlag* interrupt) {
  painting_ =
      in_painting_order({.calls = calls_, .to_clip = to_clip_, .culling = request.culling(), .interrupt = interrupt});
  std::erase_if(calls_, [](const DrawCall& call) { return call.geometry->kind().has_topology(); });
  calls_.push_back({&painting_->geometry, painting_->materials, face_shader_.get()});
}

void DrawList::add_guide(const Asset& guide, bool goes_first) {
  const Geometry& geometry = *guide.meshes.front();
  calls_.insert(
      goes_first ? calls_.begin() : calls_.end(),
      {&geometry, guide.materials, unlit_shader_.get(), world_to_shading_ * geometry.normalisation.restoring_matrix()});
}

}  // namespace durer
