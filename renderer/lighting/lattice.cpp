#include "renderer/lighting/lattice.h"

#include <stdexcept>

#include "renderer/core/hash.h"
#include "renderer/core/long_loop.h"

namespace durer {
namespace {

/// A grid shares no nodes with its neighbours, so it pays only on a triangle that is this many cells long.
constexpr float kMinCells = 3;

struct Outline {
  float length;
  float width;
  uint32_t apex;  ///< The apex is opposite the shortest edge.

  [[nodiscard]] Patch patch(float spacing, uint32_t first_node) const {
    if (length <= kMinCells * spacing) return {};
    const auto cells = [&](float side) {
      return std::clamp(static_cast<uint32_t>(std::ceil(side / spacing)), 1U, Patch::kMaxCells);
    };
    return Patch::grid(first_node, cells(length), cells(width), apex);
  }
};

Outline outline_of(const std::array<vec3, 3>& at) {
  const std::array edges{glm::distance(at[1], at[2]), glm::distance(at[2], at[0]), glm::distance(at[0], at[1])};
  const auto [shortest, longest] = std::minmax_element(edges.begin(), edges.end());
  return {*longest, *shortest, static_cast<uint32_t>(shortest - edges.begin())};
}

float spacing_for(std::span<const Outline> outlines, float finest, uint32_t budget) {
  std::vector<Outline> large;
  std::copy_if(outlines.begin(), outlines.end(), std::back_inserter(large),
               [&](const Outline& outline) { return outline.length > kMinCells * finest; });
  for (float spacing = finest;; spacing *= 1.1F) {
    uint64_t nodes = 0;
    for (const Outline& outline : large) nodes += outline.patch(spacing, 0).grid_nodes();
    if (nodes <= budget) return spacing;
  }
}

/// Gives the corners of one span a node for each position and normal. Corners whose normal opposes their winding are
/// kept apart, since their front is the others' back.
class CornerWelder {
 public:
  CornerWelder(const Geometry& geometry, uint32_t triangles, Buffer<Site>& sites)
      : geometry_(geometry), sites_(sites), slots_(4 * size_t{triangles}) {}

  Patch patch_of(uint32_t triangle, const ClusterPrimitive& primitive) {
    const auto corner = [&](int k) -> const Vertex& { return geometry_.vertices[primitive.vertex(k)]; };
    const vec3 face = glm::cross(corner(1).position - corner(0).position, corner(2).position - corner(0).position);
    Patch patch;
    for (int k = 0; k < 3; ++k) {
      const bool opposed = glm::dot(face, unpack_normal(corner(k).normal)) < 0;
      const uint64_t key = hash_with(opposed ? 1 : 0, bytes_of(&corner(k))) | 1;
      size_t at = key / 2 % slots_.size();
      while (slots_[at].key != 0 && slots_[at].key != key) at = (at + 1) % slots_.size();
      Slot& slot = slots_[at];
      if (slot.key == 0) {
        slot = {key, static_cast<uint32_t>(sites_.size())};
        sites_.emplace_back(Site{});
      }
      // A triangle with no area has no direction to send rays in.
      if (!slot.has_area) sites_[slot.node] = {triangle, vec2(k == 1 ? 0.96F : 0.02F, k == 2 ? 0.96F : 0.02F)};
      slot.has_area |= face != vec3(0);
      patch.nodes[k] = slot.node;
    }
    return patch;
  }

 private:
  struct Slot {
    uint64_t key = 0;
    uint32_t node = 0;
    bool has_area = false;
  };

  const Geometry& geometry_;
  Buffer<Site>& sites_;
  std::vector<Slot> slots_;
};

}  // namespace

vec2 Patch::weights_at(uint32_t row, uint32_t column) const {
  const auto inset = [](uint32_t index, uint32_t count) {
    return std::clamp(static_cast<float>(index), 0.05F, static_cast<float>(count) - 0.05F) / static_cast<float>(count);
  };
  const float s = inset(row, rows());
  const float t = inset(column, columns());
  const std::array from_apex{1 - s, s * (1 - t), s * t};
  return {from_apex[(4 - apex()) % 3], from_apex[(5 - apex()) % 3]};
}

uint32_t Patch::node_near(const vec2& weights, const vec2& u) const {
  const std::array of_corner{1 - weights.x - weights.y, weights.x, weights.y};
  const float s = 1 - of_corner[apex()];
  const float t = of_corner[(apex() + 2) % 3] / std::max(s, 1e-9F);
  const auto index = [](float fraction, uint32_t count, float chance) {
    return std::min(static_cast<uint32_t>(std::clamp(fraction, 0.0F, 1.0F) * static_cast<float>(count) + chance),
                    count);
  };
  return node(index(s, rows(), u.x), index(t, columns(), u.y));
}

void Lattice::set_node_count(uint64_t used) {
  if (used >= 1U << 29) throw std::length_error("the scene has too many vertices for this mode");
  node_count = divide_up(std::max(static_cast<uint32_t>(used), 1U), kNodesPerBlock) * kNodesPerBlock;
}

std::optional<SurfacePoint> SitedLattice::point_of(uint32_t side, const Surfaces& surfaces) const {
  const Site& site = site_of(side);
  if (site.triangle == kNoIndex) return std::nullopt;
  SurfacePoint point = surfaces.shape_at(site.triangle, site.weights);
  if (!is_front(side)) point.turn_over();
  return point;
}

SitedLattice lay_lattice(const Surfaces& surfaces, uint32_t grid_budget, ThreadPool& pool, Progress& progress) {
  Buffer<Outline> outlines(surfaces.count());
  long_loop(pool, progress, outlines.size(), 1 << 14,
            [&](uint32_t i) { outlines[i] = outline_of(surfaces.corners(i)); });
  const auto lattice = std::make_shared<Lattice>();
  SitedLattice sited{lattice, {}, spacing_for(outlines, surfaces.radius() / 128, grid_budget)};
  lattice->patches.reserve(outlines.size());
  for (const Surfaces::Span& span : surfaces.spans()) {
    CornerWelder welder(surfaces.geometry_of(span), span.count, sited.sites);
    for (uint32_t triangle = span.first; triangle < span.first + span.count; ++triangle) {
      progress.throw_if_cancelled();
      const Patch grid = outlines[triangle].patch(sited.spacing, static_cast<uint32_t>(sited.sites.size()));
      lattice->patches.push_back(grid.is_grid() ? grid
                                                : welder.patch_of(triangle, surfaces.primitive_of(span, triangle)));
      for (uint32_t i = 0; i < grid.grid_nodes(); ++i)
        sited.sites.push_back({triangle, grid.weights_at(i / (grid.columns() + 1), i % (grid.columns() + 1))});
    }
  }
  lattice->set_node_count(sited.sites.size());
  sited.sites.resize(lattice->node_count, Site{});
  return sited;
}

}  // namespace durer
