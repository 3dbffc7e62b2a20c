// Newell, Newell and Sancha, "A Solution to the Hidden Surface Problem", 1972.
#pragma once

#include <atomic>

#include "renderer/core/error.h"
#include "renderer/painter/polygon.h"

namespace durer {

/// The painter's algorithm will not take on this scene or view. The text says why.
class PainterDeclines : public Declined {
 public:
  using Declined::Declined;
};

/// Orders polygons so that each can be painted over those before it, splitting them where no such order exists.
/// Throws PainterDeclines past `most_splits`. Returns early, with some of them, once `interrupt` is set.
std::vector<Polygon> sort_for_painting(std::vector<Polygon> polygons, size_t most_splits,
                                       const std::atomic<bool>* interrupt = nullptr);

}  // namespace durer
