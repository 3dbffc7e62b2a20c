#include "renderer/lighting/occlusion.h"

#include "renderer/lighting/disc_gather.h"

namespace durer {
namespace {

constexpr size_t kBounceHarmonics = 4;

class OcclusionSolver {
 public:
  OcclusionSolver(const DiscGather& gather, uint32_t node_count)
      : gather_(gather), tree_(gather.tree), node_count_(node_count), sides_(2 * tree_.leaves.size()) {}

  void add_pass() {
    std::vector<Openness> openness;
    if (!shadows_.empty()) {
      openness.resize(2 * tree_.discs.size());
      // Under the cosine, a sideways component's mean square is 1/4, which gives the slope of the closest fit.
      for_each_side([&](size_t side) {
        const vec3 open = open_direction(side);
        openness[side] = {accessibility(side), 4.0F * (open - normal_of(side) * glm::dot(open, normal_of(side)))};
      });
      average_upward(openness, [](Openness& sum, const Openness& child, float weight) {
        sum = {glm::mix(sum.fraction, child.fraction, weight), glm::mix(sum.slope, child.slope, weight)};
      });
    }
    const Buffer<vec4> found = gather_.shadows(openness);
    // Without damping, the passes oscillate between too dark and too light.
    const float kept = ++passes_ > 2 ? 0.5F : 0;
    shadows_.resize(sides_, vec4(0));
    for_each_side([&](size_t side) {
      const vec4 limited = found[side] * (fraction_covered(side, found[side].w) / (found[side].w + 1e-9F));
      shadows_[side] = glm::mix(limited, shadows_[side], kept);
    });
  }

  /// The occluded part of a side's hemisphere contributes the mean light of the occluding discs. Each disc is weighted
  /// by its own openness, which excludes the insides of objects.
  void add_bounce() {
    std::vector<DiscLight> given_off(2 * tree_.discs.size());
    std::vector<uint8_t> is_wanted(sides_);
    for_each_side([&](size_t side) {
      const Harmonics direct = direct_transfer(side);
      constexpr float kMinWeight = 0.02F;  // This gives a mean even to a side that sees only enclosed discs.
      const float weight = given_off[side].back() = accessibility(side) + kMinWeight;
      for (size_t i = 0; i < 3 * kBounceHarmonics; ++i) {
        given_off[side][i] = (direct[i % kBounceHarmonics] + (bounced_.empty() ? 0 : bounced_[side][i])) *
                             tree_.leaves[side / 2].colour[static_cast<int>(i / kBounceHarmonics)] * weight;
      }
      constexpr float kMinCover = 0.004F;  // This is one 8-bit step.
      is_wanted[side] = shadows_[side].w > kMinCover ? 1 : 0;
    });
    average_upward(given_off, [](DiscLight& sum, const DiscLight& child, float weight) {
      for (size_t i = 0; i < sum.size(); ++i) sum[i] = glm::mix(sum[i], child[i], weight);
    });
    bounced_ = gather_.light(given_off, is_wanted);
    for_each_side([&](size_t side) {
      const float scale = shadows_[side].w / (bounced_[side].back() + 1e-9F);
      for (float& value : bounced_[side]) value *= scale;
    });
  }

  [[nodiscard]] Transfer result(const std::shared_ptr<const Lattice>& lattice) const {
    const bool is_grey =
        bounced_.empty() || std::all_of(tree_.leaves.begin(), tree_.leaves.end(),
                                        [](const auto& leaf) { return leaf.colour == vec3(leaf.colour.r); });
    Transfer transfer{lattice};
    Buffer<Harmonics> values(lattice->side_count(), Harmonics{});
    for (size_t channel = 0; channel < (is_grey ? 1 : 3); ++channel) {
      for_each_side([&](size_t side) {
        const uint32_t first = tree_.leaves[side / 2].side;
        if (first == kNoIndex) return;
        Harmonics& value = values[(first + side % 2 * lattice->node_count) % lattice->side_count()] =
            direct_transfer(side);
        for (size_t i = 0; i < kBounceHarmonics && !bounced_.empty(); ++i)
          value[i] += bounced_[side][channel * kBounceHarmonics + i];
      });
      transfer.add_channel(values, gather_.pool);
    }
    return transfer;
  }

