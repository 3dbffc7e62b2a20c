#include "renderer/raster/vertex_stage.h"

#include <algorithm>
#include <stdexcept>

namespace durer {

void run_vertex_stage(Draw& draw, const dmat4* to_asset, ThreadPool& pool, ShadedVertices& output) {
  constexpr size_t kVerticesPerBatch = 1024;
  const Geometry& geometry = *draw.geometry;
  const int varyings = draw.shader->varying_count();
  if (varyings > FragmentBatch::kMaxVaryings) throw std::logic_error("a shader has too many varyings");
  const size_t count = geometry.vertex_count();
  const auto planes = static_cast<size_t>(divide_up(varyings, 4));
  output.clip.resize(geometry.vertices.size());
  std::fill_n(&output.clip[count], kVectorPadding, vec4(0, 0, 0, 1));
  output.varyings.resize(planes * geometry.vertices.size());
  const dmat4 from_stored = (to_asset != nullptr ? *to_asset : dmat4(1)) * geometry.normalisation.restoring_matrix();
  const auto shade = [&](size_t begin, size_t end) {
    VertexBatch batch{
        .vertices = {&geometry.vertices[begin], end - begin}, .to_asset = from_stored, .clip = &output.clip[begin]};
    if (!geometry.attributes.empty()) batch.attributes = &geometry.attributes[begin];
    for (size_t plane = 0; plane < planes; ++plane)
      batch.varyings[plane] = &output.varyings[plane * geometry.vertices.size() + begin];
    draw.shader->shade_vertices(batch);
  };
  pool.for_ranges(count, kVerticesPerBatch, shade, Priority::Frame);
  draw.clip_positions = output.clip.data();
  draw.varyings = output.varyings.data();
  draw.varying_planes = static_cast<int>(planes);
}

}  // namespace durer
