// The state of the timeline. It follows the clock, and gives the animation time at which the scene should be posed.
#pragma once

#include "engine/scene/playback.h"

namespace durer {

class Player {
 public:
  /// Starts a new scene as `playback` asks, and then clears the clips and the time in `playback`. A reloaded scene
  /// keeps its position if it still has the clips. If a clip does not exist, this selects the first one and throws
  /// LimitExceeded.
  void begin_scene(const Scene& scene, bool is_new_version);
  /// Selects clips and rewinds them, without starting or pausing playback.
  void choose(const Scene& scene, std::vector<size_t> clips);

  void advance(double seconds);
  /// Starts or pauses playback. At the end of the clip, it restarts.
  void toggle();
  /// These two pause playback.
  void seek(double seconds);
  void step(int frames);
  void show_stored_pose() { is_posed_ = is_playing_ = false; }

  [[nodiscard]] bool has_clips() const { return !clips_.empty(); }
  [[nodiscard]] bool is_posed() const { return is_posed_; }
  [[nodiscard]] bool is_playing() const { return is_playing_; }
  [[nodiscard]] const std::vector<size_t>& clips() const { return clips_; }
  [[nodiscard]] double seconds() const { return seconds_; }
  [[nodiscard]] double length() const { return length_; }
  /// Returns the current time. It has no clips until something has been played or sought.
  [[nodiscard]] AnimationTime animation_time() const {
    return is_posed_ ? AnimationTime{clips_, seconds_} : AnimationTime{};
  }

  Playback playback;
  bool loops = true;
  /// True if a scene with clips opens at the start of its clip, and not in its rest pose.
  bool opens_posed = false;
  bool shows_skeleton = false;

 private:
  std::vector<size_t> clips_;
  double seconds_ = 0;
  double length_ = 0;
  bool is_posed_ = false;
  bool is_playing_ = false;
};

}  // namespace durer
