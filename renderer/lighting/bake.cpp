#include "renderer/lighting/bake.h"

#include <numeric>
#include "renderer/core/long_loop.h"
#include "renderer/trace/light_sampler.h"

namespace durer {
namespace {

/// This limits the memory of the form factors, which take 8 bytes each.
constexpr size_t kMaxLinks = 24'000'000;

/// Projects a side's visibility of the sky onto spherical harmonics. Every node uses the same stratified directions,
/// each with the weight 4 pi / N.
class SkyProjector {
 public:
  SkyProjector(const LatticeJob& job, int samples) : job_(job) {
    for (int i = 0; i < samples; ++i) {
      directions_.push_back(stratified_direction(i, samples));
      basis_.push_back(harmonics_at(directions_.back()));
      reaches_.push_back(job.reach_of(i));
    }
    for (uint32_t i = 0; i < static_cast<uint32_t>(std::clamp(samples / 16, 20, 128)); ++i)
      pilots_.push_back(cosine_direction({0, 0, 1}, Sampler(0, i).pair()));
  }

  [[nodiscard]] Harmonics transfer_at(const SurfacePoint& point) const {
    if (!point.is_front && !sees_any_sky(point)) return {};
    Harmonics open{};
    Harmonics whole{};
    for (size_t i = 0; i < directions_.size(); ++i) {
      const float cosine = glm::dot(point.normal, directions_[i]);
      if (cosine <= 0) continue;
      add_scaled(whole, basis_[i], cosine);
      add_scaled(open, basis_[i], cosine * visibility(point, directions_[i], reaches_[i]));
    }
    // The sum over all directions is known exactly, so its sampling error is subtracted in proportion to the visible
    // sky (a control variate).
    const float open_fraction = whole[0] > 0 ? open[0] / whole[0] : 0;
    const float weight = 4 / static_cast<float>(directions_.size());
    Harmonics transfer{};
    add_scaled(transfer, open, weight);
    add_scaled(transfer, whole, -weight * open_fraction);
    add_scaled(transfer, cosine_lobe(point.normal), open_fraction);
    return transfer;
  }

 private:
  [[nodiscard]] float visibility(const SurfacePoint& point, const vec3& direction, float reach) const {
    return job_.rays.transmittance(point.ray_toward(above(point.face_normal, direction), reach), Glass::Passes).g;
  }

  /// Most back sides are inside a closed object, and a few rays are enough to detect that.
  [[nodiscard]] bool sees_any_sky(const SurfacePoint& point) const {
    const mat3 basis = basis_about(point.normal);
    return std::any_of(pilots_.begin(), pilots_.end(),
                       [&](const vec3& pilot) { return visibility(point, basis * pilot, job_.reach) > 0; });
  }

  const LatticeJob& job_;
  std::vector<vec3> directions_;
  std::vector<Harmonics> basis_;
  std::vector<float> reaches_;
  std::vector<vec3> pilots_;
};

class Baker {
 public:
  Baker(const LatticeJob& job, int samples, int bounces)
      : job_(job),
        lattice_(*job.nodes.lattice),
        samples_(samples),
        bounces_(bounces),
        links_each_(std::max(16, std::min({samples / 4, 256, static_cast<int>(kMaxLinks / lattice_.node_count)}))),
        direct_(lattice_.side_count()),
        is_lit_(lattice_.side_count()) {}

  Transfer run() && {
    const auto& spans = job_.rays.surfaces().spans();
    const bool is_translucent = std::any_of(spans.begin(), spans.end(),
                                            [](const auto& span) { return span.material->translucency.has_value(); });
    const auto walks = static_cast<int>(std::clamp(4'000'000U / lattice_.node_count, 16U, 96U));
    // The cost of each stage is estimated in rays for each node.
    const auto each = static_cast<float>(links_each_);
    const std::array costs{static_cast<float>(samples_) / 2 + 8,
                           job_.rays.emitters().empty() ? 0 : each,
                           2.0F,
                           bounces_ > 0 ? 2.5F * each : 0,
                           is_translucent ? 10 * static_cast<float>(walks) : 0,
                           bounces_ > 0 ? each / 2 : 1};
    auto begin_next = [&, done = 0.0F, stage = size_t{0}](const char* name) mutable {
      job_.progress.begin_stage(name, (done += costs[stage++]) / std::accumulate(costs.begin(), costs.end(), 0.0F));
    };
    begin_next("Casting shadows");
    find_direct();
    begin_next("Casting shadows");
    if (!job_.rays.emitters().empty()) find_emission();
    begin_next("Casting shadows");
    const auto dilations = dilation_pairs(job_);
    begin_next("Following bounces");
    if (bounces_ > 0) between_ = FormFactors::between_sides(job_, is_lit_, links_each_);
    begin_next("Scattering under surfaces");
    if (is_translucent) under_ = FormFactors::under_surfaces(job_, is_lit_, walks);
    begin_next("Adding up bounces");

    const int channels = (!between_ || between_->is_grey()) && (!under_ || under_->is_grey()) ? 1 : 3;
    for (const auto& [buried, open] : dilations) direct_[buried] = direct_[open];
    for (int channel = 0; channel < channels; ++channel) {
      job_.progress.report(static_cast<double>(channel) / channels);
      Buffer<Harmonics> total = with_bounces(channel);
      for (const auto& [buried, open] : dilations) total[buried] = total[open];
      transfer_.add_channel(total, job_.pool);
    }
    if (!transfer_.emission.empty()) {
      if (between_) add_bounces(job_, *between_, bounces_, transfer_.emission);
      for (const auto& [buried, open] : dilations) transfer_.emission[buried] = transfer_.emission[open];
    }
    return std::move(transfer_);
  }