 private:
  template <class Task>
  void for_each_side(const Task& task) const {
    gather_.pool.for_ranges(sides_, 1 << 13, [&](size_t begin, size_t end) {
      for (size_t side = begin; side < end; ++side) task(side);
    });
  }

  /// Sets each merged disc to the mean of its children. `blend` interpolates a value toward a child's value.
  template <class Value, class Blend>
  void average_upward(std::vector<Value>& values, const Blend& blend) const {
    for (size_t parent = tree_.leaves.size(); parent < tree_.discs.size(); ++parent) {
      const Disc& disc = tree_.discs[parent];
      float total = 0;
      for (size_t child = disc.first_child; child < disc.first_child + disc.child_count; ++child) {
        const float area = tree_.discs[child].area + 1e-20F;
        total += area;
        for (const size_t side : {0, 1}) blend(values[2 * parent + side], values[2 * child + side], area / total);
      }
    }
  }

  /// Estimates the occluded fraction from the sum of form factors, which counts overlapping discs more than once.
  [[nodiscard]] float fraction_covered(size_t side, float sum) const {
    // Below the knee, discs seldom overlap and the sum is used directly. Above it, the fraction approaches 1 smoothly.
    constexpr float kKnee = 0.7F;
    // This fraction of the first pass's sum occludes. The rest comes from the far sides of closed objects, which add no
    // occlusion.
    constexpr float kFractionThatShadows = 0.8F;
    if (passes_ > 1) return sum < kKnee ? sum : 1 - (1 - kKnee) * std::exp((kKnee - sum) / (1 - kKnee));
    // The first pass counts every layer. The layers in front of a front side overlap at random, whereas a back side is
    // often fully enclosed.
    const bool is_front = (tree_.leaves[side / 2].side < node_count_) == (side % 2 == 0);
    return is_front ? 1 - std::exp(-kFractionThatShadows * sum) : std::min(sum, 1.0F);
  }

  [[nodiscard]] vec3 normal_of(size_t side) const {
    return tree_.discs[side / 2].normal * (side % 2 == 0 ? 1.0F : -1.0F);
  }
  [[nodiscard]] float accessibility(size_t side) const { return 1 - shadows_[side].w; }
  /// Returns the sum of the unoccluded directions. The cosine-weighted sum of all directions is two thirds of the
  /// normal.
  [[nodiscard]] vec3 open_direction(size_t side) const {
    const vec3 open = normal_of(side) * (2 / 3.0F) - vec3(shadows_[side]);
    return open * std::min(1.0F, accessibility(side) / (glm::length(open) + 1e-9F));
  }
  [[nodiscard]] Harmonics direct_transfer(size_t side) const {
    Harmonics transfer{};
    // This stabilises the direction of a side that is almost fully occluded.
    constexpr float kPullToNormal = 0.05F;
    const vec3 bent_normal = normalize_or(open_direction(side) + normal_of(side) * kPullToNormal, normal_of(side));
    add_scaled(transfer, cosine_lobe(bent_normal), accessibility(side));
    return transfer;
  }

  const DiscGather& gather_;
  const DiscTree& tree_;
  uint32_t node_count_;
  size_t sides_;
  int passes_ = 0;
  Buffer<vec4> shadows_;
  Buffer<DiscLight> bounced_;
};

}  // namespace

Transfer occlusion_transfer(const Surfaces& surfaces, const SitedLattice& nodes, const OcclusionOptions& options,
                            ThreadPool& pool, Progress& progress) {
  const int bounces = std::min(options.bounces, kMaxOcclusionBounces);
  auto begin_next = [&, done = 0](const char* name) mutable {
    progress.begin_stage(name, static_cast<float>(++done) / static_cast<float>(1 + options.passes + bounces));
  };
  begin_next("Making discs");
  const DiscTree tree = build_disc_tree(surfaces, nodes, pool, progress);
  // Discs fade out over the whole distance, so it must be longer for the same effect.
  const DiscGather gather{tree, options.reach == kInfinity ? kInfinity : 1.5F * options.reach, pool, progress};
  OcclusionSolver solver(gather, nodes.lattice->node_count);
  for (int pass = 0; pass < options.passes; ++pass) {
    begin_next("Finding occlusion");
    solver.add_pass();
  }
  for (int bounce = 0; bounce < bounces; ++bounce) {
    begin_next("Bouncing light");
    solver.add_bounce();
  }
  return solver.result(nodes.lattice);
}

}  // namespace durer
