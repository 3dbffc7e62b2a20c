#include "renderer/raster/draw_setup.h"

#include <algorithm>

#include "renderer/core/error.h"
#include "renderer/core/text.h"
#include "renderer/raster/cull.h"

namespace durer {
namespace {

constexpr float kDetailTolerancePixels = 1;

/// From clip space to raster space.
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
  draw.shader = call.shader;
  draw.filter = call.filter.is_empty() ? nullptr : &call.filter;
  draw.fill = call.fill;
  draw.first_triangle = call.first_triangle;
  draw.to_raster = to_raster;
  draw.to_shading = call.to_shading;
  draw.moved = draw.to_shading != mat4(1);
  draw.mirrored = determinant < 0;
  if (draw.moved) draw.normal_to_shading = normal_matrix(linear_part);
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

/// Gives it the next ids, and a surface for each submesh.
const Draw* add_draw(Frame& frame, const Draw& source, std::span<const Material> materials) {
  Draw& draw = frame.draws.emplace_back(source);
  const uint64_t first_id =
      frame.surfaces.empty() ? 0 : frame.surfaces.back().first_id + frame.surfaces.back().id_count;
  if (first_id + draw.geometry->primitives.size() >= kNoId) {
    throw Declined("the view has more than " + with_thousands(kNoId) +
                   " triangles, lines and points at full detail; the interactive preset draws it simplified");
  }
  draw.first_id = static_cast<uint32_t>(first_id);
  draw.first_surface = static_cast<uint32_t>(frame.surfaces.size());
  for (const Submesh& submesh : draw.geometry->submeshes) {
    const Surface surface{&materials[submesh.material], &submesh, draw.mesh_scale, draw.asset_scale};
    const ShaderNeeds needs = draw.shader->needs(surface);
    if ((needs.uv() || needs.colour) && draw.geometry->attributes.empty())
      throw std::logic_error("a shader needs attributes that the mesh lacks");
    frame.surfaces.push_back({surface, needs, &draw, draw.first_id + submesh.first_primitive, submesh.primitive_count,
                              culls_back_faces(frame.job.culling, *surface.material) ? draw.back_sign() : 0});
  }
  return &draw;
}

}  // namespace

void DrawSetup::cull_calls(const Frame& frame) {
  const dmat4 clip_to_raster = viewport(frame.target.size, frame.job.jitter);
  const dmat4 shading_to_raster = clip_to_raster * frame.job.to_clip;
  visible_.clear();
  for (const DrawCall& call : frame.job.calls) {
    if (call.geometry->clusters.empty()) continue;
    if (call.shader->has_vertex_stage()) {
      visible_.push_back({&call, clip_to_raster});  // its box says nothing of where its vertices go
    } else if (const mat4 to_raster = with_unit_w(shading_to_raster * call.to_shading);
               may_be_in_view(frame, to_raster, call.geometry->bounds)) {
      visible_.push_back({&call, to_raster});
    }
  }
}

/// The simplified and the full clusters each become a draw, unless all of them are too fine to be needed.
void DrawSetup::add_with_detail(Frame& frame, const DrawCall& call, Draw draw, std::span<uint8_t> fine) {
  const DetailLevels& levels = *call.detail;
  const ErrorProjection projection(draw.to_raster, frame.target.size, kDetailTolerancePixels);
  find_fine_groups(levels, projection, call.filter, fine);
  draw.fine_groups = fine.data();
  for (const bool is_full : {false, true}) {
    draw.geometry = is_full ? call.geometry : &levels.simplified;
    draw.links = (is_full ? levels.full_links : levels.simplified_links).data();
    const std::vector<float>& errors = is_full ? levels.full_block_errors : levels.simplified_block_errors;
    const Draw* added = nullptr;
    for (uint32_t block = 0; block < errors.size(); ++block) {
      if (call.filter.hidden_nodes == nullptr && projection.is_fine(errors[block], call.geometry->bounds)) continue;
      const uint32_t begin = block * DetailLevels::kClustersPerBlock;
      const uint32_t end =
          std::min(begin + DetailLevels::kClustersPerBlock, static_cast<uint32_t>(draw.geometry->clusters.size()));
      if (added != nullptr && ranges_.back().end == begin) {
        ranges_.back().end = end;
        continue;
      }
      if (added == nullptr) added = add_draw(frame, draw, call.materials);
      ranges_.push_back({added, begin, end});
    }
  }
}

void DrawSetup::run(Frame& frame, ThreadPool& pool) {
  cull_calls(frame);
  frame.draws.clear();
  frame.surfaces.clear();
  ranges_.clear();
  // Both are pointed into, so neither may grow while they are filled.
  frame.draws.reserve(2 * visible_.size());
  size_t groups = 0;
  for (const auto& [call, to_raster] : visible_) groups += call->detail == nullptr ? 0 : call->detail->groups.size();
  frame.fine_groups.resize(groups);

  std::span<uint8_t> fine = frame.fine_groups;
  size_t shaded = 0;
  for (const auto& [call, to_raster] : visible_) {
    Draw draw = draw_of(*call, to_raster);
    if (call->shader->has_vertex_stage()) {
      if (shaded == shaded_vertices_.size()) shaded_vertices_.emplace_back();
      run_vertex_stage(draw, call->to_asset, pool, shaded_vertices_[shaded++]);
    } else if (call->detail != nullptr) {
      add_with_detail(frame, *call, draw, fine);
      fine = fine.subspan(call->detail->groups.size());
      continue;
    }
    ranges_.push_back(
        {add_draw(frame, draw, call->materials), 0, static_cast<uint32_t>(call->geometry->clusters.size())});
  }
}

}  // namespace durer
