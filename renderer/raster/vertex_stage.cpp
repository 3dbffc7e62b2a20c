#include "renderer/raster/vertex_stage.h"

#include <algorithm>
#include <stdexcept>

namespace durer {

void run_vertex_stage(Draw& draw, ThreadPool& pool, ShadedVertices& output) {
  constexpr size_t kVerticesPerBatch = 1024;
  const ClusterSet& set = *draw.set;
  const int varyings = draw.shader->varying_count();
  if (varyings > FragmentBatch::kMostVaryings) throw std::logic_error("a shader has too many varyings");
  const size_t count = set.vertices.size() - kVectorPadding;
  const auto planes = static_cast<size_t>(divide_up(varyings, 4));
  output.clip.resize(set.vertices.size());
  std::fill_n(&output.clip[count], kVectorPadding, vec4(0, 0, 0, 1));
  output.varyings.resize(planes * set.vertices.size());
  const auto shade = [&](size_t begin, size_t end) {
    VertexBatch batch{.vertices = {&set.vertices[begin], end - begin}, .clip = &output.clip[begin]};
    if (!set.paints.empty()) batch.paints = &set.paints[begin];
    for (size_t plane = 0; plane < planes; ++plane)
      batch.varyings[plane] = &output.varyings[plane * set.vertices.size() + begin];
    draw.shader->shade_vertices(batch);
  };
  pool.for_ranges(count, kVerticesPerBatch, shade, Priority::Frame);
  draw.clip_positions = output.clip.data();
  draw.varyings = output.varyings.data();
  draw.varying_planes = static_cast<int>(planes);
}

}  // namespace durer
