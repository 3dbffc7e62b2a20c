#include "renderer/lighting/form_factors.h"

#include "renderer/core/long_loop.h"
#include "renderer/trace/bsdf.h"
#include "renderer/trace/subsurface.h"

namespace durer {
namespace {

/// Every side uses the same samples, so neighbours have correlated errors, which appear neither as noise nor as seams.
Sampler shared_sampler(int index) { return {0, static_cast<uint32_t>(index)}; }

uint32_t tint_of(const vec3& colour) {
  const glm::uvec3 steps(glm::clamp(colour, 0.0F, 1.0F) * 1023.0F + 0.5F);
  return steps.r | steps.g << 10 | steps.b << 20;
}

/// Returns the barycentrics of corners 1 and 2 at a point of a triangle.
vec2 weights_of(const vec3& point, const std::array<vec3, 3>& corners) {
  const dvec3 a = corners[1] - corners[0];
  const dvec3 b = corners[2] - corners[0];
  const dvec3 offset = point - corners[0];
  const dvec3 normal = glm::cross(a, b);
  return dvec2(glm::dot(glm::cross(offset, b), normal), glm::dot(glm::cross(a, offset), normal)) /
         (glm::dot(normal, normal) + 1e-300);
}

/// A point is buried if it sees back faces, as it does inside another object, or sees nothing far away, as it does
/// behind a wall image.
bool is_buried(const LatticeJob& job, const SurfacePoint& point, float cell) {
  constexpr int kRays = 16;
  constexpr int kMaxOpen = 3;
  const mat3 basis = basis_about(point.face_normal);
  for (int i = 0, open = 0; i < kRays; ++i) {
    const TraceRay ray = point.ray_toward(basis * stratified_direction(i * 7 % kRays, 5 * kRays / 2));
    const Hit hit = job.rays.nearest_opaque(ray);
    const auto meets_front = [&] {
      return glm::dot(job.rays.surfaces().shape_at(hit.triangle, hit.weights).face_normal, ray.direction) < 0;
    };
    if ((!hit || (hit.distance > cell / 3 && meets_front())) && ++open > kMaxOpen) return false;
  }
  return true;
}

}  // namespace

FormFactors::FormFactors(const LatticeJob& job,
                         const std::function<vec3(uint32_t, const SurfacePoint&, std::vector<Link>&)>& find)
    : chunks_(divide_up(job.nodes.lattice->side_count(), kSidesPerChunk)),
      ends_(job.nodes.lattice->side_count()),
      fractions_(ends_.size()) {
  // Front and back sides take very different times, so they are interleaved to keep the progress steady.
  const auto count = static_cast<uint32_t>(chunks_.size());
  long_loop(job.pool, job.progress, count, 1, [&](uint32_t turn) {
    const uint32_t chunk = turn / 2 + turn % 2 * divide_up(count, 2U);
    std::vector<Link> links;
    for (uint32_t side = chunk * kSidesPerChunk; side < std::min<size_t>((chunk + 1) * kSidesPerChunk, ends_.size());
         ++side) {
      const std::optional<SurfacePoint> point = job.nodes.point_of(side, job.rays.surfaces());
      fractions_[side] = point ? find(side, *point, links) : vec3(0);
      ends_[side] = static_cast<uint32_t>(links.size());
    }
    chunks_[chunk].assign(links.begin(), links.end());
  });
}

FormFactors FormFactors::between_sides(const LatticeJob& job, std::span<const uint8_t> is_lit, int count,
                                       const RayWatcher& watcher, std::span<vec3> watched) {
  const Lattice& lattice = *job.nodes.lattice;
  std::vector<vec3> directions;
  std::vector<vec2> node_choices;
  for (int i = 0; i < count; ++i) {
    Sampler sampler = shared_sampler(i);
    directions.push_back(cosine_direction({0, 0, 1}, sampler.pair()));
    node_choices.push_back(sampler.pair());
  }

  return {job, [&](uint32_t side, const SurfacePoint& point, std::vector<Link>& links) {
            const mat3 basis = basis_about(point.normal);
            bool sees_light = point.is_front || is_lit[side] != 0;
            vec3 seen(0);
            int sent = 0;
            for (; sent < count && (sees_light || sent < std::max(count / 3, 8)); ++sent) {
              const TraceRay ray =
                  point.ray_toward(above(point.face_normal, basis * directions[sent]), job.reach_of(sent));
              const Hit hit = job.rays.nearest_opaque(ray);
              if (!hit) {
                if (watcher) seen += watcher(point, ray.direction, nullptr);
                sees_light = true;
                continue;
              }
              const SurfacePoint end = job.rays.point_of(hit, ray, job.nodes.spacing + 0.2F * hit.distance);
              if (watcher) seen += watcher(point, ray.direction, &end);
              const uint32_t node = lattice.patches[hit.triangle].node_near(hit.weights, node_choices[sent]);
              const Link link{lattice.side_of(node, end.is_front),
                              tint_of(end.base + diffuse_approximation(*end.material))};
              sees_light |= is_lit[link.side] != 0 || end.emission != vec3(0);
              if (link.tint != 0) links.push_back(link);
            }
            if (watcher) watched[side] = seen / static_cast<float>(sent);
            return vec3(1 / (1023.0F * static_cast<float>(sent)));
          }};
}

FormFactors FormFactors::under_surfaces(const LatticeJob& job, std::span<const uint8_t> is_lit, int count) {
  const Surfaces& surfaces = job.rays.surfaces();
  const Lattice& lattice = *job.nodes.lattice;
  return {job, [&](uint32_t side, const SurfacePoint& point, std::vector<Link>& links) {
            if (!point.material->translucency || (!point.is_front && is_lit[side] == 0)) return vec3(0);
            // The shader applies the colour. Here it only decides how far each channel spreads.
            const vec3 colour = glm::max(point.material->diffuse, 0.2F);
            vec3 total(1e-6F);
            for (int i = 0; i < count; ++i) {
              Sampler sampler = shared_sampler(i);
              SurfacePoint exit = point;
              const vec3 weight = walk_under_surface(job.rays, exit, colour, sampler);
              const uint32_t node = lattice.patches[exit.triangle].node_near(
                  weights_of(exit.position, surfaces.corners(exit.triangle)), sampler.pair());
              links.push_back({lattice.side_of(node, exit.is_front), tint_of(weight)});
              total += links.back().steps();
            }
            return 1.0F / total;
          }};
}

bool FormFactors::is_grey() const {
  const auto is_grey_link = [](const Link& link) { return link.tint == (link.tint & 1023) * (1 | 1 << 10 | 1 << 20); };
  return std::all_of(chunks_.begin(), chunks_.end(),
                     [&](const auto& chunk) { return std::all_of(chunk.begin(), chunk.end(), is_grey_link); });
}

void add_bounces(const LatticeJob& job, const FormFactors& links, int bounces, Buffer<vec3>& light) {
  constexpr double kSettled = 0.002;
  const auto sum_of = [](const Buffer<vec3>& values) {
    double sum = 0;
    for (const vec3& value : values) sum += brightest(value);
    return sum;
  };
  const double first_sum = sum_of(light);
  Buffer<vec3> last = light;
  Buffer<vec3> next(light.size());
  for (int bounce = 0; bounce < bounces && sum_of(last) > kSettled * first_sum; ++bounce) {
    job.progress.report(static_cast<double>(bounce) / bounces);
    job.pool.for_ranges(light.size(), 1 << 10, [&](size_t begin, size_t end) {
      for (auto side = static_cast<uint32_t>(begin); side < end; ++side) {
        vec3 sum(0);
        for (const FormFactors::Link& link : links.of(side)) sum += last[link.side] * link.steps();
        light[side] += next[side] = sum * links.fraction_of(side);
      }
    });
    std::swap(last, next);
  }
}

std::vector<std::pair<uint32_t, uint32_t>> dilation_pairs(const LatticeJob& job) {
  const Lattice& lattice = *job.nodes.lattice;
  const Surfaces& surfaces = job.rays.surfaces();
  std::vector<uint8_t> buried(lattice.side_count());
  long_loop(job.pool, job.progress, lattice.node_count, 256, [&](uint32_t node) {
    const uint32_t triangle = job.nodes.sites[node].triangle;
    if (triangle == kNoIndex) return;
    const float cell = lattice.patches[triangle].is_grid() ? job.nodes.spacing : std::sqrt(2 * surfaces.area(triangle));
    if (cell < surfaces.radius() / 400) return;  // The artefact is too small to see.
    for (const uint32_t side : {node, lattice.side_of(node, false)})
      buried[side] = is_buried(job, *job.nodes.point_of(side, surfaces), cell) ? 1 : 0;
  });

  std::vector<std::pair<uint32_t, uint32_t>> dilations;
  const auto mend_cell = [&](const std::array<uint32_t, 4>& nodes, uint32_t offset) {
    const auto open =
        std::find_if(nodes.begin(), nodes.end(), [&](uint32_t node) { return buried[node + offset] == 0; });
    for (const uint32_t node : nodes) {
      if (open == nodes.end() || buried[node + offset] != 1) continue;
      dilations.emplace_back(node + offset, *open + offset);
      buried[node + offset] = 2;  // The node is repaired, but is still not a source for others.
    }
  };
  for (const Patch& patch : lattice.patches) {
    for (uint32_t cell = 0; cell < patch.rows() * patch.columns(); ++cell) {
      const uint32_t row = cell / patch.columns();
      const uint32_t column = cell % patch.columns();
      for (const uint32_t offset : {0U, lattice.node_count})
        mend_cell({patch.node(row, column), patch.node(row, column + 1), patch.node(row + 1, column),
                   patch.node(row + 1, column + 1)},
                  offset);
    }
  }
  return dilations;
}

}  // namespace durer
