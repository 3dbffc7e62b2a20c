#pragma once

#include "app/viewer/tools/measure.h"

namespace durer {

/// A point of a cloud that the user has clicked.
struct PointFacts {
  AnchoredPoint place;
  /// The name and the value of each attribute.
  std::vector<std::pair<std::string, std::string>> attributes;
};

/// Returns nothing unless the pick is a point of a cloud.
std::optional<PointFacts> facts_of_point(const Scene& scene, const Picked& picked);

}  // namespace durer
