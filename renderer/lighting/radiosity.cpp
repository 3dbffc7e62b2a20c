#include "renderer/lighting/radiosity.h"

#include "renderer/core/long_loop.h"
#include "renderer/trace/light_sampler.h"

namespace durer {
namespace {

constexpr int kMaxRounds = 5;
constexpr size_t kMaxRefinedNodes = 3'000'000;
/// No cell is split that is shorter than this fraction of the scene's radius.
constexpr float kFinestCell = 1 / 500.0F;

/// The light on one side, split into the direct part, which has sharp shadows, and the part that varies smoothly.
struct SideLight {
  vec3 sharp{0};
  vec3 smooth{0};
};
using NodeLight = std::array<SideLight, 2>;

class RadiositySolver {
 public:
  RadiositySolver(const LatticeJob& job, const RadiosityOptions& options)
      : job_(job),
        surfaces_(job.rays.surfaces()),
        options_(options),
        lights_(job.rays, options.lamps, options.sky, Glass::Passes, Glass::Passes),
        lattice_(*job.nodes.lattice),
        links_each_(options.samples > 0 ? options.samples
                                        : static_cast<int>(std::clamp(16'000'000U / lattice_.node_count, 32U, 256U))),
        light_samples_(options.sky.map || !job.rays.emitters().empty() ? std::clamp(links_each_ / 2, 32, 64)
                                                                       : std::clamp(links_each_ / 2, 16, 48)) {}

  void solve() {
    const uint32_t sides = lattice_.side_count();
    job_.progress.begin_stage("Finding direct light", 0.15F);
    Buffer<vec3> sharp(sides, vec3(0));
    std::vector<uint8_t> is_lit(sides);
    long_loop(job_.pool, job_.progress, lattice_.node_count, 64, [&](uint32_t node) {
      for (const uint32_t side : {node, node + lattice_.node_count}) {
        if (const auto point = job_.nodes.point_of(side, surfaces_)) sharp[side] = direct_at(*point);
        is_lit[side] = sharp[side] != vec3(0) ? 1 : 0;
      }
    });

    job_.progress.begin_stage("Finding form factors", 0.6F);
    Buffer<vec3> total(sides, vec3(0));
    const auto met = [&](const SurfacePoint& start, const vec3& direction, const SurfacePoint* end) {
      return lights_.met_by(start.position, direction, std::max(glm::dot(start.normal, direction), 1e-4F) / kPiF, end);
    };
    const FormFactors links = FormFactors::between_sides(job_, is_lit, links_each_, met, total);
    for (uint32_t side = 0; side < sides; ++side) total[side] += sharp[side];
    job_.progress.begin_stage("Solving", 0.62F);
    const auto dilations = dilation_pairs(job_);
    for (const auto& [buried, open] : dilations) total[buried] = total[open];
    job_.progress.begin_stage("Solving", 0.7F);
    add_bounces(job_, links, options_.bounces, total);
    for (const auto& [buried, open] : dilations) total[buried] = total[open], sharp[buried] = sharp[open];

    nodes_.resize(lattice_.node_count);
    double sum = 0;
    for (uint32_t side = 0; side < sides; ++side) {
      nodes_[side % lattice_.node_count][side / lattice_.node_count] = {sharp[side], total[side] - sharp[side]};
      sum += is_lit[side] != 0 ? brightest(total[side]) : 0;
    }
    for (int pass = 0; pass < 2; ++pass) blur_smooth_part();
    mean_light_ = static_cast<float>(sum / static_cast<double>(1 + std::count(is_lit.begin(), is_lit.end(), 1)));
  }

  /// The longest cells go first, so that the budget is spent where coarseness would show most.
  void subdivide() {
    float shortest_to_split = job_.nodes.spacing * 0.7F;
    for (int round = 0; round < kMaxRounds; ++round, shortest_to_split /= 2) {
      job_.progress.begin_stage("Subdividing", 0.7F + 0.3F * static_cast<float>(round + 1) / kMaxRounds);
      std::vector<uint32_t> chosen;
      size_t nodes = nodes_.size();
      for (uint32_t triangle = 0; triangle < lattice_.patches.size(); ++triangle) {
        if (!is_too_coarse(triangle, std::max(shortest_to_split, kFinestCell * surfaces_.radius()))) continue;
        chosen.push_back(triangle);
        nodes += doubled(lattice_.patches[triangle]).grid_nodes();
      }
      if (nodes - job_.nodes.lattice->node_count > kMaxRefinedNodes) return;
      nodes_.reserve(nodes);
      std::vector<Resample> resamples;
      for (const uint32_t triangle : chosen) split(triangle, resamples);
      long_loop(job_.pool, job_.progress, resamples.size(), 128, [&](uint32_t i) {
        const auto& [site, node, side] = resamples[i];
        SurfacePoint point = surfaces_.shape_at(site.triangle, site.weights);
        if (side == 1) point.turn_over();
        nodes_[node][side].sharp = direct_at(point);
      });
    }
  }

  [[nodiscard]] LatticeLight result() const {
    const auto lattice = std::make_shared<Lattice>(lattice_);
    lattice->set_node_count(nodes_.size());
    Buffer<vec3> light(lattice->side_count(), vec3(0));
    for (uint32_t node = 0; node < nodes_.size(); ++node) {
      for (const size_t side : {0, 1})
        light[lattice->side_of(node, side == 0)] = nodes_[node][side].sharp + nodes_[node][side].smooth;
    }
    return pack_light(lattice, light);
  }

