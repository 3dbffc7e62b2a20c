// Newell, Newell and Sancha, "A Solution to the Hidden Surface Problem", 1972.
#pragma once

#include "renderer/core/cancel_flag.h"
#include "renderer/core/error.h"
#include "renderer/painter/polygon.h"

namespace durer {

/// The scene or view exceeds a limit of the painter's algorithm. The text says which.
class PainterLimitExceeded : public LimitExceeded {
 public:
  using LimitExceeded::LimitExceeded;
};

/// Orders polygons so that each can be painted over those before it, and splits them if no such order exists. Throws
/// PainterLimitExceeded after `max_splits` splits. If `interrupt` is set, it returns early with a partial result.
std::vector<Polygon> sort_for_painting(std::vector<Polygon> polygons, size_t max_splits,
                                       const CancelFlag* interrupt = nullptr);

}  // namespace durer