 private:
  template <class Task>
  void for_each_side(const Task& task) const {
    long_loop(job_.pool, job_.progress, lattice_.node_count, 16, [&](uint32_t node) {
      for (const uint32_t side : {node, node + lattice_.node_count})
        task(side, job_.nodes.point_of(side, job_.rays.surfaces()));
    });
  }

  void find_direct() {
    const SkyProjector projector(job_, samples_);
    for_each_side([&](uint32_t side, const std::optional<SurfacePoint>& point) {
      direct_[side] = point ? projector.transfer_at(*point) : Harmonics{};
      is_lit_[side] = direct_[side][0] > 0 ? 1 : 0;
    });
  }

  void find_emission() {
    const LightSampler emitters(job_.rays, {}, {}, Glass::Passes);
    transfer_.emission.assign(lattice_.side_count(), vec3(0));
    for_each_side([&](uint32_t side, const std::optional<SurfacePoint>& point) {
      if (!point) return;
      const Bsdf white = Bsdf::diffuse(*point, vec3(1));
      for (int i = 0; i < links_each_; ++i) {
        Sampler sampler(0, static_cast<uint32_t>(i));
        transfer_.emission[side] += emitters.direct_and_hard(*point, white, sampler) / static_cast<float>(links_each_);
      }
      if (transfer_.emission[side] != vec3(0)) is_lit_[side] = 1;
    });
  }

  /// Sets each side of `to` to `own` plus the light that its form factors gather from `from`.
  template <class Own>
  void gather(const FormFactors& links, int channel, const Buffer<Harmonics>& from, Buffer<Harmonics>& to,
              const Own& own) const {
    to.resize(from.size());
    job_.pool.for_ranges(from.size(), 1 << 10, [&](size_t begin, size_t end) {
      job_.progress.throw_if_cancelled();
      for (auto side = static_cast<uint32_t>(begin); side < end; ++side) {
        Harmonics sum = own(side);
        for (const FormFactors::Link& link : links.of(side))
          add_scaled(sum, from[link.side], link.steps()[channel] * links.fraction_of(side)[channel]);
        to[side] = sum;
      }
    });
  }

  [[nodiscard]] Buffer<Harmonics> with_bounces(int channel) const {
    Buffer<Harmonics> total = direct_;
    Buffer<Harmonics> next;
    for (int bounce = 0; bounce < bounces_; ++bounce) {
      gather(*between_, channel, total, next, [&](uint32_t side) { return direct_[side]; });
      std::swap(total, next);
    }
    if (!under_) return total;
    gather(*under_, channel, total, next,
           [&](uint32_t side) { return under_->of(side).empty() ? total[side] : Harmonics{}; });
    return next;
  }

  const LatticeJob& job_;
  const Lattice& lattice_;
  int samples_;
  int bounces_;
  int links_each_;
  Buffer<Harmonics> direct_;
  std::vector<uint8_t> is_lit_;
  std::optional<FormFactors> between_;
  std::optional<FormFactors> under_;
  Transfer transfer_{job_.nodes.lattice};
};

}  // namespace

int default_bake_samples(const Lattice& lattice) {
  return static_cast<int>(std::clamp(48'000'000U / lattice.node_count, 128U, 2048U));
}

Transfer unshadowed_transfer(const Surfaces& surfaces, const SitedLattice& nodes, ThreadPool& pool,
                             Progress& progress) {
  Buffer<Harmonics> sides(nodes.lattice->side_count());
  long_loop(pool, progress, nodes.lattice->node_count, 1 << 12, [&](uint32_t node) {
    const std::optional<SurfacePoint> point = nodes.point_of(node, surfaces);
    sides[node] = point ? cosine_lobe(point->normal) : Harmonics{};
    sides[nodes.lattice->side_of(node, false)] = point ? cosine_lobe(-point->normal) : Harmonics{};
  });
  Transfer transfer{nodes.lattice};
  transfer.add_channel(sides, pool);
  return transfer;
}

Transfer bake_transfer(const LatticeJob& job, int samples, int bounces) { return Baker(job, samples, bounces).run(); }

}  // namespace durer
