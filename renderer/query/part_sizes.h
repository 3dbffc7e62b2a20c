// Counts the triangles, lines and points in each part of a scene.
#pragma once

#include <map>

#include "renderer/scene/parts.h"

namespace durer {

/// Counts each asset on first use, and caches the result.
class PartSizes {
 public:
  uint64_t primitives_in(const Scene& scene, const PartId& part);

 private:
  struct Counts {
    /// Prefix sums: the number of primitives in all nodes before each node, followed by the total.
    std::vector<uint64_t> before_node;
    std::vector<uint64_t> of_material;
  };

  static Counts count(const Asset& asset);

  std::map<std::weak_ptr<const Asset>, Counts, std::owner_less<>> known_;
};

}  // namespace durer
