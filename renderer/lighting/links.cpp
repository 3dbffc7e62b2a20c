#include "renderer/lighting/links.h"

#include "renderer/core/long_loop.h"
#include "renderer/trace/bsdf.h"
#include "renderer/trace/subsurface.h"

namespace durer {
namespace {

constexpr int kPilotRays = 8;

/// Every side uses the same samples, so neighbours err alike and the error shows neither as noise nor as seams.
Sampler shared_sampler(int index) { return {0, static_cast<uint32_t>(index)}; }

uint32_t tint_of(const vec3& colour) {
  const glm::uvec3 steps(glm::clamp(colour, 0.0F, 1.0F) * 1023.0F + 0.5F);
  return steps.r | steps.g << 10 | steps.b << 20;
}

/// The weights of corners 1 and 2 at a point of a triangle.
vec2 weights_of(const vec3& point, const std::array<vec3, 3>& corners) {
  const dvec3 a = corners[1] - corners[0];
  const dvec3 b = corners[2] - corners[0];
  const dvec3 offset = point - corners[0];
  const dvec3 normal = glm::cross(a, b);
  return dvec2(glm::dot(glm::cross(offset, b), normal), glm::dot(glm::cross(a, offset), normal)) /
         (glm::dot(normal, normal) + 1e-300);
}

bool is_buried(const LatticeJob& job, const SurfacePoint& point) {
  for (int i = 0; i < 4 * kPilotRays; ++i) {
    const TraceRay ray = point.ray_toward(cosine_direction(point.face_normal, shared_sampler(i).pair()));
    const Hit hit = job.rays.nearest_opaque(ray);
    if (!hit) return false;
    // In the open, fronts see fronts. Inside something else, a front sees its backs.
    const vec3 facing = job.rays.surfaces().shape_at(hit.triangle, hit.weights).face_normal;
    if ((glm::dot(facing, ray.direction) < 0) == point.is_front) return false;
  }
  return true;
}

}  // namespace

Links::Links(const LatticeJob& job, const std::function<vec3(uint32_t, const SurfacePoint&, std::vector<Link>&)>& find)
    : chunks_(divide_up(job.nodes.lattice->side_count(), kSidesPerChunk)),
      ends_(job.nodes.lattice->side_count()),
      shares_(ends_.size()) {
  // Fronts and backs take very different times, so they are dealt out in turn to keep the progress even.
  const auto count = static_cast<uint32_t>(chunks_.size());
  long_loop(job.pool, job.progress, count, 1, [&](uint32_t turn) {
    const uint32_t chunk = turn / 2 + turn % 2 * divide_up(count, 2U);
    std::vector<Link> links;
    for (uint32_t side = chunk * kSidesPerChunk; side < std::min<size_t>((chunk + 1) * kSidesPerChunk, ends_.size());
         ++side) {
      const std::optional<SurfacePoint> point = job.nodes.point_of(side, job.rays.surfaces());
      shares_[side] = point ? find(side, *point, links) : vec3(0);
      ends_[side] = static_cast<uint32_t>(links.size());
    }
    chunks_[chunk].assign(links.begin(), links.end());
  });
}

Links Links::between_sides(const LatticeJob& job, std::span<const uint8_t> is_lit, int count, const RayWatcher& watcher,
                           std::span<vec3> watched) {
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
            bool sees_light = is_lit[side] != 0;
            vec3 seen(0);
            int sent = 0;
            for (; sent < count && (sees_light || sent < kPilotRays); ++sent) {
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
              const Link link{lattice.side_of(node, end.is_front), tint_of(end.base + matt_stand_in(*end.material))};
              sees_light |= is_lit[link.side] != 0 || end.emission != vec3(0);
              if (link.tint != 0) links.push_back(link);
            }
            if (watcher) watched[side] = seen / static_cast<float>(sent);
            return vec3(1 / (1023.0F * static_cast<float>(sent)));
          }};
}

Links Links::under_surfaces(const LatticeJob& job, std::span<const uint8_t> is_lit, int count) {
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

bool Links::is_grey() const {
  const auto is_grey_link = [](const Link& link) { return link.tint == (link.tint & 1023) * (1 | 1 << 10 | 1 << 20); };
  return std::all_of(chunks_.begin(), chunks_.end(),
                     [&](const auto& chunk) { return std::all_of(chunk.begin(), chunk.end(), is_grey_link); });
}

void add_bounces(const LatticeJob& job, const Links& links, int bounces, Buffer<vec3>& light) {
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
        for (const Links::Link& link : links.of(side)) sum += last[link.side] * link.steps();
        light[side] += next[side] = sum * links.share_of(side);
      }
    });
    std::swap(last, next);
  }
}

std::vector<std::pair<uint32_t, uint32_t>> stand_ins_for_buried(const LatticeJob& job,
                                                                std::span<const uint8_t> is_lit) {
  const Lattice& lattice = *job.nodes.lattice;
  std::vector<uint8_t> buried(lattice.side_count());
  long_loop(job.pool, job.progress, buried.size(), 256, [&](uint32_t side) {
    const uint32_t triangle = job.nodes.site_of(side).triangle;
    if (is_lit[side] == 0 && triangle != kNoIndex && lattice.patches[triangle].is_grid())
      buried[side] = is_buried(job, *job.nodes.point_of(side, job.rays.surfaces())) ? 1 : 0;
  });
  constexpr std::array<ivec2, 8> kNeighbours{{{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}}};
  std::vector<std::pair<uint32_t, uint32_t>> stand_ins;
  for (uint32_t side = 0; side < buried.size(); ++side) {
    if (buried[side] == 0) continue;
    const Patch& patch = lattice.patches[job.nodes.site_of(side).triangle];
    const uint32_t index = side % lattice.node_count - patch.nodes[0];
    for (const ivec2& step : kNeighbours) {
      // Stepping below 0 wraps round, and so is past the end too.
      const uint32_t row = index / (patch.columns() + 1) + step.y;
      const uint32_t column = index % (patch.columns() + 1) + step.x;
      if (row > patch.rows() || column > patch.columns()) continue;
      const uint32_t neighbour = lattice.side_of(patch.node(row, column), job.nodes.is_front(side));
      if (buried[neighbour] != 0) continue;
      stand_ins.emplace_back(side, neighbour);
      break;
    }
  }
  return stand_ins;
}

}  // namespace durer
