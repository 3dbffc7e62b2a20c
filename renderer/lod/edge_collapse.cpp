#include "renderer/lod/edge_collapse.h"

#include <algorithm>
#include <array>
#include <numeric>

#include "renderer/core/hash.h"

namespace durer {
namespace {

/// An error quadric: the coefficients of xx, yy, zz, xy, yz, zx, x, y, z and 1, then the area, and padding to fill
/// three SIMD vectors. A position's monomials have the same order, so its error is a dot product.
struct alignas(16) Quadric {
  static constexpr size_t kArea = 10;
  std::array<float, 12> terms{};

  static Quadric monomials_of(const vec3& p) {
    return {{p.x * p.x, p.y * p.y, p.z * p.z, p.x * p.y, p.y * p.z, p.z * p.x, p.x, p.y, p.z, 1}};
  }

  /// Returns the quadric of a triangle's plane, weighted by its area.
  static Quadric of_triangle(const vec3& a, const vec3& b, const vec3& c) {
    const vec3 n = glm::cross(b - a, c - a);
    const float area = glm::length(n) + 1e-20F;
    const vec3 u = n * (1 / area);
    const float d = -glm::dot(u, a);
    const vec3 m = n + n;
    return {{n.x * u.x, n.y * u.y, n.z * u.z, m.x * u.y, m.y * u.z, m.z * u.x, m.x * d, m.y * d, m.z * d, area * d * d,
             area}};
  }

  void operator+=(const Quadric& other) {
    for (size_t i = 0; i < terms.size(); ++i) terms[i] += other.terms[i];
  }
  [[nodiscard]] float at(const Quadric& monomials) const {
    std::array<float, 4> sums{};
    for (size_t i = 0; i < 4; ++i)
      sums[i] =
          terms[i] * monomials.terms[i] + terms[i + 4] * monomials.terms[i + 4] + terms[i + 8] * monomials.terms[i + 8];
    return (sums[0] + sums[2]) + (sums[1] + sums[3]);
  }
};

class Collapser {
 public:
  /// The positions must lie within a distance of 1 from the origin.
  Collapser(std::vector<vec3> positions, std::vector<uint32_t>& indices)
      : positions_(std::move(positions)),
        indices_(indices),
        quadrics_(positions_.size()),
        monomials_(positions_.size()),
        balances_(positions_.size()),
        places_(positions_.size()) {
    std::transform(positions_.begin(), positions_.end(), monomials_.begin(), Quadric::monomials_of);
    std::iota(places_.begin(), places_.end(), 0U);
    drop_collapsed();
    for (size_t i = 0; i < indices_.size(); i += 3) {
      const std::array corners{indices_[i], indices_[i + 1], indices_[i + 2]};
      const Quadric quadric =
          Quadric::of_triangle(positions_[corners[0]], positions_[corners[1]], positions_[corners[2]]);
      const std::array hashes{mix_bits(corners[0] + 1), mix_bits(corners[1] + 1), mix_bits(corners[2] + 1)};
      for (size_t k = 0; k < 3; ++k) {
        quadrics_[corners[k]] += quadric;
        balances_[corners[k]] += hashes[(k + 1) % 3] - hashes[(k + 2) % 3];
      }
    }
  }

  /// Performs a set of collapses that fraction no vertex. Returns whether there were any.
  bool run_pass(size_t wanted, float largest_cost) {
    find_fans();
    const size_t goal = (indices_.size() / 3 - wanted + 1) / 2;  // Each collapse removes two triangles.
    rank_moves(largest_cost);
    // The more expensive collapses wait for a later pass, in which cheaper ones may have become possible.
    constexpr float kTriedFraction = 0.7F;
    const size_t tried =
        std::min(2 * goal + 8, static_cast<size_t>(kTriedFraction * static_cast<float>(ranked_.size())) + 1);
    is_touched_.assign(positions_.size(), 0);
    size_t made = 0;
    for (size_t i = 0; i < ranked_.size() && made < goal && (i < tried || made == 0); ++i) {
      const Move& move = ranked_[i];
      if (is_touched_[move.from] != 0 || places_[move.to] != move.to) continue;
      if (flips(move)) {
        refused_[move.from] = move.to;
        continue;
      }
      places_[move.from] = move.to;
      is_touched_[move.to] = 1;
      quadrics_[move.to] += quadrics_[move.from];
      worst_cost = std::max(worst_cost, move.cost);
      ++made;
    }
    drop_collapsed();
    return made > 0;
  }

  float worst_cost = 0;

 private:
  struct Move {
    uint32_t from;
    uint32_t to;
    float cost;
  };
  /// The other two corners of one of a vertex's triangles, in order.
  using FanEntry = std::array<uint32_t, 2>;

  [[nodiscard]] std::span<const FanEntry> fan_of(uint32_t vertex) const {
    return {fans_.data() + starts_[vertex], fans_.data() + starts_[vertex + 1]};
  }

  void find_fans() {
    starts_.assign(positions_.size() + 2, 0);
    for (const uint32_t index : indices_) ++starts_[index + 2];
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    fans_.resize(indices_.size());
    for (size_t i = 0; i < indices_.size(); i += 3) {
      const uint32_t a = indices_[i];
      const uint32_t b = indices_[i + 1];
      const uint32_t c = indices_[i + 2];
      fans_[starts_[a + 1]++] = {b, c};
      fans_[starts_[b + 1]++] = {c, a};
      fans_[starts_[c + 1]++] = {a, b};
    }
  }