 private:
  struct Resample {
    Site site;
    uint32_t node;
    uint32_t side;
  };
  using Parents = std::array<uint32_t, 4>;

  [[nodiscard]] vec3 direct_at(const SurfacePoint& point) const {
    constexpr int kPilotSamples = 8;
    const Bsdf white = Bsdf::diffuse(point, vec3(1));
    vec3 sum(0);
    for (int i = 0; i < light_samples_; ++i) {
      // Most back sides are inside a closed object.
      if (i == kPilotSamples && !point.is_front && sum == vec3(0)) break;
      Sampler sampler(1, static_cast<uint32_t>(i));
      sum += lights_.direct(point, white, sampler);
    }
    return sum / static_cast<float>(light_samples_);
  }

  /// Removes the streaks that a small, bright surface leaves when only a few rays hit it. An edge is blurred only along
  /// its length, so that it still matches the neighbouring triangle.
  void blur_smooth_part() {
    for (const bool along_rows : {true, false}) {
      const std::vector<NodeLight> before = nodes_;
      for (const Patch& patch : lattice_.patches) {
        const uint32_t step = along_rows ? 1 : patch.columns() + 1;
        for (uint32_t i = 0; i < patch.grid_nodes(); ++i) {
          if (along_rows ? i % (patch.columns() + 1) % patch.columns() == 0 : i / step % patch.rows() == 0) continue;
          const uint32_t node = patch.nodes[0] + i;
          for (const size_t side : {0, 1}) {
            // The blur must not cross a wall, because the light on the far side is very different.
            const vec3 own = before[node][side].smooth;
            const vec3 around = (before[node - step][side].smooth + before[node + step][side].smooth) / 2.0F;
            if (brightest(glm::abs(around - own)) < 0.3F * brightest(own))
              nodes_[node][side].smooth = (own + 2.0F * around) / 3.0F;
          }
        }
      }
    }
  }

  [[nodiscard]] Patch doubled(const Patch& patch) const {
    return Patch::grid(static_cast<uint32_t>(nodes_.size()), 2 * patch.rows(), 2 * patch.columns(), patch.apex());
  }

  /// Returns the nodes of the coarse patch that surround a node of the subdivided patch.
  static Parents parents_of(const Patch& patch, uint32_t row, uint32_t column) {
    return {patch.node(row / 2, column / 2), patch.node(row / 2, (column + 1) / 2),
            patch.node((row + 1) / 2, column / 2), patch.node((row + 1) / 2, (column + 1) / 2)};
  }

  [[nodiscard]] bool changes_quickly(const Parents& parents, size_t side) const {
    Box range;
    for (const uint32_t node : parents) range.add(nodes_[node][side].sharp);
    const float darkest = brightest(range.low + nodes_[parents[0]][side].smooth);
    return brightest(range.size()) > 0.02F * mean_light_ + 0.12F * darkest;
  }

  [[nodiscard]] bool is_too_coarse(uint32_t triangle, float shortest) const {
    const Patch& patch = lattice_.patches[triangle];
    const auto [a, b, c] = surfaces_.corners(triangle);
    const float length = std::max({glm::distance(a, b), glm::distance(b, c), glm::distance(c, a)});
    if (length < shortest * static_cast<float>(patch.rows()) || 2 * patch.rows() > Patch::kMaxCells) return false;
    for (uint32_t row = 1; row < 2 * patch.rows(); row += 2) {
      for (uint32_t column = 1; column < 2 * patch.columns(); column += 2) {
        const Parents parents = parents_of(patch, row, column);
        if (changes_quickly(parents, 0) || changes_quickly(parents, 1)) return true;
      }
    }
    return false;
  }

  /// Subdivides a patch. New nodes are interpolated, and are queued for sampling only where interpolation is not
  /// accurate enough.
  void split(uint32_t triangle, std::vector<Resample>& resamples) {
    const Patch coarse = lattice_.patches[triangle];
    const Patch fine = lattice_.patches[triangle] = doubled(coarse);
    for (uint32_t row = 0; row <= fine.rows(); ++row) {
      for (uint32_t column = 0; column <= fine.columns(); ++column) {
        const Parents parents = parents_of(coarse, row, column);
        NodeLight light{};
        for (uint32_t side = 0; side < 2; ++side) {
          for (const uint32_t parent : parents) {
            light[side].sharp += nodes_[parent][side].sharp / 4.0F;
            light[side].smooth += nodes_[parent][side].smooth / 4.0F;
          }
          if (changes_quickly(parents, side))
            resamples.push_back({{triangle, fine.weights_at(row, column)}, fine.node(row, column), side});
        }
        nodes_.push_back(light);
      }
    }
  }

  const LatticeJob& job_;
  const Surfaces& surfaces_;
  const RadiosityOptions& options_;
  LightSampler lights_;
  Lattice lattice_;
  int links_each_;
  int light_samples_;
  std::vector<NodeLight> nodes_;
  float mean_light_ = 0;
};

}  // namespace

LatticeLight solve_radiosity(const LatticeJob& job, const RadiosityOptions& options,
                             const std::function<void(LatticeLight)>& show_draft) {
  RadiositySolver solver(job, options);
  solver.solve();
  if (show_draft) show_draft(solver.result());
  solver.subdivide();
  return solver.result();
}

}  // namespace durer
