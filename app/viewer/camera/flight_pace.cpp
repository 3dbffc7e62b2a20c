#include "app/viewer/camera/flight_pace.h"

#include "renderer/core/sampling.h"
#include "renderer/query/pick.h"

namespace durer {

double pace_at(const ShownMeshes& scene, const dvec3& eye, double scene_radius, const Progress& progress) {
  constexpr int kRays = 14;
  constexpr double kFarInRadii = 0.7;
  /// Under an open sky, the ground should still count for more than the sky does.
  constexpr double kWeightOfMiss = 0.25;
  constexpr double kSlowest = 0.01;
  // The mean is geometric, so that one near wall slows the flight but does not stop it.
  double sum = 0;
  double weights = 0;
  for (int i = 0; i < kRays; ++i) {
    progress.throw_if_cancelled();
    const std::optional<dvec3> met = pick_point(scene, {eye, stratified_direction(i, kRays)});
    weights += met ? 1 : kWeightOfMiss;
    if (met) sum += std::log(std::clamp(glm::distance(*met, eye) / (kFarInRadii * scene_radius), kSlowest, 1.0));
  }
  return std::exp(sum / weights);
}

double FlightPace::advance(const SceneState& state, const dvec3& eye, double seconds) {
  constexpr double kMsBetweenLooks = 80;
  constexpr double kEasingSeconds = 0.12;
  if (look_.has_finished()) wanted_ = look_.take();
  if (!look_.is_running() && (!since_look_ || since_look_->elapsed_ms() > kMsBetweenLooks)) {
    since_look_.emplace();
    look_.start([scene = state.scene(), cutaway = state.cutaway, eye](Progress& progress) {
      return pace_at({*scene, cutaway}, eye, scene_radius(scene->bounds()), progress);
    });
  }
  return pace_ = glm::mix(wanted_, pace_, std::exp(-seconds / kEasingSeconds));
}

}  // namespace durer