  /// Finds each vertex's cheapest collapse. The cost's bits are packed above the target, so that a minimum selects it
  /// without a branch.
  void find_best_moves() {
    // Among collapses of equal cost, as in a plane, the shortest keeps the triangles well shaped.
    constexpr float kLengthWeight = 1e-4F;
    best_.assign(positions_.size(), UINT64_MAX);
    const auto consider = [&](uint32_t from, uint32_t to) {
      const Quadric& quadric = quadrics_[from];
      const vec3 step = positions_[to] - positions_[from];
      const float cost =
          std::abs(quadric.at(monomials_[to])) + kLengthWeight * glm::dot(step, step) * quadric.terms[Quadric::kArea];
      const uint64_t key = uint64_t{glm::floatBitsToUint(cost)} << 32 | to;
      best_[from] = std::min(best_[from], refused_[from] == to ? UINT64_MAX : key);
    };
    for (size_t i = 0; i < indices_.size(); i += 3) {
      consider(indices_[i], indices_[i + 1]);
      consider(indices_[i + 1], indices_[i + 2]);
      consider(indices_[i + 2], indices_[i]);
    }
  }

  /// Orders the collapses by a counting sort on the leading bits of their cost.
  void rank_moves(float largest_cost) {
    constexpr int kUnusedBits = 21;
    refused_.resize(positions_.size(), UINT32_MAX);
    find_best_moves();
    moves_.resize(positions_.size());
    size_t count = 0;
    for (uint32_t from = 0; from < positions_.size(); ++from) {
      const float cost =
          glm::uintBitsToFloat(static_cast<uint32_t>(best_[from] >> 32)) / quadrics_[from].terms[Quadric::kArea];
      moves_[count] = {from, static_cast<uint32_t>(best_[from]), cost};
      count += static_cast<size_t>(balances_[from] == 0) & static_cast<size_t>(cost <= largest_cost);
    }
    moves_.resize(count);
    std::array<uint32_t, (1U << (31 - kUnusedBits)) + 1> starts{};
    for (const Move& move : moves_) ++starts[(glm::floatBitsToUint(move.cost) >> kUnusedBits) + 1];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    ranked_.resize(count);
    for (const Move& move : moves_) ranked_[starts[glm::floatBitsToUint(move.cost) >> kUnusedBits]++] = move;
  }

  [[nodiscard]] bool flips(const Move& move) const {
    float min_value = 0;
    for (const auto& [first, second] : fan_of(move.from)) {
      const vec3& b = positions_[places_[first]];
      const vec3 edge = positions_[places_[second]] - b;
      min_value = std::min(
          min_value, glm::dot(glm::cross(edge, positions_[move.from] - b), glm::cross(edge, positions_[move.to] - b)));
    }
    return min_value < 0;
  }

  void drop_collapsed() {
    size_t kept = 0;
    for (size_t i = 0; i < indices_.size(); i += 3) {
      const uint32_t a = indices_[kept] = places_[indices_[i]];
      const uint32_t b = indices_[kept + 1] = places_[indices_[i + 1]];
      const uint32_t c = indices_[kept + 2] = places_[indices_[i + 2]];
      kept += 3 * (static_cast<size_t>(a != b) & static_cast<size_t>(b != c) & static_cast<size_t>(c != a));
    }
    indices_.resize(kept);
  }

  std::vector<vec3> positions_;
  std::vector<uint32_t>& indices_;
  std::vector<Quadric> quadrics_;
  std::vector<Quadric> monomials_;
  /// For each vertex, the sum of the hashes of its outgoing edges minus that of its incoming edges. It is 0 unless the
  /// vertex is on a boundary.
  std::vector<uint64_t> balances_;
  /// The vertex that each vertex has collapsed into, or the vertex itself.
  std::vector<uint32_t> places_;
  /// For each vertex, the last neighbour that it could not collapse into.
  std::vector<uint32_t> refused_;
  // The triangle fans of the current pass.
  std::vector<uint32_t> starts_;
  std::vector<FanEntry> fans_;
  std::vector<uint64_t> best_;
  std::vector<Move> moves_;
  std::vector<Move> ranked_;
  std::vector<uint8_t> is_touched_;
};

}  // namespace

float collapse_edges(std::span<const vec3> positions, std::vector<uint32_t>& indices, size_t wanted,
                     float largest_error) {
  constexpr int kMaxPasses = 12;
  // The target is met to one part in this many, because the last few triangles would need a whole pass.
  constexpr size_t kCloseEnough = 16;
  Box box;
  for (const vec3& position : positions) box.add(position);
  const float scale = std::max(box.radius(), 1e-30F);
  std::vector<vec3> scaled(positions.size());
  std::transform(positions.begin(), positions.end(), scaled.begin(),
                 [centre = box.centre(), factor = 1 / scale](const vec3& p) { return (p - centre) * factor; });
  Collapser collapser(std::move(scaled), indices);
  const float largest_cost = largest_error / scale * largest_error / scale;
  for (int pass = 0; pass < kMaxPasses && indices.size() / 3 > wanted &&
                     collapser.run_pass(wanted - wanted / kCloseEnough, largest_cost);
       ++pass) {
  }
  return std::sqrt(collapser.worst_cost) * scale;
}

}  // namespace durer
