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
  [[nodiscard]] AnimationTime start_time(const Scene& scene) const;
};

/// Wraps `seconds` into a looping clip of this length.
double looped(double seconds, double length);

/// A sequence of frames that orbits about the up axis, plays clips, or follows a tour.
struct FrameSequence {
  RenderRequest request;
  int frames = 1;
  bool turns = false;
  /// The animation time of the first frame. If it has no clips, the scene is not posed.
  AnimationTime start;
  double seconds_per_frame = 0;
  /// If there are any views, the camera travels through them.
  std::vector<Camera> tour;
};

/// Returns one playthrough of the clips. The last frame is one step before the end, so that the result loops.
FrameSequence sequence_of_clips(RenderRequest request, std::vector<size_t> clips, const Playback& playback);

/// Returns a tour from the first view to the last, including both.
FrameSequence sequence_of_tour(RenderRequest request, std::vector<Camera> views, double frame_rate);

class SequenceRequests {
 public:
  SequenceRequests(FrameSequence sequence, ThreadPool& pool)
      : sequence_(std::move(sequence)), pool_(pool), poser_(pool) {}

  /// Returns the request for a frame, posed and with its lighting precomputed. A file camera follows its animation.
  /// Throws LimitExceeded or Cancelled.
  RenderRequest at(int frame, Progress& progress);

 private:
  FrameSequence sequence_;
  ThreadPool& pool_;
  Poser poser_;
};

}  // namespace durer
