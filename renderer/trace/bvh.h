// An eight-wide bounding volume hierarchy (Wald, Benthin and Boulos, "Getting Rid of Packets", 2008). One ray is
// tested against eight boxes, or eight triangles, at a time.
#pragma once

#include <functional>
#include <span>

#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"
#include "renderer/mesh/mesh.h"

namespace durer {

inline constexpr float kInfinity = std::numeric_limits<float>::max();

/// Identifies a triangle among all instances of all meshes, which can exceed 32 bits.
using TriangleId = uint64_t;
inline constexpr TriangleId kNoTriangle = ~TriangleId{0};

/// For a watertight test, the ray's origin must be no further from zero than a few times the geometry's extent.
struct TraceRay {
  vec3 origin{0};
  vec3 direction{0, 0, 1};
  float reach = kInfinity;
  /// The triangle that the ray starts on.
  TriangleId ignored = kNoTriangle;
};

struct Hit {
  TriangleId triangle = kNoTriangle;
  float distance = kInfinity;
  vec2 weights{0};  ///< The barycentrics of corners 1 and 2.

  explicit operator bool() const { return triangle != kNoTriangle; }
};

/// An any-hit filter. It is called for hits on triangles that are marked as filtered, at most once for each and in any
/// order.
class HitFilter {
 public:
  virtual ~HitFilter() = default;
  virtual bool stops(const Hit& hit) = 0;

  /// If this is set, the filter is called for unmarked triangles too.
  bool sees_all = false;
};

struct BvhTriangle {
  std::array<vec3, 3> corners;
  bool filtered = false;
};

class Bvh {
 public:
  static constexpr int kWidth = 8;
  static constexpr int kMaxDepth = 48;
  /// In a child index, this bit marks a pack of triangles. In a pack, it marks a filtered triangle.
  static constexpr uint32_t kMark = 0x80000000;

  struct alignas(32) Node {
    /// The low and high sides of the children in x, y and z. An absent child has an inverted box.
    std::array<std::array<float, kWidth>, 6> sides;
    std::array<uint32_t, kWidth> children;
  };
  struct alignas(64) Pack {
    /// The corners are indexed by axis and then by corner. An unused lane holds a degenerate triangle.
    std::array<std::array<std::array<float, kWidth>, 3>, 3> corners;
    std::array<uint32_t, kWidth> triangles;
  };

  /// Builds the tree with the binned surface area heuristic (Wald, 2007). The tree does not depend on the number of
  /// threads.
  Bvh(uint32_t count, const std::function<BvhTriangle(uint32_t)>& triangle, ThreadPool& pool, Progress& progress);

  [[nodiscard]] Hit nearest(const TraceRay& ray, HitFilter* filter = nullptr) const;
  [[nodiscard]] Hit any(const TraceRay& ray, HitFilter* filter = nullptr) const;
  [[nodiscard]] bool is_blocked(const TraceRay& ray) const { return static_cast<bool>(any(ray)); }

  [[nodiscard]] const Box& bounds() const { return bounds_; }
  [[nodiscard]] size_t bytes() const { return nodes_.size() * sizeof(Node) + packs_.size() * sizeof(Pack); }

 private:
  Buffer<Node> nodes_;
  Buffer<Pack> packs_;
  Box bounds_;
};

/// Receives the boxes that a ray enters, roughly from near to far.
class BoxVisitor {
 public:
  virtual ~BoxVisitor() = default;
  /// Returns the ray's new maximum distance, or a negative value to end the traversal.
  virtual float visit(uint32_t box, float entry_distance) = 0;
};

/// The top level of a two-level BVH. Each leaf is the box of one instance.
class BoxBvh {
 public:
  BoxBvh() = default;
  BoxBvh(std::span<const Box> boxes, ThreadPool& pool, Progress& progress);

  void walk(const TraceRay& ray, BoxVisitor& visitor) const;

 private:
  Buffer<Bvh::Node> nodes_;
};

}  // namespace durer
