#include "renderer/raster/draw_setup.h"

#include <algorithm>

#include "renderer/core/assert.h"
#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/raster/cull.h"
#include "renderer/raster/raster_path.h"

namespace durer {
namespace {

/// Returns the transform from clip space to raster space.
dmat4 viewport(ivec2 size, dvec2 jitter) {
  dmat4 matrix(1);
  matrix[0][0] = size.x * (kSubpixels / 2.0);
  matrix[1][1] = -size.y * (kSubpixels / 2.0);
  matrix[3] = dvec4(-jitter * double{kSubpixels}, 0, 1);
  return matrix;
}

/// A homogeneous matrix may be scaled freely. Bringing w to about 1 keeps any model's units within a float's range.
mat4 with_unit_w(const dmat4& matrix) {
  return matrix /
         std::max({std::abs(matrix[0].w), std::abs(matrix[1].w), std::abs(matrix[2].w), std::abs(matrix[3].w)});
}

Draw draw_of(const DrawCall& call, const mat4& to_raster) {
  const dmat3 linear_part(call.to_shading);
  const double determinant = glm::determinant(linear_part);
  Draw draw;
  draw.geometry = call.geometry;
  draw.path = &raster_path_of(*call.geometry);
  draw.shader = call.shader;
  draw.filter = call.filter.is_empty() ? nullptr : &call.filter;
  draw.fill = call.fill;
  draw.scalar_field = call.scalar_field;
  draw.line_depth_factor = 1 + (kLineDepthBias - 1) * call.line_bias;
  draw.first_triangle = call.first_triangle;
  draw.to_raster = to_raster;
  draw.to_shading = call.to_shading;
  draw.moved = draw.to_shading != mat4(1);
  draw.mirrored = determinant < 0;
  if (draw.moved) draw.normal_to_shading = normal_matrix(linear_part);
  draw.pixels_per_unit = pixels_per_unit(to_raster);
  // Only a volume needs these, and cube roots are slow.
  const auto has_volume = [&](const Submesh& submesh) {
    const Material& material = call.materials[submesh.material];
    return material.pbr && material.pbr->volume;
  };
  if (std::none_of(call.geometry->submeshes.begin(), call.geometry->submeshes.end(), has_volume)) return draw;
  const double mesh_scale = std::cbrt(std::abs(determinant)) / call.geometry->normalisation.scale;
  const double node_scale = call.to_asset != nullptr ? std::cbrt(std::abs(glm::determinant(dmat3(*call.to_asset)))) : 1;
  draw.mesh_scale = static_cast<float>(mesh_scale);
  draw.asset_scale = static_cast<float>(node_scale > 0 ? mesh_scale / node_scale : 1);
  return draw;
}

/// Adds a draw, assigns the next ids to the primitives of its clusters from `first` to `last`, and adds a surface for
/// each of their submeshes.
const Draw* add_draw(Frame& frame, const Draw& source, std::span<const Material> materials, uint32_t first,
                     uint32_t last) {
  Draw& draw = frame.draws.emplace_back(source);
  const Geometry& geometry = *draw.geometry;
  const Cluster first_unit = draw.path->unit_at(geometry, first);
  const Cluster last_unit = draw.path->unit_at(geometry, last);
  const uint32_t begin = first_unit.first_primitive;
  const uint32_t end = last_unit.first_primitive + last_unit.primitive_count;
  const uint64_t next_id = frame.surfaces.empty() ? 0 : frame.surfaces.back().first_id + frame.surfaces.back().id_count;
  if (next_id + (end - begin) + kVectorPadding >= kNoId) {
    throw LimitExceeded("the view has more than " + with_thousands(kNoId) +
                        " triangles, lines and points at full detail; the interactive preset draws it simplified");
  }
  draw.first_id = static_cast<uint32_t>(next_id) - begin;
  draw.first_surface = static_cast<uint32_t>(frame.surfaces.size()) - first_unit.submesh;
  for (uint32_t index = first_unit.submesh; index <= last_unit.submesh; ++index) {
    const Submesh& submesh = geometry.submeshes[index];
    DURER_ASSERT(submesh.material < materials.size());
    const Surface surface{&materials[submesh.material], &submesh, draw.mesh_scale, draw.asset_scale};
    ShaderNeeds needs = draw.shader->needs(surface);
    if (submesh.primitive != Primitive::Triangle || draw.fill == Fill::Edges || frame.job.shading_tolerance <= 0 ||
        !frame.target.colour)
      needs.smooth = {};
    frame.has_smooth_surfaces |= needs.smooth.max_spread > 0;
    if ((needs.uv() || needs.colour) && !draw.path->has_attributes(geometry))
      throw std::logic_error("a shader needs attributes that the mesh lacks");
    const uint32_t own_begin = std::max(submesh.first_primitive, begin);
    // The last unit may have ids beyond its submesh, as the inner nodes of a point cloud do.
    const uint32_t own_end = index == last_unit.submesh ? end : submesh.first_primitive + submesh.primitive_count;
    frame.surfaces.push_back({surface, needs, &draw, draw.first_id + own_begin, own_end - own_begin,
                              culls_back_faces(frame.job.culling, *surface.material) ? draw.back_sign() : 0});
  }
  return &draw;
}

bool has_cut(const DrawCall& call) { return raster_path_of(*call.geometry).has_lod_cut(call); }

}  // namespace

void DrawSetup::cull_calls(Frame& frame) {
  const dmat4 clip_to_raster = viewport(frame.target.size, frame.job.jitter);
  const dmat4 shading_to_raster = clip_to_raster * frame.job.to_clip;
  visible_.clear();
  for (const DrawCall& call : frame.job.calls) {
    if (call.geometry->is_empty() || !raster_path_of(*call.geometry).add_to_frame(call, frame)) continue;
    if (call.shader->has_vertex_stage()) {
      visible_.push_back({&call, clip_to_raster});  // Its bounds do not tell where the vertex stage moves it.
    } else if (const mat4 to_raster = with_unit_w(shading_to_raster * call.to_shading);
               may_be_in_view(frame, to_raster, call.geometry->bounds)) {
      visible_.push_back({&call, to_raster});
    }
  }
}

uint8_t DrawSetup::find_cuts(const Frame& frame, ThreadPool& pool) {
  float tolerance = 0;
  bool has_any = false;
  for (const VisibleCall& own : visible_) {
    tolerance = std::max(tolerance, own.call->tolerance);
    has_any |= has_cut(*own.call);
  }
  has_lods_ = has_any;
  if (!has_any) return 0;
  const size_t tasks = std::min(visible_.size(), cut_lists_.size());
  const auto fill = [&](size_t task, int /*worker*/) {
    CutList& list = cut_lists_[task];
    list.candidates.clear();
    list.cost_changes = {};
    for (size_t i = task * visible_.size() / tasks; i < (task + 1) * visible_.size() / tasks; ++i) {
      VisibleCall& own = visible_[i];
      if (!has_cut(*own.call)) continue;
      own.list = &list;
      own.begin = list.candidates.size();
      raster_path_of(*own.call->geometry).find_cut_candidates(frame, *own.call, own.to_raster, list);
      own.end = list.candidates.size();
    }
  };
  pool.for_each(tasks, fill, Priority::Frame);
  return tolerance > 0 ? choose_step(std::span(cut_lists_).first(tasks), frame.target.size, tolerance) : 0;
}

void DrawSetup::add_cut(Frame& frame, const Draw& draw, std::span<const Material> materials,
                        std::span<const CutCandidate> candidates, uint8_t step) {
  const size_t before = ranges_.size();
  uint32_t first = kNoIndex;
  uint32_t last = 0;
  for (const CutCandidate& candidate : candidates) {
    if (!candidate.is_drawn_at(step)) continue;
    first = std::min(first, candidate.index);
    last = std::max(last, candidate.index);
    if (ranges_.size() == before || ranges_.back().end != candidate.index)
      ranges_.push_back({nullptr, candidate.index, candidate.index});
    ++ranges_.back().end;
  }
  if (first > last) return;
  const Draw* added = add_draw(frame, draw, materials, first, last);
  for (ClusterRange& range : std::span(ranges_).subspan(before)) range.draw = added;
}

void DrawSetup::run(Frame& frame, ThreadPool& pool) {
  frame.has_clouds = frame.has_smooth_surfaces = false;
  const dmat4 rows = glm::transpose(frame.job.to_clip);
  frame.radians_per_pixel =
      static_cast<float>(2 * glm::length(dvec3(rows[3])) / (glm::length(dvec3(rows[1])) * frame.target.size.y));
  cull_calls(frame);
  const uint8_t step = step_ = find_cuts(frame, pool);
  frame.draws.clear();
  frame.surfaces.clear();
  ranges_.clear();
  frame.draws.reserve(2 * visible_.size());  // Surfaces point to the draws, so the draws must not be reallocated.

  size_t shaded = 0;
  for (const auto& [call, to_raster, list, begin, end] : visible_) {
    Draw draw = draw_of(*call, to_raster);
    if (list != nullptr) {
      const std::span own = std::span(list->candidates).subspan(begin, end - begin);
      const auto full =
          std::partition_point(own.begin(), own.end(), [](const CutCandidate& c) { return c.is_simplified; });
      const auto simplified = static_cast<size_t>(full - own.begin());
      add_cut(frame, draw, call->materials, own.subspan(simplified), step);
      if (simplified == 0) continue;
      draw.geometry = &call->lods->simplified;
      add_cut(frame, draw, call->materials, own.first(simplified), step);
      continue;
    }
    if (call->shader->has_vertex_stage()) {
      if (shaded == shaded_vertices_.size()) shaded_vertices_.emplace_back();
      run_vertex_stage(draw, call->to_asset, pool, shaded_vertices_[shaded++]);
    }
    const auto count = static_cast<uint32_t>(call->geometry->clusters.size());
    ranges_.push_back({add_draw(frame, draw, call->materials, 0, count - 1), 0, count});
  }
}

}  // namespace durer
