// An eight-wide bounding volume hierarchy (Wald, Benthin and Boulos, "Getting Rid of Packets", 2008). One ray is
// tested against eight boxes, or eight triangles, at a time.
#pragma once

#include <functional>

#include "renderer/core/progress.h"
#include "renderer/core/thread_pool.h"
#include "renderer/scene/mesh.h"

namespace durer {

inline constexpr float kEndless = std::numeric_limits<float>::max();

/// To be watertight, it must start no further from the origin than a few times the geometry does.
struct TraceRay {
  vec3 origin{0};
  vec3 direction{0, 0, 1};
  float reach = kEndless;
  /// The triangle that it leaves.
  uint32_t ignored = kNoIndex;
};

struct Hit {
  uint32_t triangle = kNoIndex;
  float distance = kEndless;
  vec2 weights{0};  ///< of corners 1 and 2

  explicit operator bool() const { return triangle != kNoIndex; }
};

/// Is asked about hits on the triangles that are marked as filtered, at most once for each, in no set order.
class HitFilter {
 public:
  virtual ~HitFilter() = default;
  virtual bool stops(const Hit& hit) = 0;
};

struct BvhTriangle {
  std::array<vec3, 3> corners;
  bool filtered = false;
};

class Bvh {
 public:
  static constexpr int kWidth = 8;
  static constexpr int kMostDepth = 48;
  /// In a child, this marks the index of a pack; in a pack, a filtered triangle.
  static constexpr uint32_t kMark = 0x80000000;

  struct alignas(32) Node {
    /// For x, y and z: the low sides, then the high ones. A child that is not there has them the wrong way round.
    std::array<std::array<float, kWidth>, 6> sides;
    std::array<uint32_t, kWidth> children;
  };
  struct alignas(64) Pack {
    /// By axis, then by corner. A place that is not used holds a triangle of no size.
    std::array<std::array<std::array<float, kWidth>, 3>, 3> corners;
    std::array<uint32_t, kWidth> triangles;
  };

  /// By the binned surface area heuristic (Wald, 2007). The tree does not depend on the number of threads.
  Bvh(uint32_t count, const std::function<BvhTriangle(uint32_t)>& triangle, ThreadPool& pool, Progress& progress);

  [[nodiscard]] Hit nearest(const TraceRay& ray, HitFilter* filter = nullptr) const;
  [[nodiscard]] bool is_blocked(const TraceRay& ray, HitFilter* filter = nullptr) const;

  [[nodiscard]] const Box& bounds() const { return bounds_; }
  [[nodiscard]] size_t bytes() const { return nodes_.size() * sizeof(Node) + packs_.size() * sizeof(Pack); }

 private:
  Buffer<Node> nodes_;
  Buffer<Pack> packs_;
  Box bounds_;
};

}  // namespace durer
