// How many triangles, lines and points each part of a scene has.
#pragma once

#include <map>

#include "renderer/scene/parts.h"

namespace durer {

/// Counts an asset when it is first asked about, and keeps the counts.
class PartSizes {
 public:
  uint64_t primitives_in(const Scene& scene, const PartId& part);

 private:
  struct Counts {
    /// In all the nodes before each, and before the end.
    std::vector<uint64_t> before_node;
    std::vector<uint64_t> of_material;
  };

  static Counts count(const Asset& asset);

  std::map<std::weak_ptr<const Asset>, Counts, std::owner_less<>> known_;
};

}  // namespace durer
