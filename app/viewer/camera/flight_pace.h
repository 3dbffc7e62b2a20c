// Slows a flight down among things that are near, so that a room takes about as long to cross as a landscape.
#pragma once

#include "app/viewer/tasks/background_task.h"
#include "engine/scene/scene_state.h"
#include "renderer/core/stopwatch.h"

namespace durer {

/// Returns the fraction of the full speed that suits the surroundings of `eye`. It is 1 in the open.
double pace_at(const ShownMeshes& scene, const dvec3& eye, double scene_radius, const Progress& progress);

class FlightPace {
 public:
  /// Returns the current fraction. Call this as the camera flies. It probes the surroundings in the background, and
  /// eases toward the latest result.
  double advance(const SceneState& state, const dvec3& eye, double seconds);

 private:
  double pace_ = 1;
  double wanted_ = 1;
  std::optional<Stopwatch> since_look_;
  BackgroundTask<double> look_;
};

}  // namespace durer
