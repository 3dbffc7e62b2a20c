#include "renderer/section/cap_colours.h"
#include "renderer/material/texel.h"

namespace durer {

std::map<uint32_t, vec3> CapColours::along_cut(const ShownMesh& mesh) {
  struct Tally {
    vec3 vertex_colours{0};
    float count = 0;
  };
  const Geometry& geometry = *mesh.geometry;
  std::map<std::pair<uint32_t, uint32_t>, Tally> tallies;
  const auto is_crossed = [&](const Box& box) { return mesh.filter.shown_of(box) == Shown::Some; };
  for_each_unhidden_primitive(geometry, mesh.filter, is_crossed, [&](uint32_t primitive, const Cluster& cluster) {
    const Submesh& submesh = geometry.submeshes[cluster.submesh];
    const auto [a, b, c] = geometry.corners_of(primitive);
    const auto is_kept = [&](const vec3& corner) { return mesh.filter.height_of(corner) <= 0; };
    if (submesh.primitive != Primitive::Triangle || (is_kept(a) == is_kept(b) && is_kept(a) == is_kept(c))) return;
    Tally& tally = tallies[{geometry.node_of(primitive), submesh.material}];
    const bool has_colours = submesh.has_colours && !mesh.materials[submesh.material].ignores_vertex_colours;
    tally.vertex_colours +=
        has_colours ? linear_of(geometry.attributes[geometry.primitives[primitive].vertex(0)].colour) : vec3(1);
    ++tally.count;
  });
  std::map<uint32_t, vec3> colours;
  std::map<uint32_t, float> best_counts;
  for (const auto& [key, tally] : tallies) {
    if (tally.count <= best_counts[key.first]) continue;
    best_counts[key.first] = tally.count;
    colours[key.first] = mean_base_colour(mesh.materials[key.second]) * tally.vertex_colours / tally.count;
  }
  return colours;
}

vec3 CapColours::distinct(const vec3& colour) {
  constexpr std::array kShades{0.8F, 0.3F, 0.55F, 0.18F, 0.42F};
  // A black part gets a dark grey cap, on which the outline is still visible.
  constexpr float kMinBrightness = 0.08F;
  constexpr float kMaxSaturationOfGrey = 0.25F;
  constexpr std::array<vec3, 6> kTints{{{0.9F, 0.32F, 0.12F},
                                        {0.2F, 0.45F, 0.9F},
                                        {0.3F, 0.7F, 0.2F},
                                        {0.9F, 0.7F, 0.15F},
                                        {0.6F, 0.3F, 0.75F},
                                        {0.15F, 0.7F, 0.65F}}};
  const vec3 visible = colour + std::max(kMinBrightness - brightest(colour), 0.0F);
  const size_t use = uses_[pack_rgba(colour)]++;
  const bool is_grey = std::min({visible.r, visible.g, visible.b}) > (1 - kMaxSaturationOfGrey) * brightest(visible);
  return is_grey && use > 0 ? visible * kTints[(use - 1) % kTints.size()] : visible * kShades[use % kShades.size()];
}

}  // namespace durer
