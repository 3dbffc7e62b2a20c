// Animation playback settings, and the frame sequences of benchmarks and films that follow from them.
#pragma once

#include "engine/core/settings.h"
#include "renderer/animation/poser.h"

namespace durer {

struct Playback {
  /// Indices into clips_of(). If there are none, the first clip plays.
  std::vector<size_t> clips;
  bool all_clips = false;
  std::optional<double> seconds;
  bool plays = false;
  double speed = 1;
  /// The frame rate of films and of single steps.
  double frame_rate = 30;

  /// Returns true if the settings ask for any pose other than the rest pose.
  [[nodiscard]] bool poses() const { return !clips.empty() || all_clips || seconds || plays; }
  /// Returns the starting time, which has no clips if the scene has none. Throws LimitExceeded if a requested clip does
  /// not exist.
  [[nodiscard]] Moment first_moment(const Scene& scene) const;
};

/// Wraps `seconds` into a looping clip of this length.
double looped(double seconds, double length);

/// A sequence of frames that orbits about the up axis, plays clips, or follows a tour.
struct Take {
  Shot shot;
  int frames = 1;
  bool turns = false;
  /// The animation time of the first frame. If it has no clips, the scene is not posed.
  Moment start;
  double seconds_per_frame = 0;
  /// If there are any views, the camera travels through them.
  std::vector<Camera> tour;
};

/// Returns one playthrough of the clips. The last frame is one step before the end, so that the result loops.
Take take_of_clips(Shot shot, std::vector<size_t> clips, const Playback& playback);

/// Returns a tour from the first view to the last, including both.
Take take_of_tour(Shot shot, std::vector<Camera> views, double frame_rate);

class TakeShots {
 public:
  TakeShots(Take take, ThreadPool& pool) : take_(std::move(take)), pool_(pool), poser_(pool) {}

  /// Returns the request for a frame, posed and with its lighting precomputed. A file camera follows its animation.
  /// Throws LimitExceeded or Cancelled.
  Shot at(int frame, Progress& progress);

 private:
  Take take_;
  ThreadPool& pool_;
  Poser poser_;
};

}  // namespace durer
