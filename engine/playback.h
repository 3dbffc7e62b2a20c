// Which clips play, and how: what the flags ask for, and the shots of a benchmark or a film that follow from it.
#pragma once

#include "engine/settings.h"
#include "renderer/animation/poser.h"

namespace durer {

struct Playback {
  /// Places in clips_of(). With none given, the first.
  std::vector<size_t> clips;
  bool all_clips = false;
  std::optional<double> seconds;
  bool plays = false;
  double speed = 1;
  /// Of films, and of single steps.
  double frame_rate = 30;

  /// Whether it asks for anything but the pose that a file is stored in.
  [[nodiscard]] bool poses() const { return !clips.empty() || all_clips || seconds || plays; }
  /// It has no clips if the scene has none. Throws Declined for one that was named and is not there.
  [[nodiscard]] Moment first_moment(const Scene& scene) const;
};

/// `seconds` within a clip of this length that starts again when it ends.
double looped(double seconds, double length);

/// A run of frames that turn about the up axis, play clips, or go on a tour.
struct Take {
  Shot shot;
  int frames = 1;
  bool turns = false;
  /// Of the first frame. With no clips, the scene stays as it is.
  Moment start;
  double seconds_per_frame = 0;
  /// If there are any, the camera goes through these views.
  std::vector<Camera> tour;
};

/// Once through the clips from their start. The last frame is one short of the end, so that it loops.
Take take_of_clips(Shot shot, std::vector<size_t> clips, const Playback& playback);

/// From the first view to the last, both included.
Take take_of_tour(Shot shot, std::vector<Camera> views, double frame_rate);

class TakeShots {
 public:
  TakeShots(Take take, ThreadPool& pool) : take_(std::move(take)), pool_(pool), poser_(pool) {}

  /// Posed and prepared. A camera of the file's own moves with it. Throws Declined or Cancelled.
  Shot at(int frame, Progress& progress);

 private:
  Take take_;
  ThreadPool& pool_;
  Poser poser_;
};

}  // namespace durer
